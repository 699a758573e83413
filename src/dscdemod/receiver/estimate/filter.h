/* Complex FIR filters, and mixing, on the baseband signal. */
#ifndef DSCDEMOD_ESTIMATE_FILTER_H
#define DSCDEMOD_ESTIMATE_FILTER_H

#include "dscdemod/receiver/search/history.h"

enum { FILTER_TAPS_MAX = 96 };

/* Each coefficient stands twice, to meet both parts of a sample in one vector. */
struct filter {
    size_t taps; /* a multiple of 4; tap `taps / 2` is the middle */
    float real[2 * FILTER_TAPS_MAX];
    float imaginary[2 * FILTER_TAPS_MAX];
};

/* Flat to `half_width_hz` either side of 0 Hz, where it is 6 dB down; side lobes at -54 dB. */
void filter_design_lowpass(struct filter *filter, size_t taps, double half_width_hz);

/* A low-pass filter moved up to `centre_hz`. */
void filter_shift(const struct filter *lowpass, double centre_hz, struct filter *filter);

/* The voice band, with a gain that goes as frequency to the power `tilt` and is 1 at 1700 Hz. */
void filter_design_voice(struct filter *filter, double tilt);

/* Filters with no delay: out[i] belongs to sample first + i * step. */
void filter_run(const struct filter *filter, const struct history *history, int64_t first,
                size_t step, size_t count, float complex *out);

/* Lowers every frequency by `radians` a sample. */
void shift_down(float complex *samples, size_t count, double radians);

#endif
