#include "dscdemod/receiver/baseband/excision.h"

#include <stdlib.h>

/* A bin is judged against the 37 Hz around it, over which a call's spectrum is nearly flat. */
enum { GROUP = 32 };

/* Against the mean magnitude. Noise seldom makes a line, so most frames need no way back from the
 * spectrum; a line's skirts are cut down to where noise stands in one bin of a thousand. */
#define LINE_RATIO 4.2F
#define SKIRT_RATIO 3.0F

struct excision *excision_create(void)
{
    struct excision *excision = calloc(1, sizeof *excision);
    if (!excision)
        return NULL;
    for (size_t i = 0; i < EXCISION_FRAME; i++)
        excision->window[i] = (float)sin(M_PI * ((double)i + 0.5) / EXCISION_FRAME);
    excision->forward = fft_create(EXCISION_FRAME, FFT_FORWARD);
    excision->inverse = fft_create(EXCISION_FRAME, FFT_INVERSE);
    if (excision->forward && excision->inverse)
        return excision;
    excision_destroy(excision);
    return NULL;
}

void excision_destroy(struct excision *excision)
{
    if (!excision)
        return;
    fft_destroy(excision->forward);
    fft_destroy(excision->inverse);
    free(excision);
}

void excision_restart(struct excision *excision)
{
    memset(excision->overlap, 0, sizeof excision->overlap);
}

static inline bool flatten_group(float complex *bins)
{
    float magnitude[GROUP];
    float level = 0;
    float highest = 0;
    for (size_t i = 0; i < GROUP; i++) {
        magnitude[i] = magnitude_of(bins[i]);
        level += magnitude[i] / GROUP;
        highest = fmaxf(highest, magnitude[i]);
    }
    if (highest <= LINE_RATIO * level)
        return false;
    /* The line has raised the mean: clip it, and take the mean again. */
    for (int round = 0; round < 3; round++) {
        const float ceiling = 1.5F * level;
        level = 0;
        for (size_t i = 0; i < GROUP; i++)
            level += fminf(magnitude[i], ceiling) / GROUP;
    }
    for (size_t i = 0; i < GROUP; i++)
        if (magnitude[i] > SKIRT_RATIO * level)
            bins[i] *= level / magnitude[i];
    return true;
}

/* Outside the passband too, where a strong carrier's image would deafen the search as well. */
VECTORISED static bool flatten_lines(struct excision *excision)
{
    bool found = false;
    for (size_t first = 0; first < EXCISION_FRAME; first += GROUP)
        found |= flatten_group(excision->forward->out + first);
    return found;
}

VECTORISED static void apply_window(float complex *restrict frame, const float *restrict window,
                                    float gain)
{
    for (size_t i = 0; i < EXCISION_FRAME; i++)
        frame[i] *= window[i] * gain;
}

void excision_run(struct excision *excision, const struct history *history, int64_t first,
                  float complex out[EXCISION_HOP])
{
    float complex *frame = excision->forward->in;
    float gain = 1;
    history_read(history, first, EXCISION_FRAME, frame);
    apply_window(frame, excision->window, 1);
    fft_run(excision->forward);
    if (flatten_lines(excision)) {
        memcpy(excision->inverse->in, excision->forward->out, EXCISION_FRAME * sizeof *frame);
        fft_run(excision->inverse);
        frame = excision->inverse->out;
        gain = 1.0F / EXCISION_FRAME;
    }
    apply_window(frame, excision->window, gain);
    for (size_t i = 0; i < EXCISION_HOP; i++)
        out[i] = excision->overlap[i] + frame[i];
    memcpy(excision->overlap, frame + EXCISION_HOP, sizeof excision->overlap);
}
