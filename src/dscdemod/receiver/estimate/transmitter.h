/* Measures the transmitter of a call that has been read: its tones, its bit clock and its dots. */
#ifndef DSCDEMOD_ESTIMATE_TRANSMITTER_H
#define DSCDEMOD_ESTIMATE_TRANSMITTER_H

#include "dscdemod/receiver/estimate/observation.h"

/* Dots are counted up to twice the longest pattern of M.493 3.4. */
enum { DOTS_COUNTED = 2 * DSC_DOTS_LONG };

struct transmitter {
    struct track track;
    struct tone_frequencies tones; /* against the track's centre and sideband */
    double baud;
    double shift_hz;
    size_t dots;
    bool last_dot; /* its value: 3.4 allows either */
};

/* The observation is of the whole call, with its symbols known. `channel` is overwritten. */
struct transmitter transmitter_measure(const struct observation *observation,
                                       struct channel *channel, const struct history *history);

#endif
