/* dscsim's command line. */
#ifndef DSCSIM_OPTIONS_H
#define DSCSIM_OPTIONS_H

#include "dscsim/live/live.h"
#include "dscsim/views/views.h"

enum sim_use { USE_RUN, USE_RUNS, USE_LIST, USE_CHECK, USE_LIVE };

struct sim_options {
    enum sim_use use;
    const struct view *view;
    bool worst, verbose;
    enum dsc_band band;
    enum dsc_edition edition;
    struct losses losses;
    uint64_t seed;
    bool has_seed;
    int64_t runs, skew_ms;
    const char *station;
    struct live_options live;
    char **operands;
    size_t operand_count;
};

/* Wrong usage ends the program. */
void sim_options_read(int argc, char **argv, struct sim_options *options);

#endif
