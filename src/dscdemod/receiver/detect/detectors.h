/*
 * Four soft-output FSK detectors, from noncoherent to coherent. Each gains on the one before while
 * its model holds, and is confidently wrong when it does not. So all are run, and the one with the
 * highest likelihood is believed.
 */
#ifndef DSCDEMOD_DETECT_DETECTORS_H
#define DSCDEMOD_DETECT_DETECTORS_H

#include "dscdemod/receiver/detect/code_words.h"
#include "dscdemod/receiver/detect/outliers.h"

/* Noncoherent, bit by bit: for flutter, or a signal that nothing else explains. It must run first,
 * because it fills in the observation's `spoilage`, which the others use. */
void detect_by_bit(const struct code_words *words, struct observation *observation,
                   struct evidence *evidence);

/* Noncoherent over each run of equal bits: for a transmitter whose phase jumps at keying. */
void detect_by_run(const struct code_words *words, const struct observation *observation,
                   struct tone_frequencies tones, struct evidence *evidence);

/* Noncoherent over each character: for Rayleigh fading. The tones' gains are estimated from the
 * other characters; `memory` is the factor by which their weight falls with each step away. */
void detect_by_character(const struct code_words *words, const struct observation *observation,
                         const struct word_sums *sums, float memory, struct evidence *evidence);

/* Coherent throughout, by BCJR over the phase: for AWGN, as on ground wave and VHF. */
void detect_by_phase(const struct code_words *words, const struct observation *observation,
                     const struct word_sums *sums, struct tone_frequencies tones,
                     struct evidence *evidence);

#endif
