/* Subtracts steady carriers from an MF/HF channel, even those that lie on one of its tones. */
#ifndef DSCDEMOD_ESTIMATE_CARRIER_H
#define DSCDEMOD_ESTIMATE_CARRIER_H

#include "decode/capacity.h"
#include "dsp/fft.h"

enum {
    CARRIER_BINS = 4096,

    /* A channel has room at each end for a clock that is 1% out. */
    CHANNEL_MARGIN_BITS = 24,
    CHANNEL_SAMPLES = (READ_BITS + 4 * CHANNEL_MARGIN_BITS) * 8,
};

/* The samples are at 800 Hz, and `spectrum` is a forward transform of CARRIER_BINS. */
void carriers_cancel(const struct fft *spectrum, float complex *samples, size_t count);

#endif
