/* Works out how many characters were lost or added at each join. */
#ifndef DSC_DECODE_REALIGN_H
#define DSC_DECODE_REALIGN_H

#include "decode/hypotheses.h"

struct realigner {
    /* What the other alignments would make of the transmission, where that is something else. Their
     * weights are against that of the likeliest, together with all that agree with it. */
    struct hypotheses others;
    size_t decodings;      /* that the last search took */
    struct evidence trial; /* working space */
};

/* `heard` is the evidence of the characters in the order in which they came, and the alignment has
 * them so. It is changed to the likeliest one, and the realigner keeps the next best. Returns false
 * if nothing was lost or added. */
bool realign(struct realigner *realigner, struct map_decoder *decoder, const struct prior *prior,
             const struct evidence *heard, struct alignment *alignment);

#endif
