#include "dsp/fft.h"

#include <fftw3.h>

bool fourier_init(struct fourier *fourier, size_t size, enum fourier_direction direction)
{
    fourier->in = fftwf_alloc_complex(size);
    fourier->out = fftwf_alloc_complex(size);
    if (!fourier->in || !fourier->out)
        return false;
    memset(fourier->in, 0, size * sizeof *fourier->in);
    /* A measured plan would differ from run to run, and with it the last digits of results. */
    fourier->plan = fftwf_plan_dft_1d((int)size, fourier->in, fourier->out,
                                      direction == FOURIER_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD,
                                      FFTW_ESTIMATE);
    return fourier->plan != NULL;
}

void fourier_release(struct fourier *fourier)
{
    if (fourier->plan)
        fftwf_destroy_plan(fourier->plan);
    fftwf_free(fourier->in);
    fftwf_free(fourier->out);
}

void fourier_run(const struct fourier *fourier)
{
    fftwf_execute(fourier->plan);
}
