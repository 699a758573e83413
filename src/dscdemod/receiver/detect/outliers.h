/* Turns a detector's log-likelihoods into evidence that allows for outliers. */
#ifndef DSCDEMOD_DETECT_OUTLIERS_H
#define DSCDEMOD_DETECT_OUTLIERS_H

#include "decode/evidence.h"
#include "dscdemod/receiver/detect/code_words.h"

/* What a detector gives: each symbol's log-likelihood at each place, over that of noise alone. */
struct likelihoods {
    float at[READ_CHARACTERS][DSC_SYMBOL_COUNT];
};

/* Fills in the observation's `spoilage`, which evidence_from() needs. */
void spoilage_measure(const struct code_words *words, struct observation *observation);

/* The log-likelihoods are multiplied by `scale`, and by each character's own. */
void evidence_from(struct evidence *evidence, const struct observation *observation,
                   const struct likelihoods *likelihoods, float scale);

#endif
