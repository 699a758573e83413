/* Where a transmission is, in time and frequency. */
#ifndef DSCDEMOD_BASEBAND_TRACK_H
#define DSCDEMOD_BASEBAND_TRACK_H

#include "decode/capacity.h"
#include "dscdemod/receiver/baseband/baseband.h"

/* The slope of the filter that whitens the noise in a VHF receiver's audio, in quarters of 6 dB an
 * octave. A discriminator's noise rises with frequency; after de-emphasis, a weak signal's falls.
 */
enum { TILT_LOWEST = -4, TILT_HIGHEST = 4, TILT_STEPS = 4 };

/* With no phasing, a call is found by its first symbols: as many as the shortest call, ATIS, has.
 * The characters from UNPHASED_START to UNPHASED_END hold both RX copies of the format specifier,
 * and both copies of the others. */
enum {
    UNPHASED_SYMBOLS = 9,
    UNPHASED_START = DSC_CALL_START + 4,
    UNPHASED_END = DSC_CALL_START + 2 * UNPHASED_SYMBOLS + DSC_RX_DELAY - 1,
};

struct track {
    enum dsc_band band;
    double start;      /* the baseband sample at which the first phasing bit begins */
    double bit_length; /* in baseband samples */
    double centre_hz;
    bool inverted;
    int tilt;
    size_t first_character; /* those before it were cut off */
    /* Only with no phasing: what the search read, to measure the signal on instead. */
    dsc_symbol first_symbols[UNPHASED_SYMBOLS];
};

static inline bool is_unphased(const struct track *track)
{
    return track->first_character >= UNPHASED_START;
}

/* Something that looks like the opening of a call. */
struct sync_candidate {
    struct track track;
    float strength; /* an amplitude, to compare with others on the same band */
};

typedef void sync_handler(void *context, const struct sync_candidate *sync);

/* The baseband sample at which a character begins. */
static inline double track_time(const struct track *track, size_t character)
{
    return track->start + (double)(character * DSC_CHARACTER_BITS) * track->bit_length;
}

#endif
