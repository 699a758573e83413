/* The MAP decoder: from the characters' likelihoods to the likeliest sequence and its posterior. */
#ifndef DSC_DECODE_MAP_DECODER_H
#define DSC_DECODE_MAP_DECODER_H

#include "decode/alignment.h"
#include "decode/evidence.h"
#include "decode/prior.h"

/* The chance that a sequence was sent with a wrong ECC, as test vectors are. Without it one would
 * be "repaired" into a call that nobody sent. */
#define WRONG_ECC_SHARE 1e-4

/* An expansion shows in its specifier and the 126 after it: 0.2 s on MF/HF. */
enum { EXPANSION_OPENING = 2 };

struct decision {
    struct dsc_symbols symbols;       /* the best guess at each; none is lost */
    float certainty[DSC_SYMBOLS_MAX]; /* the probability of each */
    double probability;               /* that exactly this was sent */
    double log_odds;                  /* that these characters are such a sequence at all */
    double ended;                     /* the probability that its last character is in */
    size_t start;                     /* the place of its first character */
    size_t end;                       /* the place after its last */
    const struct outline *outline;    /* the likeliest */
    double length_chance;             /* the prior of that outline with this length */
    uint64_t inferred;                /* bit i is set if no copy supports symbol i */
};

/* On a whole transmission. */
struct decisions {
    struct decision call;
    struct decision expansion;
    bool expanded;
    bool pooled; /* the call was read together with the earlier alerts of its attempt */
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
    by_symbol posterior[SLOTS_MAX];
};

/* Decodes the part whose first DX character is at `start`. Characters that have not come yet are
 * erasures. */
void map_decode(struct map_decoder *decoder, const struct part *part,
                const struct evidence *evidence, size_t start, struct decision *decision);

/* Given the decision on the call, decides whether an expansion follows it, and what that says. */
void map_decode_expansion(struct map_decoder *decoder, const struct prior *prior,
                          const struct evidence *evidence, struct decisions *decisions);

/* The log odds that a call's format specifiers are there. */
double map_format_log_odds(const struct part *call, const struct evidence *evidence);

#endif
