/*
 * The two tones' complex gains are taken to be steady for a character, and jointly Gaussian with
 * covariance K (Rayleigh fading). With z a word's two matched-filter outputs and D its counts of
 * each bit, integrating the gains out leaves the log-likelihood
 *
 *     z' K (1 + D K)^-1 z - log det (1 + D K)
 *
 * This relies on whichever tone a selective fade has spared, and combines the two coherently when
 * their gains are correlated.
 */
#include "dscdemod/receiver/detect/detectors.h"

#include "dscdemod/receiver/detect/gains.h"

VECTORISED static void score_words(const struct code_words *words, const struct word_sums *sums,
                                   struct gains k, float *restrict log_likelihood)
{
    const float det_k = k.power[0] * k.power[1] - power_of(k.cross);
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        const float zeros = word_bits(words, 0, symbol);
        const float ones = word_bits(words, 1, symbol);
        const float complex high = word_sum(sums, 0, symbol);
        const float complex low = word_sum(sums, 1, symbol);
        const float det = 1 + zeros * k.power[0] + ones * k.power[1] + zeros * ones * det_k;
        const float form = (k.power[0] + ones * det_k) * power_of(high) +
                           (k.power[1] + zeros * det_k) * power_of(low) +
                           2 * crealf(conjf(high) * k.cross * low);
        log_likelihood[symbol] = form / det - fast_log(det);
    }
}

void detect_by_character(const struct code_words *words, const struct observation *observation,
                         const struct word_sums *sums, float memory, struct evidence *evidence)
{
    struct gains gains[READ_CHARACTERS];
    gains_estimate(words, observation, sums, memory, gains);
    evidence->count = observation->characters;
    for (size_t place = 0; place < evidence->count; place++) {
        float log_likelihood[DSC_SYMBOL_COUNT];
        score_words(words, &sums[place], gains[place], log_likelihood);
        evidence_set(evidence, observation, place, log_likelihood);
    }
}
