/* Weighs a decision against the possibility that some of its characters are not the call's own. */
#ifndef DSC_DECODE_BREAKS_H
#define DSC_DECODE_BREAKS_H

#include "decode/map_decoder.h"

/* If breaks make a decision wrong less often than this, it is not worth decoding again. */
#define NEGLIGIBLE_ERROR 5e-4

struct break_posterior {
    double log_odds;               /* of a foreign stretch, against none */
    double broken;                 /* the probability that a stretch of the characters is foreign */
    double wrong;                  /* that this is so, and that the decision is wrong for it */
    double resuming_odds;          /* of a stretch after which the call goes on, against none */
    bool foreign[READ_CHARACTERS]; /* the places that such a stretch may well cover */
};

/* The decision is on this part of this evidence. Breaks are expected at the alignment's joins. */
void breaks_weigh(const struct part *part, const struct evidence *evidence,
                  const struct alignment *alignment, const struct decision *decision,
                  struct break_posterior *breaks);

#endif
