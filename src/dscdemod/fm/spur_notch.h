/* Takes steady spurs out of a channel, wherever they lie. */
#ifndef DSCDEMOD_FM_SPUR_NOTCH_H
#define DSCDEMOD_FM_SPUR_NOTCH_H

#include "dscdemod/fm/spectrum.h"

enum { SPURS_MAX = 3 };

struct spur {
    unsigned ticks;          /* in which it was as expected; 0 if this entry is free */
    unsigned misses;         /* the latest ticks, in which it was not */
    double radians;          /* in a sample */
    double complex expected; /* at the middle of the next tick */
};

/* It starts as zeros. */
struct spur_notch {
    struct spur spurs[SPURS_MAX];
};

/* `power` is the spectrum of what has lately come out of the notch, where new spurs are sought. */
void spur_notch_run(struct spur_notch *notch, const float power[SPECTRUM_BINS],
                    float complex tick[FM_TICK]);

#endif
