/* Lowers the decisions' probabilities to allow for every break that they may have. */
#ifndef DSC_DECODE_CAUTION_H
#define DSC_DECODE_CAUTION_H

#include "decode/realign.h"

/* Working space. */
struct caution {
    struct evidence trusted; /* without the characters that may be foreign */
};

/* The decisions are on this evidence. The alignment has a join wherever the signal is known to
 * break, and the realigner holds the rivals to that alignment. */
void caution_apply(struct caution *caution, struct map_decoder *decoder, const struct prior *prior,
                   const struct evidence *evidence, const struct alignment *alignment,
                   const struct realigner *realigner, struct decisions *decisions);

#endif
