/* An FFT with its buffers. FFTW is behind this file. */
#ifndef DSC_DSP_FFT_H
#define DSC_DSP_FFT_H

#include "dsp/maths.h"

/* A real transform takes `in` for an array of floats, and fills `out` up to bin size / 2. */
enum fft_direction { FFT_FORWARD, FFT_INVERSE, FFT_FORWARD_REAL };

struct fft {
    float complex *in; /* starts as zeros, and a transform leaves it as it is */
    float complex *out;
    struct fftwf_plan_s *plan;
};

/* NULL when out of memory, or if the size is 0 or too large. Any thread may call these. */
struct fft *fft_create(size_t size, enum fft_direction direction);
void fft_destroy(struct fft *fft);

void fft_run(const struct fft *fft);

#endif
