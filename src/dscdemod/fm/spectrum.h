/* Short-time spectra of the channel. */
#ifndef DSCDEMOD_FM_SPECTRUM_H
#define DSCDEMOD_FM_SPECTRUM_H

#include "dscdemod/fm/radio.h"
#include "dsp/fft.h"
#include "dsp/history.h"

/* Frames of 10 ms, over which even a poor synthesiser keeps its phase, overlapping by half. */
enum {
    SPECTRUM_BIN_HZ = 100,
    SPECTRUM_BINS = FM_RATE_HZ / SPECTRUM_BIN_HZ,
    SPECTRUM_MIDDLE = SPECTRUM_BINS / 2, /* the bin of 0 Hz */
    SPECTRUM_HOP = SPECTRUM_BINS / 2,
};

struct analyser {
    struct fft *fft;
    float window[SPECTRUM_BINS];
};

/* From the lowest frequency up. The bins' powers add up to the signal's. */
struct spectrum {
    float real[SPECTRUM_BINS];
    float imaginary[SPECTRUM_BINS];
};

/* NULL when out of memory. */
struct analyser *analyser_create(void);
void analyser_destroy(struct analyser *analyser);

/* Of the frame that begins at sample `first`. Each bin's power is also added to `power`. */
void analyser_run(const struct analyser *analyser, const struct history *radio, int64_t first,
                  struct spectrum *spectrum, float power[SPECTRUM_BINS]);

static inline double spectrum_hz(double bin)
{
    return (bin - SPECTRUM_MIDDLE) * SPECTRUM_BIN_HZ;
}

#endif
