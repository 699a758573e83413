/* A complex FFT with its buffers. FFTW is behind this file. */
#ifndef DSC_DSP_FFT_H
#define DSC_DSP_FFT_H

#include "dsp/maths.h"

enum fourier_direction { FOURIER_FORWARD, FOURIER_INVERSE };

struct fourier {
    float complex *in; /* starts as zeros, and a transform leaves it as it is */
    float complex *out;
    struct fftwf_plan_s *plan;
};

/* False when out of memory. Release it either way. */
bool fourier_init(struct fourier *fourier, size_t size, enum fourier_direction direction);
void fourier_release(struct fourier *fourier);

void fourier_run(const struct fourier *fourier);

#endif
