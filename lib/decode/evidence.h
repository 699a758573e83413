/* The soft output of a detector, and the input of the MAP decoder. */
#ifndef DSC_DECODE_EVIDENCE_H
#define DSC_DECODE_EVIDENCE_H

#include "decode/capacity.h"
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

void evidence_copy(struct evidence *to, const struct evidence *from);

/* Allows that a character belongs at its place only with probability `trust`. 0 is an erasure. */
void evidence_dilute(struct evidence *evidence, size_t place, float trust);

/* The detector's log-likelihood for the characters from `first` to `end`, given the phasing. */
double evidence_total_fit(const struct evidence *evidence, size_t first, size_t end);

/* The log odds that the characters are phasing, against other symbols or noise. */
double evidence_of_phasing(const struct evidence *evidence);

#endif
