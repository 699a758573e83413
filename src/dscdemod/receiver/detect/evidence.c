/*
 * Any model is wrong now and then, and a detector that ignores this lets one spoiled character
 * outvote all the rest. So each likelihood is a mixture: the character may also be an outlier (any
 * other symbol), ten bits that fail the check, or an erasure (noise alone).
 */
#include "dscdemod/receiver/detect/evidence.h"

#include "dscdemod/receiver/search/correlator.h"

#define SPOILED_SHARE 1e-3F
#define MISSING_SHARE 5e-3F

/* In a bad patch of an unbroken call, this share of the characters may be spoiled. */
#define BAD_PATCH_SHARE 0.25F

/* The log odds that a squelch has cut off the phasing at any one character. */
#define CUT_LOG_ODDS (-4.0)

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

void evidence_copy(struct evidence *to, const struct evidence *from)
{
    to->count = from->count;
    memcpy(to->odds, from->odds, from->count * sizeof from->odds[0]);
    memcpy(to->fit, from->fit, sizeof from->fit);
    memcpy(to->garbled, from->garbled, sizeof from->garbled);
}

void evidence_dilute(struct evidence *evidence, size_t place, float trust)
{
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        evidence->odds[place][i] = trust > 0 ? trust * evidence->odds[place][i] + (1 - trust) : 1;
    if (trust == 0)
        evidence->garbled[place] = 0;
}

static double phasing_log_odds(const struct evidence *evidence, size_t place)
{
    const dsc_symbol symbol = dsc_phasing_symbol(place);
    return symbol == DSC_LOST ? 0 : logf(evidence->odds[place][symbol]);
}

double evidence_total_fit(const struct evidence *evidence, const struct track *track, size_t count)
{
    double total = 0;
    for (size_t place = track->first_character; place < smaller(count, evidence->count); place++)
        total += evidence->fit[place] + phasing_log_odds(evidence, place);
    return total;
}

double evidence_of_phasing(const struct evidence *evidence)
{
    double from_here = 0;
    double fit = 0;
    double best = 0;
    for (size_t place = smaller(PHASING_CHARACTERS, evidence->count); place-- > 0;) {
        from_here += phasing_log_odds(evidence, place);
        fit += evidence->fit[place];
        best = fmax(best, from_here + fmin(0, fit) + (place > 0 ? CUT_LOG_ODDS : 0));
    }
    return best;
}
