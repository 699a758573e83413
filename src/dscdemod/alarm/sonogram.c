#include "dscdemod/alarm/sonogram.h"

#include "dsp/fft.h"

#include <complex.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { USED_BINS = SONOGRAM_BINS - SONOGRAM_LOWEST_BIN };

struct sonogram {
    unsigned rate_hz;
    size_t length; /* of the window: two frames */
    uint64_t frames;
    size_t missing; /* samples, until the next frame */
    float *recent, *window;
    struct fft *fft;
    struct sonogram_frame frame;
};

/* Frames keep exact time at rates that their number does not divide. */
static size_t next_hop(const struct sonogram *sonogram)
{
    const uint64_t start = sonogram->frames * sonogram->rate_hz;
    return (size_t)((start + sonogram->rate_hz) / SONOGRAM_FRAMES_PER_S -
                    start / SONOGRAM_FRAMES_PER_S);
}

struct sonogram *sonogram_create(unsigned rate_hz)
{
    struct sonogram *sonogram = calloc(1, sizeof *sonogram);
    if (sonogram == NULL)
        return NULL;
    const size_t length = rate_hz / SONOGRAM_BIN_HZ;
    sonogram->rate_hz = rate_hz;
    sonogram->length = length;
    sonogram->missing = next_hop(sonogram);
    sonogram->recent = calloc(length, sizeof(float));
    sonogram->window = calloc(length, sizeof(float));
    sonogram->fft = fft_create(length, FFT_FORWARD_REAL);
    if (sonogram->recent == NULL || sonogram->window == NULL || sonogram->fft == NULL) {
        sonogram_destroy(sonogram);
        return NULL;
    }
    for (size_t i = 0; i < length; i++) /* Hann */
        sonogram->window[i] =
            (float)((1 - cos(2 * M_PI * (double)i / (double)length)) / (double)length);
    return sonogram;
}

void sonogram_destroy(struct sonogram *sonogram)
{
    if (sonogram == NULL)
        return;
    fft_destroy(sonogram->fft);
    free(sonogram->window);
    free(sonogram->recent);
    free(sonogram);
}

static int ascending(const void *a, const void *b)
{
    const float left = *(const float *)a, right = *(const float *)b;
    return (left > right) - (left < right);
}

static void analyse(struct sonogram *sonogram)
{
    float *windowed = (float *)sonogram->fft->in;
    for (size_t i = 0; i < sonogram->length; i++)
        windowed[i] = sonogram->recent[i] * sonogram->window[i];
    fft_run(sonogram->fft);

    struct sonogram_frame *frame = &sonogram->frame;
    frame->mean = 0;
    for (size_t bin = SONOGRAM_LOWEST_BIN; bin < SONOGRAM_BINS && bin <= sonogram->length / 2;
         bin++) {
        const float complex value = sonogram->fft->out[bin];
        frame->power[bin] = crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
        frame->mean += frame->power[bin] / USED_BINS;
    }
    float sorted[USED_BINS / 2]; /* the window makes neighbours alike, so half of them will do */
    for (size_t i = 0; i < USED_BINS / 2; i++)
        sorted[i] = frame->power[SONOGRAM_LOWEST_BIN + 2 * i];
    qsort(sorted, USED_BINS / 2, sizeof *sorted, ascending);
    frame->median = sorted[USED_BINS / 4];
}

const struct sonogram_frame *sonogram_next(struct sonogram *sonogram, const float **samples,
                                           size_t *count)
{
    const size_t taken = *count < sonogram->missing ? *count : sonogram->missing;
    memcpy(sonogram->recent + sonogram->length - sonogram->missing, *samples,
           taken * sizeof(float));
    *samples += taken;
    *count -= taken;
    sonogram->missing -= taken;
    if (sonogram->missing > 0)
        return NULL;

    analyse(sonogram);
    sonogram->frames++;
    sonogram->missing = next_hop(sonogram);
    memmove(sonogram->recent, sonogram->recent + sonogram->missing,
            (sonogram->length - sonogram->missing) * sizeof(float));
    return &sonogram->frame;
}
