/*
 * Four detectors, for signals whose phase can be trusted for longer and longer. Each gains on the
 * one before when its model holds, and is confidently wrong when it does not; so all are run, and
 * the one whose model explains the signal best is believed.
 */
#ifndef DSCDEMOD_DETECT_DETECTORS_H
#define DSCDEMOD_DETECT_DETECTORS_H

#include "dscdemod/receiver/detect/code_words.h"
#include "dscdemod/receiver/detect/evidence.h"

/* For one bit: flutter, or a signal that nothing else explains. It runs first, because it also
 * tells the others which characters are no code word at all. */
void detect_by_bit(const struct code_words *words, struct observation *observation,
                   struct evidence *evidence);

/* While the tone stays the same: a transmitter whose phase jumps when it is keyed. */
void detect_by_run(const struct code_words *words, const struct observation *observation,
                   struct tone_frequencies tones, struct evidence *evidence);

/* For a character: sky wave. The tones' gains are learnt from the other characters, the more from
 * the nearer; `memory` is the weight that is left after one character. */
void detect_by_character(const struct code_words *words, const struct observation *observation,
                         const struct word_sums *sums, float memory, struct evidence *evidence);

/* Throughout: ground wave and VHF. */
void detect_by_phase(const struct code_words *words, const struct observation *observation,
                     const struct word_sums *sums, struct tone_frequencies tones,
                     struct evidence *evidence);

/* A fifth, from a caller that has more of the signal than the audio holds. It declines by returning
 * false. Its likelihoods are against noise, like the others'. */
struct outside_detector {
    bool (*detect)(void *context, const struct code_words *words,
                   const struct observation *observation, struct tone_frequencies tones,
                   struct evidence *evidence);
    void *context;
};

#endif
