/* Works out how many characters were lost or added at each join. */
#ifndef DSC_DECODE_REALIGN_H
#define DSC_DECODE_REALIGN_H

#include "decode/map_decoder.h"

enum { RIVALS_MAX = 8 };

/* What another alignment would make of the transmission. */
struct rival {
    double share; /* its probability */
    struct decisions decisions;
};

struct realigner {
    size_t rival_count;
    struct rival rivals[RIVALS_MAX];
    size_t decodings;      /* that the last search took */
    struct evidence trial; /* working space */
};

/* `heard` is the evidence of the characters in the order in which they came, and the alignment has
 * them so. It is changed to the likeliest one, and the realigner keeps the next best. Returns false
 * if nothing was lost or added. */
bool realign(struct realigner *realigner, struct map_decoder *decoder, const struct prior *prior,
             const struct evidence *heard, struct alignment *alignment);

#endif
