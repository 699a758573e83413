/* The path's gain for the two tones, as the characters around each one show it. */
#ifndef DSCDEMOD_DETECT_GAINS_H
#define DSCDEMOD_DETECT_GAINS_H

#include "dscdemod/receiver/detect/code_words.h"

/* The second moments of the two complex gains, over the noise. */
struct gains {
    float power[2];
    float complex cross; /* the gain of a 0 times the conjugate of that of a 1 */
};

/* Estimates the gains for each character from the other characters only, so that its own noise does
 * not bias its likelihoods. A character's weight is multiplied by `memory` for each step that it
 * lies further away. */
void gains_estimate(const struct code_words *words, const struct observation *observation,
                    const struct word_sums *sums, float memory, struct gains *gains);

#endif
