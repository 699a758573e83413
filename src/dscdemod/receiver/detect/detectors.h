/* Three soft-output FSK detectors. The first suits any signal. Each of the others gains on it while
 * its own model holds, and is confidently wrong when that does not. */
#ifndef DSCDEMOD_DETECT_DETECTORS_H
#define DSCDEMOD_DETECT_DETECTORS_H

#include "dscdemod/receiver/detect/code_words.h"
#include "dscdemod/receiver/detect/outliers.h"
#include "dscdemod/receiver/estimate/path_estimate.h"

/* Working space. */
struct word_replicas {
    struct replicas groups[DSC_SYMBOL_COUNT / LANES];
};

/* For any path with delay and Doppler spread, from a steady one to the worst of ITU-R F.1487. */
void detect_by_path(const struct path_fit *fit, const struct observation *observation,
                    struct word_replicas *words, struct likelihoods *likelihoods);

/* Noncoherent over each run of equal bits: for a transmitter whose phase jumps at keying. */
void detect_by_run(const struct code_words *words, const struct observation *observation,
                   struct tone_frequencies tones, struct likelihoods *likelihoods);

/* Coherent throughout, by BCJR over the phase: for AWGN, as on ground wave and VHF. */
void detect_by_phase(const struct code_words *words, const struct observation *observation,
                     const struct word_sums *sums, struct tone_frequencies tones,
                     struct likelihoods *likelihoods);

#endif
