/* What calls tend to look like: a soft prior, under which nothing is impossible. */
#ifndef DSC_DECODE_PRIOR_H
#define DSC_DECODE_PRIOR_H

#include "decode/capacity.h"

enum { SLOTS_MAX = EXPANSION_SYMBOLS_MAX, OUTLINES_MAX = 8, SLOT_KINDS = 20 };

/* Each of the three kinds of EOS is taken to be as likely as the others. */
enum { ENDING_COUNT = 3 };
static const dsc_symbol ENDINGS[ENDING_COUNT] = { DSC_EOS_RQ, DSC_EOS_BQ, DSC_EOS_END };

/* A family of sequences. Its slots are the symbols with the format specifier once; the last two
 * are always the EOS and the ECC. */
struct outline {
    const float *slot[SLOTS_MAX];        /* the chance of each symbol */
    double length_chance[SLOTS_MAX + 1]; /* of this family with so many slots */
    double commonest_chance;             /* the highest of those */
};

/* The call itself, or the expansion after it. */
struct part {
    size_t heads; /* how many times the first symbol is sent */
    size_t slots_max;
    size_t outline_count;
    struct outline outlines[OUTLINES_MAX];
};

struct prior {
    float kinds[SLOT_KINDS][DSC_SYMBOL_COUNT];
    struct part call;
    struct part expansion;
};

void prior_init(struct prior *prior);

#endif
