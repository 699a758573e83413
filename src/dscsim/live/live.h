/* --live: one station on the wall clock, with symbol lines for its receiver and transmitter. */
#ifndef DSCSIM_LIVE_LIVE_H
#define DSCSIM_LIVE_LIVE_H

#include "dscsim/live/journal.h"

struct live_options {
    struct identities identities;
    const char *operator_path; /* NULL when there is no operator */
    bool by_hand;              /* the scenario is of distress, which only a command may start */
    bool follows_gpsd;
    const char *gpsd_address; /* NULL for the local one */
    enum json_destination json;
    bool verbose;
};

/* A role with no procedure, or any with an operator, is a whole station. Returns when the input has
 * ended, the operator has gone and nothing is left to send; or when the scenario that this station
 * started is over. */
void live_run(const struct role *role, const struct sim_settings *settings,
              const struct losses *losses, uint64_t seed, const struct live_options *options);

#endif
