/* From the evidence of the characters to the likeliest sequence, and how likely it is. */
#ifndef DSCDEMOD_DECODE_MAP_DECODER_H
#define DSCDEMOD_DECODE_MAP_DECODER_H

#include "dscdemod/receiver/decode/prior.h"
#include "dscdemod/receiver/detect/evidence.h"

struct verdict {
    struct dsc_symbols symbols;       /* the best guess at each; none is lost */
    float certainty[DSC_SYMBOLS_MAX]; /* the probability of each */
    double probability;               /* that exactly this was sent */
    double log_odds;                  /* that these characters are such a sequence at all */
    double ended;                     /* the probability that its last character is in */
    size_t end;                       /* the place after that character */
};

typedef double by_symbol[DSC_SYMBOL_COUNT];

/* Working space. */
struct map_decoder {
    by_symbol heard[SLOTS_MAX];    /* all copies of a slot together, with a mean of 1 */
    double log_scale[SLOTS_MAX];   /* what that scaling took out, up to and with each slot */
    by_symbol tail[SLOTS_MAX + 1]; /* by length: the transform of EOS and ECC together */
    by_symbol body[SLOTS_MAX];     /* the transform of each slot under one outline */
    double log_weight[OUTLINES_MAX][SLOTS_MAX + 1];
    double log_going_on[SLOTS_MAX + 1]; /* by slots so far: the best weight of not ending yet */
    by_symbol belief[SLOTS_MAX];
};

/* Decides the part whose first DX character is at `start`. Characters that have not come yet are
 * taken to say nothing. */
void map_decode(struct map_decoder *decoder, const struct part *part,
                const struct evidence *evidence, size_t start, struct verdict *verdict);

/* The log odds that a call's format specifiers are there. */
double map_format_log_odds(const struct part *call, const struct evidence *evidence);

#endif
