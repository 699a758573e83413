/* Follows the phase of a restless carrier by guessing its modulation, bit by bit. */
#ifndef DSCDEMOD_FM_PHASE_TRACKER_H
#define DSCDEMOD_FM_PHASE_TRACKER_H

#include "dscdemod/fm/radio.h"

enum {
    TICK_BITS = IF_TICK / IF_BIT,
    /* A guess settles within this many bits. */
    TRACKER_MARGIN_BITS = 12,
    TRACKER_BITS = TICK_BITS + 2 * TRACKER_MARGIN_BITS,
    TRACKER_SAMPLES = (TRACKER_BITS + 1) * IF_BIT,
};

struct phase_tracker;

/* NULL when out of memory. */
struct phase_tracker *phase_tracker_create(void);
void phase_tracker_destroy(struct phase_tracker *tracker);

/* Takes a tick of the IF with its margins, the carrier within some 50 Hz of 0 Hz. Gives the
 * carrier, at any scale, at the end of each bit's length of the tick. */
void phase_tracker_run(struct phase_tracker *tracker, const float complex samples[TRACKER_SAMPLES],
                       float complex carrier[TICK_BITS]);

#endif
