/*
 * Any model is wrong now and then, and a detector that ignores this lets one spoiled character
 * outvote all the rest. So each likelihood is a mixture: the character may also be an outlier (any
 * other symbol), ten bits that fail the check, or an erasure (noise alone).
 */
#include "dscdemod/receiver/detect/outliers.h"

#define SPOILED_SHARE 1e-3F
#define MISSING_SHARE 5e-3F

/* In a bad patch of an unbroken call, this share of the characters may be spoiled. */
#define BAD_PATCH_SHARE 0.25F

VECTORISED static float weigh(const float *restrict log_likelihood, const struct spoilage *spoilage,
                              float llr_scale, float *restrict odds)
{
    float top = 0;
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        top = fmaxf(top, log_likelihood[i]);
    float mean = 0;
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++) {
        odds[i] = fast_exp(llr_scale * (log_likelihood[i] - top));
        mean += odds[i] / DSC_SYMBOL_COUNT;
    }
    const float spoiled = SPOILED_SHARE * mean / fast_exp(-llr_scale * spoilage->misfit);
    const float anything = SPOILED_SHARE * mean + MISSING_SHARE * fast_exp(-llr_scale * top);
    const float total = mean + spoiled + anything;
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        odds[i] = (odds[i] + spoiled * spoilage->odds[i] + anything) / total;
    return top + logf(total);
}

void evidence_set(struct evidence *evidence, const struct observation *observation, size_t place,
                  const float log_likelihood[DSC_SYMBOL_COUNT])
{
    evidence->fit[place] = weigh(log_likelihood, &observation->spoilage[place],
                                 observation->llr_scale[place], evidence->odds[place]);
    const float misfit = observation->llr_scale[place] * observation->spoilage[place].misfit;
    evidence->garbled[place] = -logf(BAD_PATCH_SHARE + (1 - BAD_PATCH_SHARE) * expf(-misfit));
    if (observation->alignment.join_count > 0)
        evidence_dilute(evidence, place, observation->alignment.trust[place]);
}
