/* The synchronous demodulator: recovers the carrier, and gives the part of the signal that is in
 * quadrature to it. Being linear, it has no threshold. */
#ifndef DSCDEMOD_FM_SQUARING_LOOP_H
#define DSCDEMOD_FM_SQUARING_LOOP_H

#include "dscdemod/fm/if_filter.h"

enum {
    /* The loop looks this far back and ahead, in ticks. */
    LOOP_REACH = 6,
    /* It finds a carrier this far from where it was started. */
    LOOP_PULL_IN_HZ = 150,
};

struct squaring_loop;

/* NULL when out of memory. */
struct squaring_loop *squaring_loop_create(void);
void squaring_loop_destroy(struct squaring_loop *loop);

/* Forgets all. The first tick to be asked for begins at IF sample `first`. */
void squaring_loop_start(struct squaring_loop *loop, double carrier_hz, int64_t first);

/* The audio of the next tick, using as much of what follows it as has come. */
void squaring_loop_run(struct squaring_loop *loop, const struct history *radio,
                       float audio[IF_TICK]);

/* The IF of the ticks so far, with the carrier's frequency taken out but not its phase. */
const struct history *squaring_loop_signal(const struct squaring_loop *loop);

/* The carrier's mean frequency between two IF samples. */
double squaring_loop_carrier_hz(const struct squaring_loop *loop, int64_t first, int64_t end);

#endif
