/* --runs: many runs of one scenario, summed up. */
#ifndef DSCSIM_SCENARIO_STATISTICS_H
#define DSCSIM_SCENARIO_STATISTICS_H

#include "dscsim/engine/world.h"

enum { RUNS_MAX = 100000000 };

/* Wilson's score interval at 95%, which stays sound at 0 and at 100%. */
void statistics_interval(int64_t successes, int64_t runs, double *low, double *high);

/* Runs the world, and prints the figures. */
void statistics_report(struct world *world, const struct losses *losses, int64_t runs, bool json);

#endif
