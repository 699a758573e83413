/* The own position: fixed, from gpsd, or from gpsd with the fixed one to fall back on. */
#ifndef DSCDEC_OWN_POSITION_H
#define DSCDEC_OWN_POSITION_H

#include "call/geography.h"
#include "host/gpsd.h"

struct own_position {
    struct dsc_position fixed;
    struct dsc_gpsd *gpsd;
    enum dsc_gpsd_state told; /* the state that the user last heard of */
    bool ever_reached;
};

/* Waits a few seconds for a first fix, so that the calls of a file have one too. */
void own_position_follow_gpsd(struct own_position *own, const char *address);

/* Never waits. Each loss of gpsd or of its fix gets one warning. */
struct dsc_position own_position_now(struct own_position *own);

/* A gpsd that was never reached is a failure; one that came and went is not. */
void own_position_close(struct own_position *own);

#endif
