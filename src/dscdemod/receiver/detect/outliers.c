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

void evidence_from(struct evidence *evidence, const struct observation *observation,
                   const struct likelihoods *likelihoods, float scale)
{
    evidence->count = observation->characters;
    for (size_t place = 0; place < evidence->count; place++) {
        const struct spoilage *spoilage = &observation->spoilage[place];
        const float llr_scale = scale * observation->llr_scale[place];
        evidence->fit[place] =
            weigh(likelihoods->at[place], spoilage, llr_scale, evidence->odds[place]);
        evidence->garbled[place] =
            -logf(BAD_PATCH_SHARE + (1 - BAD_PATCH_SHARE) * expf(-llr_scale * spoilage->misfit));
        if (observation->alignment.places > 0)
            evidence_dilute(evidence, place, observation->alignment.trust[place]);
    }
}
