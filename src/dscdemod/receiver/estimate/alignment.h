/* Which of the characters that were heard belongs at each place of the frame. They differ once
 * samples have been lost, inserted or repeated. */
#ifndef DSCDEMOD_ESTIMATE_ALIGNMENT_H
#define DSCDEMOD_ESTIMATE_ALIGNMENT_H

#include "dscdemod/receiver/estimate/channel.h"

enum { JOINS_MAX = 4, NOT_HEARD = -1 };

/* Somewhere from `first` to `last` the signal does not continue what came before. */
struct join {
    size_t first;
    size_t last;
    bool timing_jumps; /* else only the phase or the level does, or the symbols disagree */
};

struct alignment {
    size_t heard;                      /* characters, counted along the track */
    float delay_bits[READ_CHARACTERS]; /* of each of those, after the track's straight line */

    size_t places;
    int16_t source[READ_CHARACTERS]; /* the character heard at each place, or NOT_HEARD */
    float trust[READ_CHARACTERS];    /* the probability that it belongs there; 0 is an erasure */

    size_t join_count; /* 0 for an unbroken call, and then nothing else here is used */
    struct join joins[JOINS_MAX];
};

#endif
