/* Which of the characters that were heard belongs at each place of the frame. They differ once
 * samples have been lost, inserted or repeated. */
#ifndef DSC_DECODE_ALIGNMENT_H
#define DSC_DECODE_ALIGNMENT_H

#include "decode/capacity.h"

enum { JOINS_MAX = 4, NOT_HEARD = -1 };

/* Somewhere from `first` to `last` the signal does not continue what came before. */
struct join {
    size_t first;
    size_t last;
    double slip_odds;    /* that a character was lost or added here, against none */
    double foreign_odds; /* that what follows is not this call's at all */
};

/* Where the bit clock jumps, a slip is as likely as not to be of a character or more. A jump of
 * phase or level alone is seldom a slip, since few slips leave the clock in step. */
static inline struct join join_of_clock(size_t first, size_t last)
{
    return (struct join){ first, last, .slip_odds = 1, .foreign_odds = 0.03 };
}

static inline struct join join_of_phase(size_t first, size_t last)
{
    return (struct join){ first, last, .slip_odds = 0.05, .foreign_odds = 0.0015 };
}

/* Nothing in the waveform shows a break, but the symbols suggest one. */
static inline struct join join_of_symbols(size_t first, size_t last)
{
    return (struct join){ first, last, .slip_odds = 1e-3, .foreign_odds = 3e-5 };
}

struct alignment {
    size_t heard;                      /* characters, counted along the track */
    float delay_bits[READ_CHARACTERS]; /* of each of those, after the track's straight line */

    /* With no places, the characters lie on the track as they came, and only the joins count. */
    size_t places;
    int16_t source[READ_CHARACTERS]; /* the character heard at each place, or NOT_HEARD */
    float trust[READ_CHARACTERS];    /* the probability that it belongs there; 0 is an erasure */

    size_t join_count;
    struct join joins[JOINS_MAX];
};

/* Leaves each character in its place. Those before `first` are not trusted. */
static inline struct alignment alignment_as_heard(size_t first, size_t heard)
{
    struct alignment alignment = { .heard = heard, .places = heard };
    for (size_t place = 0; place < heard; place++) {
        alignment.source[place] = (int16_t)place;
        alignment.trust[place] = place >= first ? 1 : 0;
    }
    return alignment;
}

#endif
