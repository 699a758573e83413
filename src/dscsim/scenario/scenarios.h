/* The scenarios: which stations take part, and the keys that vary what they do. */
#ifndef DSCSIM_SCENARIO_SCENARIOS_H
#define DSCSIM_SCENARIO_SCENARIOS_H

#include "dscsim/engine/world.h"
#include "dscsim/scenario/keys.h"
#include "text/pairs.h"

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
    int32_t distress_hz; /* on MF/HF, when it is not 8414.5 kHz */
    bool calls_area;     /* on MF/HF, whatever the keys say */
    enum { LIVE_BY_ITSELF, LIVE_BY_HAND, NOT_LIVE } live;
    struct scenario_key keys[SCENARIO_KEYS_MAX]; /* closed by KEY_NONE */
};

extern const struct scenario SCENARIOS[];
extern const size_t SCENARIO_COUNT;

/* Keys with no cast: those of --live when no scenario is named, and those of the operator's command
 * `distress` at a ship and at a man-overboard device. */
extern const struct scenario WATCH_SCENARIO, ALERT_COMMAND, DEVICE_COMMAND;

/* NULL, with a complaint, for an unknown name. */
const struct scenario *scenario_named(const char *name, struct dsc_buffer *problem);

/* What the options say of a run. */
struct conditions {
    enum dsc_band band; /* may be unknown */
    enum dsc_edition edition;
    bool worst;
    bool whole_station; /* it takes every kind of call, whatever the scenario is about */
    bool scripted;      /* the spoken traffic is wanted in full */
};

/* Applies key=value words over the presets. */
bool scenario_configure(const struct scenario *scenario, const struct conditions *conditions,
                        char *const *words, size_t count, struct sim_settings *settings,
                        struct dsc_buffer *problem);

/* Applies keys over settings that are complete already. */
bool scenario_amend(const struct scenario *scenario, const struct dsc_pairs *pairs,
                    struct sim_settings *settings, struct dsc_buffer *problem);

#endif
