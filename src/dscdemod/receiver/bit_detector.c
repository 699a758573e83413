/* Each bit is a tone of its own Rayleigh-distributed amplitude, so only its power counts. */
#include "dscdemod/receiver/detectors.h"

VECTORISED static void sum_words(const struct words *words, const struct bit *bits,
                                 const float gain[2], const float cost[2],
                                 float *restrict log_likelihood)
{
    memset(log_likelihood, 0, DSC_SYMBOL_COUNT * sizeof *log_likelihood);
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
        const float zero = gain[0] * power_of(bits[bit].tone[0]) - cost[0];
        const float one = gain[1] * power_of(bits[bit].tone[1]) - cost[1];
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
            log_likelihood[symbol] += zero + words->bit[bit][symbol] * (one - zero);
    }
}

void detect_by_bit(const struct words *words, const struct observation *observation,
                   struct evidence *evidence)
{
    float gain[2];
    float cost[2];
    for (size_t value = 0; value < 2; value++) {
        const float ratio = observation->levels.signal[value] / observation->levels.noise;
        gain[value] = ratio / (1 + ratio) / observation->levels.noise;
        cost[value] = log1pf(ratio);
    }
    evidence->count = observation->characters;
    for (size_t place = 0; place < evidence->count; place++) {
        float log_likelihood[DSC_SYMBOL_COUNT];
        sum_words(words, observation->bits + place * DSC_CHARACTER_BITS, gain, cost,
                  log_likelihood);
        evidence_set(evidence, place, observation->trust[place], log_likelihood);
    }
}
