#include "dscdemod/receiver/excision.h"

/* A bin is judged against the 37 Hz around it, over which a call's spectrum is nearly flat. */
enum { GROUP = 32 };

/* Noise stands this far above its mean magnitude in one bin of a thousand. */
#define LINE_RATIO 3.0F

bool excision_init(struct excision *excision)
{
    for (size_t i = 0; i < EXCISION_FRAME; i++)
        excision->window[i] = (float)sin(M_PI * ((double)i + 0.5) / EXCISION_FRAME);
    return fourier_init(&excision->forward, EXCISION_FRAME, FOURIER_FORWARD) &&
           fourier_init(&excision->inverse, EXCISION_FRAME, FOURIER_INVERSE);
}

void excision_release(struct excision *excision)
{
    fourier_release(&excision->forward);
    fourier_release(&excision->inverse);
}

VECTORISED static void flatten_lines(const float complex *restrict in, float complex *restrict out)
{
    for (size_t first = 0; first < EXCISION_FRAME; first += GROUP) {
        float magnitude[GROUP];
        float level = 0;
        float highest = 0;
        for (size_t i = 0; i < GROUP; i++) {
            magnitude[i] = magnitude_of(in[first + i]);
            level += magnitude[i] / GROUP;
            highest = fmaxf(highest, magnitude[i]);
        }
        memcpy(out + first, in + first, GROUP * sizeof *out);
        if (highest <= LINE_RATIO * level)
            continue;
        /* The line has raised the mean: clip it, and take the mean again. */
        for (int round = 0; round < 3; round++) {
            const float ceiling = 1.5F * level;
            level = 0;
            for (size_t i = 0; i < GROUP; i++)
                level += fminf(magnitude[i], ceiling) / GROUP;
        }
        for (size_t i = 0; i < GROUP; i++)
            if (magnitude[i] > LINE_RATIO * level)
                out[first + i] *= level / magnitude[i];
    }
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
    history_read(history, first, EXCISION_FRAME, excision->forward.in);
    apply_window(excision->forward.in, excision->window, 1);
    fourier_run(&excision->forward);
    flatten_lines(excision->forward.out, excision->inverse.in);
    fourier_run(&excision->inverse);

    float complex *frame = excision->inverse.out;
    apply_window(frame, excision->window, 1.0F / EXCISION_FRAME);
    for (size_t i = 0; i < EXCISION_HOP; i++)
        out[i] = excision->overlap[i] + frame[i];
    memcpy(excision->overlap, frame + EXCISION_HOP, sizeof excision->overlap);
}
