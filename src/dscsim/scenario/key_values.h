/* The kinds of value that keys take. Each comment gives the type of the member. */
#ifndef DSCSIM_SCENARIO_KEY_VALUES_H
#define DSCSIM_SCENARIO_KEY_VALUES_H

#include "dscsim/scenario/keys.h"

sim_key_reader sim_read_choice;      /* an enum */
sim_key_reader sim_read_switch;      /* bool */
sim_key_reader sim_read_seconds;     /* int64_t milliseconds */
sim_key_reader sim_read_integer;     /* int32_t */
sim_key_reader sim_read_channel;     /* int32_t */
sim_key_reader sim_read_khz;         /* int32_t hertz */
sim_key_reader sim_read_frequencies; /* struct frequency_list, of at most `max` */
sim_key_reader sim_read_mmsi;        /* uint32_t, of the kind in `min` */
sim_key_reader sim_read_position;    /* struct dsc_position */
sim_key_reader sim_read_nature;      /* dsc_symbol */
sim_key_reader sim_read_reason;      /* dsc_symbol */
sim_key_reader sim_read_number;      /* a string of digits */

#endif
