#include "dsp/fft.h"

#include <fftw3.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

/* FFTW has one planner for the whole process, and only one thread may be in it. */
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

static fftwf_plan make_plan(const struct fft *fft, int size, enum fft_direction direction)
{
    pthread_mutex_lock(&planner_lock);
    /* A measured plan would differ from run to run, and with it the last digits of results. */
    const int sign = direction == FFT_INVERSE ? FFTW_BACKWARD : FFTW_FORWARD;
    fftwf_plan plan = direction == FFT_FORWARD_REAL
                          ? fftwf_plan_dft_r2c_1d(size, (float *)fft->in, fft->out, FFTW_ESTIMATE)
                          : fftwf_plan_dft_1d(size, fft->in, fft->out, sign, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner_lock);
    return plan;
}

struct fft *fft_create(size_t size, enum fft_direction direction)
{
    if (size == 0 || size > INT_MAX / sizeof(float complex))
        return NULL;
    struct fft *fft = calloc(1, sizeof *fft);
    if (!fft)
        return NULL;
    fft->in = fftwf_alloc_complex(size);
    fft->out = fftwf_alloc_complex(size);
    if (fft->in && fft->out) {
        memset(fft->in, 0, size * sizeof *fft->in);
        fft->plan = make_plan(fft, (int)size, direction);
    }
    if (fft->plan)
        return fft;
    fft_destroy(fft);
    return NULL;
}

void fft_destroy(struct fft *fft)
{
    if (!fft)
        return;
    if (fft->plan) {
        pthread_mutex_lock(&planner_lock);
        fftwf_destroy_plan(fft->plan);
        pthread_mutex_unlock(&planner_lock);
    }
    fftwf_free(fft->in);
    fftwf_free(fft->out);
    free(fft);
}

void fft_run(const struct fft *fft)
{
    fftwf_execute(fft->plan);
}
