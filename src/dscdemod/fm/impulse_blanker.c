/*
 * FM has a constant envelope, so whatever stands far above the level on both sides of it is no part
 * of the signal. A carrier that comes up or drops is high on one side, and is left alone.
 */
#include "dscdemod/fm/impulse_blanker.h"

enum { SLICE = FM_RATE_HZ / 1000, SLICES = FM_TICK / SLICE };

/* Gaussian noise passes this once in 20,000 samples. */
#define IMPULSE_RATIO 10.0F

VECTORISED static void blank_impulses(float *restrict powers, float complex *restrict tick)
{
    float *own = powers + IMPULSE_CONTEXT;
    for (size_t slice = 0; slice < SLICES; slice++)
        for (size_t i = slice * SLICE; i < (slice + 1) * SLICE; i++)
            own[slice] += power_of(tick[i]) / SLICE;

    for (size_t slice = 0; slice < SLICES; slice++) {
        /* The lesser of two slices, since one of them may have a spark of its own. */
        const float before = fminf(powers[slice], powers[slice + 1]);
        const float after = fminf(own[slice + 1], own[slice + 2]);
        const float limit = IMPULSE_RATIO * fmaxf(before, after);
        for (size_t i = slice * SLICE; i < (slice + 1) * SLICE; i++)
            tick[i] *= power_of(tick[i]) > limit ? 0.0F : 1.0F;
    }
}

/* What follows the tick is taken as silence, which at worst delays a carrier by 2 ms. */
void impulse_blanker_run(struct impulse_blanker *blanker, float complex tick[FM_TICK])
{
    float powers[SLICES + 2 * IMPULSE_CONTEXT] = { 0 };
    memcpy(powers, blanker->powers, sizeof blanker->powers);
    blank_impulses(powers, tick);
    memcpy(blanker->powers, powers + SLICES, sizeof blanker->powers);
}
