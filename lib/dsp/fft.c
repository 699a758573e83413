#include "dsp/fft.h"

#include <fftw3.h>

bool fft_init(struct fft *fft, size_t size, enum fft_direction direction)
{
    fft->in = fftwf_alloc_complex(size);
    fft->out = fftwf_alloc_complex(size);
    if (!fft->in || !fft->out)
        return false;
    memset(fft->in, 0, size * sizeof *fft->in);
    /* A measured plan would differ from run to run, and with it the last digits of results. */
    fft->plan =
        fftwf_plan_dft_1d((int)size, fft->in, fft->out,
                          direction == FFT_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE);
    return fft->plan != NULL;
}

void fft_release(struct fft *fft)
{
    if (fft->plan)
        fftwf_destroy_plan(fft->plan);
    fftwf_free(fft->in);
    fftwf_free(fft->out);
}

void fft_run(const struct fft *fft)
{
    fftwf_execute(fft->plan);
}
