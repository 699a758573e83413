/* Carries the phase of a phase-continuous transmitter from each character to the others. */
#ifndef DSCDEMOD_DETECT_PHASE_TRELLIS_H
#define DSCDEMOD_DETECT_PHASE_TRELLIS_H

#include "dscdemod/receiver/detect/code_words.h"

/* Steps of 11 degrees, about the spread that one character leaves at the threshold. */
enum { PHASES = 32, WEIGHTS = 4 };

/* How much likelier a guessed symbol is than any other, as a logarithm. */
#define GUESS_LOG_ODDS 6.0F

typedef float by_phase[PHASES];

/* A value for each weight of a character's word, and each phase at which it may begin. */
struct by_state {
    by_phase at[WEIGHTS];
};

static inline size_t weight_of(const struct code_words *words, size_t symbol)
{
    const size_t ones = (size_t)words->ones[symbol];
    return ones - (ones < 6 ? 3 : 4);
}

/* Takes each character's likelihood, summed over the words of each weight. Leaves in its place what
 * all the other characters say, scaled so that its sum over the phases is 1 for the mean word. */
void phase_trellis_run(const struct code_words *words, struct tone_frequencies tones,
                       struct by_state *characters, size_t count);

#endif
