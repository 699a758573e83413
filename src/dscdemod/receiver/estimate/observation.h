/* A transmission as measured: what the estimators fill in and the detectors work from. */
#ifndef DSCDEMOD_ESTIMATE_OBSERVATION_H
#define DSCDEMOD_ESTIMATE_OBSERVATION_H

#include "decode/alignment.h"
#include "dscdemod/receiver/estimate/channel.h"

enum { UNKNOWN_BIT = -1 };

/* Powers of a bit's correlation, so that signal over noise is Eb/N0. */
struct levels {
    float signal[2];     /* by the value of the bit */
    float tone_noise[2]; /* beside each tone while the other is on */
    float noise;
    float true_noise; /* without the late rays of the signal itself */
};

/* How far the phase turns during a 0 and during a 1. */
struct tone_frequencies {
    double radians[2];
};

/* What a character says if it is not a code word, as after a click. */
struct spoilage {
    float misfit;                 /* the log odds of any ten bits against a code word */
    float odds[DSC_SYMBOL_COUNT]; /* of each symbol if it was spoiled, with a mean of 1 */
};

struct observation {
    struct track track;
    struct alignment alignment;
    size_t characters;
    struct bit bits[READ_BITS];

    /* What is taken as known: at first the phasing, then all that was read with some confidence. */
    struct dsc_frame guess;
    int8_t guessed_bits[READ_BITS];

    struct levels levels;
    float present[READ_CHARACTERS]; /* the share of its bits that no blanker or squelch has cut */
    struct spoilage spoilage[READ_CHARACTERS];
    float llr_scale[READ_CHARACTERS]; /* scales a character's log-likelihoods; at most 1 */
};

/* The track on which the character at a place lies, when it is counted at that place. */
static inline struct track aligned_track(const struct track *straight,
                                         const struct alignment *alignment, size_t place)
{
    struct track track = *straight;
    if (alignment->places == 0)
        return track;
    place = smaller(place, alignment->places - 1);
    while (place > 0 && alignment->source[place] == NOT_HEARD)
        place--;
    const int source = alignment->source[place];
    if (source != NOT_HEARD)
        track.start +=
            ((source - (double)place) * DSC_CHARACTER_BITS + alignment->delay_bits[source]) *
            track.bit_length;
    return track;
}

static inline struct track observed_track(const struct observation *observation, size_t place)
{
    return aligned_track(&observation->track, &observation->alignment, place);
}

static inline float mean_signal(const struct levels *levels)
{
    return (levels->signal[0] + levels->signal[1]) / 2;
}

static inline size_t observed_bits(const struct observation *observation)
{
    return observation->characters * DSC_CHARACTER_BITS;
}

/* A bit between its neighbours, as a binary number with the earliest highest. */
enum { BIT_PATTERNS = 8 };

/* UNKNOWN_BIT unless all three are known. */
static inline int guessed_pattern(const struct observation *observation, size_t bit)
{
    const int8_t *known = observation->guessed_bits + bit;
    if (known[-1] == UNKNOWN_BIT || known[0] == UNKNOWN_BIT || known[1] == UNKNOWN_BIT)
        return UNKNOWN_BIT;
    return 4 * known[-1] + 2 * known[0] + known[1];
}

/* The shift over the baud rate. */
static inline double modulation_index(enum dsc_band band)
{
    return dsc_modem(band)->shift_hz / dsc_modem(band)->baud;
}

#endif
