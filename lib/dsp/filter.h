/* Complex FIR filters and mixing. A frequency is in cycles a sample. */
#ifndef DSC_DSP_FILTER_H
#define DSC_DSP_FILTER_H

#include "dsp/history.h"

enum { FILTER_TAPS_MAX = 96 };

/* Each coefficient stands twice, to meet both parts of a sample in one vector. */
struct filter {
    size_t taps; /* a multiple of 4; tap `taps / 2` is the middle */
    float real[2 * FILTER_TAPS_MAX];
    float imaginary[2 * FILTER_TAPS_MAX];
};

/* It is 6 dB down at `half_width` either side of zero, and its side lobes are 54 dB down. */
void filter_design_lowpass(struct filter *filter, size_t taps, double half_width);

/* A low-pass filter moved up to `centre`. */
void filter_shift(const struct filter *lowpass, double centre, struct filter *filter);

/* It passes `lowest` to `highest`, with a gain that goes as the frequency to the power `tilt` and
 * is 1 at `reference`. */
void filter_design_tilted(struct filter *filter, double lowest, double highest, double reference,
                          double tilt);

/* Filters with no delay: out[i] belongs to sample first + i * step. */
void filter_run(const struct filter *filter, const struct history *history, int64_t first,
                size_t step, size_t count, float complex *out);

/* Lowers every frequency by `radians` a sample. */
void shift_down(float complex *samples, size_t count, double radians);

#endif
