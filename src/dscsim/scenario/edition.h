/* --edition: whether a scenario, with its keys, makes only calls that the edition allows. */
#ifndef DSCSIM_SCENARIO_EDITION_H
#define DSCSIM_SCENARIO_EDITION_H

#include "dscsim/scenario/scenarios.h"

bool scenario_fits_edition(const struct scenario *scenario, const struct sim_settings *settings,
                           struct dsc_buffer *problem);

#endif
