/* The filter that takes one signal out of the channel, and halves the rate. */
#ifndef DSCDEMOD_FM_IF_FILTER_H
#define DSCDEMOD_FM_IF_FILTER_H

#include "dscdemod/fm/radio.h"
#include "dsp/filter.h"

enum { IF_FILTER_TAPS = 48 };

/* 15 kHz wide, as in a marine radio, and 54 dB down from 9.2 kHz either side. */
static inline void if_filter_tune(struct filter *filter, double carrier_hz)
{
    struct filter lowpass;
    filter_design_lowpass(&lowpass, IF_FILTER_TAPS, 7500.0 / FM_RATE_HZ);
    filter_shift(&lowpass, carrier_hz / FM_RATE_HZ, filter);
}

/* `first` counts at IF_RATE_HZ. The signal is not moved in frequency. */
static inline void if_filter_run(const struct filter *filter, const struct history *radio,
                                 int64_t first, size_t count, float complex *out)
{
    filter_run(filter, radio, first * IF_DECIMATION, IF_DECIMATION, count, out);
}

#endif
