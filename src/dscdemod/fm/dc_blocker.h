/* Takes out the steady line that an SDR's DC offset puts at the middle of its span. */
#ifndef DSCDEMOD_FM_DC_BLOCKER_H
#define DSCDEMOD_FM_DC_BLOCKER_H

#include "dscdemod/fm/radio.h"

struct dc_blocker {
    bool needed;
    float complex turns[FM_TICK]; /* the line over a tick, from a phase of 0 */
    double complex tick_turn;

    double complex offset; /* at the start of the next tick */
    double weight;         /* of all the ticks that it was measured on */
};

void dc_blocker_init(struct dc_blocker *blocker, double line_hz);

void dc_blocker_run(struct dc_blocker *blocker, float complex tick[FM_TICK]);

#endif
