/* Each run of equal bits is a steady tone of unknown phase, which gives a Rice likelihood. */
#include "dscdemod/receiver/detectors.h"

/* By the first and the last bit of the run. */
typedef float run_table[DSC_CHARACTER_BITS][DSC_CHARACTER_BITS];

/* log I0(x), to within 0.03. */
static float log_bessel_i0(float x)
{
    if (x < 1.6F)
        return x * x * (0.25F - x * x * 0.0125F);
    return x - 0.5F * quick_log((float)TURN * x) + 0.15F / x;
}

static void score_runs(const struct bit *bits, size_t value, const struct levels *levels,
                       float complex turn, run_table scores)
{
    const float ratio = levels->signal[value] / levels->noise;
    const float gain = 2 * sqrtf(levels->signal[value]) / levels->noise;
    for (size_t first = 0; first < DSC_CHARACTER_BITS; first++) {
        float complex sum = 0;
        for (size_t last = first; last < DSC_CHARACTER_BITS; last++) {
            sum = sum * turn + bits[last].tone[value];
            scores[first][last] =
                log_bessel_i0(gain * magnitude_of(sum)) - ratio * (float)(last - first + 1);
        }
    }
}

void detect_by_run(const struct words *words, const struct observation *observation,
                   struct tuning tuning, struct evidence *evidence)
{
    const float complex turn[2] = { (float complex)phasor(tuning.radians[0]),
                                    (float complex)phasor(tuning.radians[1]) };
    evidence->count = observation->characters;
    for (size_t place = 0; place < evidence->count; place++) {
        run_table scores[2];
        for (size_t value = 0; value < 2; value++)
            score_runs(observation->bits + place * DSC_CHARACTER_BITS, value, &observation->levels,
                       turn[value], scores[value]);

        float log_likelihood[DSC_SYMBOL_COUNT] = { 0 };
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
            for (size_t i = 0; i < words->run_count[symbol]; i++) {
                const struct run *run = &words->runs[symbol][i];
                log_likelihood[symbol] += scores[run->value][run->first][run->last];
            }
        evidence_set(evidence, observation, place, log_likelihood);
    }
}
