/* Each run of equal bits is a steady tone of unknown phase, which gives a Rice likelihood. */
#include "dscdemod/receiver/detect/detectors.h"

/* log I0(x), to within 0.03. */
static inline float log_bessel_i0(float x)
{
    const float small = x * x * (0.25F - x * x * 0.0125F);
    const float large = x - 0.5F * fast_log((float)TURN * x) + 0.15F / (x + TINY);
    return x < 1.6F ? small : large;
}

VECTORISED static void score_runs(const struct bit *bits, size_t value, const struct levels *levels,
                                  float complex turn, float present, float *restrict scores)
{
    float power[TONE_RUNS];
    float length[TONE_RUNS];
    for (size_t first = 0; first < DSC_CHARACTER_BITS; first++) {
        float complex sum = 0;
        for (size_t last = first; last < DSC_CHARACTER_BITS; last++) {
            sum = sum * turn + bits[last].tone[value];
            power[run_number(0, first, last)] = power_of(sum);
            length[run_number(0, first, last)] = (float)(last - first + 1);
        }
    }
    const float ratio = present * levels->signal[value] / levels->true_noise;
    const float gain = 2 * sqrtf(levels->signal[value]) / levels->true_noise;
    for (size_t run = 0; run < TONE_RUNS; run++)
        scores[run] = log_bessel_i0(gain * sqrtf(power[run])) - ratio * length[run];
}

void detect_by_run(const struct code_words *words, const struct observation *observation,
                   struct tone_frequencies tones, struct likelihoods *likelihoods)
{
    const float complex turn[2] = { (float complex)phasor(tones.radians[0]),
                                    (float complex)phasor(tones.radians[1]) };
    for (size_t place = 0; place < observation->characters; place++) {
        float scores[NO_RUN + 1];
        scores[NO_RUN] = 0;
        for (size_t value = 0; value < 2; value++)
            score_runs(observation->bits + place * DSC_CHARACTER_BITS, value, &observation->levels,
                       turn[value], observation->present[place], scores + value * TONE_RUNS);

        float *log_likelihood = memset(likelihoods->at[place], 0, sizeof likelihoods->at[place]);
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
            for (size_t i = 0; i < DSC_CHARACTER_BITS; i++)
                log_likelihood[symbol] += scores[words->runs[symbol][i]];
    }
}
