/*
 * Each 5 ms is weighted by the inverse of its noise power, which is the best that a linear
 * receiver can do with noise that comes and goes. A crash raises both the total power and the part
 * of it that is not one tone; a strong call that starts, or rises out of a fade, raises only the
 * first, and is left alone.
 */
#include "dscdemod/receiver/baseband/blanker.h"

enum { SLICE = BLANKER_SLICE, SLICES = BLOCK / SLICE, SLICES_KEPT = HF_HISTORY / SLICE };

/* In a storm, crashes can fill most of any half second, but seldom three quarters of it. */
enum { USUAL_RANK = BLANKER_BLOCKS / 4 };

/* Steady noise passes this in one slice in a thousand or so. */
#define CRASH_RATIO 2.4F

/* The keying of a clean signal leaves a hundredth of its power that is not one tone. */
#define KEYING_SHARE 0.03F

struct slice_power {
    float total;
    float broadband;
};

VECTORISED static struct slice_power measure_slice(const float complex *slice)
{
    float total = 0;
    float complex lagged = 0;
    for (size_t i = 0; i < SLICE; i++)
        total += power_of(slice[i]);
    for (size_t i = 1; i < SLICE; i++)
        lagged += slice[i] * conjf(slice[i - 1]);
    const float tone = magnitude_of(lagged) * SLICE / (SLICE - 1);
    return (struct slice_power){ total, fmaxf(0, total - tone) };
}

static bool far_above_usual(float power, const float past[BLANKER_BLOCKS])
{
    unsigned far_below = 0;
    for (size_t i = 0; i < BLANKER_BLOCKS; i++)
        far_below += CRASH_RATIO * past[i] < power;
    return far_below > USUAL_RANK;
}

void blanker_run(struct blanker *blanker, float complex block[BLOCK])
{
    memmove(blanker->total + 1, blanker->total, (BLANKER_BLOCKS - 1) * sizeof(float));
    memmove(blanker->broadband + 1, blanker->broadband, (BLANKER_BLOCKS - 1) * sizeof(float));
    blanker->total[0] = blanker->broadband[0] = 0;

    struct slice_power slices[SLICES];
    for (size_t i = 0; i < SLICES; i++) {
        slices[i] = measure_slice(block + i * SLICE);
        blanker->total[0] += slices[i].total / SLICES;
        blanker->broadband[0] += slices[i].broadband / SLICES;
    }
    for (size_t i = 0; i < SLICES; i++) {
        float *weight = &blanker->weights[blanker->slices++ % SLICES_KEPT];
        *weight = 1;
        if (!far_above_usual(slices[i].total, blanker->total) ||
            !far_above_usual(slices[i].broadband, blanker->broadband) ||
            slices[i].broadband < KEYING_SHARE * slices[i].total)
            continue;
        const float usual = ranked(blanker->total, BLANKER_BLOCKS, USUAL_RANK);
        /* After silence it is a squelch that has opened. */
        *weight = usual > 0 ? fmaxf(usual / slices[i].total, 1e-3F) : 1;
        for (size_t k = 0; k < SLICE; k++)
            block[i * SLICE + k] *= *weight;
    }
}

void blanker_weights(const struct blanker *blanker, int64_t first, size_t count, float *weights)
{
    for (size_t done = 0; done < count;) {
        const int64_t sample = first + (int64_t)done;
        const int64_t slice = sample / SLICE;
        const bool kept =
            sample >= 0 && slice < blanker->slices && slice >= blanker->slices - SLICES_KEPT;
        const float weight = kept ? blanker->weights[slice % SLICES_KEPT] : 0;
        const size_t run = kept ? SLICE - (size_t)(sample % SLICE) : 1;
        for (const size_t end = smaller(count, done + run); done < end; done++)
            weights[done] = weight;
    }
}
