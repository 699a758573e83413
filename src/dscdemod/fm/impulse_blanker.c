/*
 * FM has a constant envelope, so whatever stands far above the level on both sides of it is no part
 * of the signal. A carrier that comes up or drops is high on one side, and is left alone.
 *
 * A neighbour on the skirt of the channel's filter comes in bursts as well. Cutting those would
 * spread it over the channel, and they differ from a spark in being smooth.
 */
#include "dscdemod/fm/impulse_blanker.h"

enum { SLICE = FM_RATE_HZ / 1000, SLICES = FM_TICK / SLICE };

/* Gaussian noise passes this once in 20,000 samples. */
#define IMPULSE_RATIO 10.0F

/* A spark has fallen by this much within a few samples, though it rings for a few more. */
#define SHARP_RATIO 8.0F
enum { SHARP_SAMPLES = 3, RINGING_SAMPLES = 8 };

VECTORISED static void measure_slices(const float complex *tick, float *restrict means,
                                      float *restrict peaks)
{
    for (size_t slice = 0; slice < SLICES; slice++)
        for (size_t i = slice * SLICE; i < (slice + 1) * SLICE; i++) {
            means[slice] += power_of(tick[i]) / SLICE;
            peaks[slice] = fmaxf(peaks[slice], power_of(tick[i]));
        }
}

static void blank_if_sharp(float complex *tick, size_t at, float limit)
{
    const float before = at >= SHARP_SAMPLES ? power_of(tick[at - SHARP_SAMPLES]) : 0;
    const float after = at + SHARP_SAMPLES < FM_TICK ? power_of(tick[at + SHARP_SAMPLES]) : 0;
    if (power_of(tick[at]) <= fmaxf(limit, SHARP_RATIO * fmaxf(before, after)))
        return;
    const size_t end = smaller(at + RINGING_SAMPLES + 1, FM_TICK);
    for (size_t i = at - smaller(at, RINGING_SAMPLES); i < end; i++)
        if (power_of(tick[i]) > limit)
            tick[i] = 0;
}

void impulse_blanker_run(struct impulse_blanker *blanker, float complex tick[FM_TICK])
{
    /* What follows the tick is taken as silence. */
    float means[SLICES + 2 * IMPULSE_CONTEXT] = { 0 };
    float peaks[SLICES] = { 0 };
    float *own = means + IMPULSE_CONTEXT;
    memcpy(means, blanker->powers, sizeof blanker->powers);
    measure_slices(tick, own, peaks);
    memcpy(blanker->powers, means + SLICES, sizeof blanker->powers);

    for (size_t slice = 0; slice < SLICES; slice++) {
        /* The lesser of two slices, since one of them may have a spark of its own. */
        const float before = fminf(means[slice], means[slice + 1]);
        const float after = fminf(own[slice + 1], own[slice + 2]);
        const float limit = IMPULSE_RATIO * fmaxf(before, after);
        for (size_t i = slice * SLICE; peaks[slice] > limit && i < (slice + 1) * SLICE; i++)
            blank_if_sharp(tick, i, limit);
    }
}
