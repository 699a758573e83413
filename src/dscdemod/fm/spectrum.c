#include "dscdemod/fm/spectrum.h"

#include <stdlib.h>

struct analyser *analyser_create(void)
{
    struct analyser *analyser = malloc(sizeof *analyser);
    if (!analyser)
        return NULL;
    /* A Hann window, whose mean square is 3/8. Its alternating sign moves 0 Hz to the middle. */
    const double scale = sqrt(8.0 / 3) / SPECTRUM_BINS;
    for (size_t i = 0; i < SPECTRUM_BINS; i++) {
        const double hann = (1 - cos(TURN * (double)i / SPECTRUM_BINS)) / 2;
        analyser->window[i] = (float)(i % 2 == 0 ? scale * hann : -scale * hann);
    }
    analyser->fft = fft_create(SPECTRUM_BINS, FFT_FORWARD);
    if (analyser->fft)
        return analyser;
    free(analyser);
    return NULL;
}

void analyser_destroy(struct analyser *analyser)
{
    if (!analyser)
        return;
    fft_destroy(analyser->fft);
    free(analyser);
}

VECTORISED static void transform_frame(const struct analyser *analyser,
                                       struct spectrum *restrict spectrum, float *restrict power)
{
    float complex *in = analyser->fft->in;
    for (size_t i = 0; i < SPECTRUM_BINS; i++)
        in[i] *= analyser->window[i];
    fft_run(analyser->fft);
    const float complex *out = analyser->fft->out;
    for (size_t bin = 0; bin < SPECTRUM_BINS; bin++) {
        spectrum->real[bin] = crealf(out[bin]);
        spectrum->imaginary[bin] = cimagf(out[bin]);
        power[bin] += power_of(out[bin]);
    }
}

void analyser_run(const struct analyser *analyser, const struct history *radio, int64_t first,
                  struct spectrum *spectrum, float power[SPECTRUM_BINS])
{
    history_read(radio, first, SPECTRUM_BINS, analyser->fft->in);
    transform_frame(analyser, spectrum, power);
}
