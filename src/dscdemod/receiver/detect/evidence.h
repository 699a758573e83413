/* The soft output of a detector, and the input of the MAP decoder. */
#ifndef DSCDEMOD_DETECT_EVIDENCE_H
#define DSCDEMOD_DETECT_EVIDENCE_H

#include "dscdemod/receiver/estimate/observation.h"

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

/* Fills in a character from each symbol's log-likelihood over that of noise alone. */
void evidence_set(struct evidence *evidence, const struct observation *observation, size_t place,
                  const float log_likelihood[DSC_SYMBOL_COUNT]);

void evidence_copy(struct evidence *to, const struct evidence *from);

/* Allows that a character belongs at its place only with probability `trust`. 0 is an erasure. */
void evidence_dilute(struct evidence *evidence, size_t place, float trust);

/* The model's log-likelihood over the first `count` characters, given the phasing. */
double evidence_total_fit(const struct evidence *evidence, const struct track *track, size_t count);

/* The log odds that the characters are phasing, against other symbols or noise. */
double evidence_of_phasing(const struct evidence *evidence);

#endif
