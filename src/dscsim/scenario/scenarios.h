/* The scenarios: which stations take part, and the keys that vary what they do. */
#ifndef DSCSIM_SCENARIO_SCENARIOS_H
#define DSCSIM_SCENARIO_SCENARIOS_H

#include "dscsim/engine/world.h"
#include "dscsim/scenario/keys.h"

enum { SCENARIO_KEYS_MAX = 32 };

struct scenario_key {
    enum sim_key_id id;
    const char *preset;
};

struct scenario {
    const char *name;
    const char *summary;
    struct cast (*cast)(const struct sim_settings *settings);
    enum dsc_band band; /* when it has only one */
    enum dsc_type request;
    dsc_symbol category;
    int32_t distress_hz;                         /* on MF/HF, when it is not 8414.5 kHz */
    bool calls_area;                             /* on MF/HF, whatever the keys say */
    const char *not_live;                        /* why --live refuses it, or NULL */
    struct scenario_key keys[SCENARIO_KEYS_MAX]; /* closed by KEY_NONE */
};

extern const struct scenario SCENARIOS[];
extern const size_t SCENARIO_COUNT;

/* What --live runs when no scenario is named: one station that answers. */
extern const struct scenario WATCH_SCENARIO;

/* NULL, with a complaint, for an unknown name. */
const struct scenario *scenario_named(const char *name, struct dsc_buffer *problem);

/* What the options say of a run. */
struct conditions {
    enum dsc_band band; /* may be unknown */
    bool worst, automated;
    bool scripted; /* the spoken traffic is wanted in full */
};

/* Applies key=value words over the presets. */
bool scenario_configure(const struct scenario *scenario, const struct conditions *conditions,
                        char *const *words, size_t count, struct sim_settings *settings,
                        struct dsc_buffer *problem);

#endif
