/* The kinds of value that keys take. Each comment gives the type of the member. */
#ifndef DSCSIM_SCENARIO_KEY_VALUES_H
#define DSCSIM_SCENARIO_KEY_VALUES_H

#include "dscsim/engine/settings.h"
#include "text/key.h"

enum { KEY_CHOICES_MAX = 3 };

/* Words that a key may take besides a number. */
enum { MAY_BE_USUAL = 1, MAY_BE_NEVER = 2 };

struct sim_key {
    struct dsc_key key; /* of a member of struct sim_settings; its label is its help */
    const char *choices[KEY_CHOICES_MAX]; /* in the order of the member's values */
    unsigned words;
    enum dsc_band band; /* the only one on which the key means anything */
};

extern const struct dsc_value_form sim_choice_form;      /* an enum */
extern const struct dsc_value_form sim_switch_form;      /* bool */
extern const struct dsc_value_form sim_seconds_form;     /* int64_t milliseconds */
extern const struct dsc_value_form sim_integer_form;     /* int32_t */
extern const struct dsc_value_form sim_channel_form;     /* int32_t */
extern const struct dsc_value_form sim_khz_form;         /* int32_t hertz */
extern const struct dsc_value_form sim_frequencies_form; /* struct frequency_list */
extern const struct dsc_value_form sim_mmsi_form;        /* uint32_t, of the kind in `detail` */
extern const struct dsc_value_form sim_position_form;    /* struct dsc_position */
extern const struct dsc_value_form sim_nature_form;      /* dsc_symbol */
extern const struct dsc_value_form sim_reason_form;      /* dsc_symbol */
extern const struct dsc_value_form sim_number_form;      /* a string of digits */
extern const struct dsc_value_form sim_text_form;        /* a string of up to `max` bytes */

#endif
