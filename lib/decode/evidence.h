/* The soft output of a detector, and the input of the MAP decoder. */
#ifndef DSC_DECODE_EVIDENCE_H
#define DSC_DECODE_EVIDENCE_H

#include "decode/capacity.h"
#include "decode/log_odds.h"
#include "dsp/maths.h"

struct evidence {
    size_t count;

    /* The likelihood ratio of each symbol against an unknown one. The mean is 1, so an erasure has
     * 1 for every symbol. */
    float odds[READ_CHARACTERS][DSC_SYMBOL_COUNT];

    /* The log-likelihood of an unknown symbol over that of noise alone: how well the detector's
     * model explains the character. */
    float fit[READ_CHARACTERS];

    /* The log-likelihood of any ten bits over that of an unknown symbol. */
    float garbled[READ_CHARACTERS];
};

/* A character that has not come yet is an erasure. */
static inline double evidence_odds(const struct evidence *evidence, size_t place, dsc_symbol symbol)
{
    return place < evidence->count ? evidence->odds[place][symbol] : 1;
}

void evidence_copy(struct evidence *to, const struct evidence *from);

/* Makes a copy in which each likelihood counts half: its square root. */
void evidence_take_root(struct evidence *to, const struct evidence *from);

/* Adds what an independent reading says of one character. */
void evidence_multiply(struct evidence *evidence, size_t place, const float odds[DSC_SYMBOL_COUNT]);

/* Allows that a character belongs at its place only with probability `trust`. 0 is an erasure. */
void evidence_dilute(struct evidence *evidence, size_t place, float trust);

/* The odds that two characters are copies of one symbol. */
float evidence_agreement(const struct evidence *evidence, size_t one, size_t other);

/* The first place of the call that is plainly another symbol than the frame has there, or
 * READ_CHARACTERS. Noise seldom does that, but a slip of whole characters does. */
size_t evidence_contradiction(const struct evidence *evidence, const struct dsc_frame *frame);

/* The detector's log-likelihood for the characters from `first` to `end`, given the phasing. */
double evidence_total_fit(const struct evidence *evidence, size_t first, size_t end);

/* The log odds that the characters are phasing, against other symbols or noise. */
double evidence_of_phasing(const struct evidence *evidence);

#endif
