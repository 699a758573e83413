/* --live: one station on the wall clock, with symbol lines for its receiver and transmitter. */
#ifndef DSCSIM_LIVE_LIVE_H
#define DSCSIM_LIVE_LIVE_H

#include "dscsim/engine/station.h"

/* Returns when the input has ended and nothing is left to send, or when the procedure that this
 * station started is over. */
void live_run(const struct role *role, const struct sim_settings *settings, bool verbose);

#endif
