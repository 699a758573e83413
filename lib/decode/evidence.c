#include "decode/evidence.h"

/* The log odds that a squelch has cut off the phasing at any one character. */
#define CUT_LOG_ODDS (-4.0)

#define CONTRADICTING_ODDS 0.002F

void evidence_copy(struct evidence *to, const struct evidence *from)
{
    to->count = from->count;
    memcpy(to->odds, from->odds, from->count * sizeof from->odds[0]);
    memcpy(to->fit, from->fit, sizeof from->fit);
    memcpy(to->garbled, from->garbled, sizeof from->garbled);
}

static void give_unit_mean(float odds[DSC_SYMBOL_COUNT])
{
    float sum = 0;
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        sum += odds[i];
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        odds[i] *= DSC_SYMBOL_COUNT / sum;
}

void evidence_take_root(struct evidence *to, const struct evidence *from)
{
    evidence_copy(to, from);
    for (size_t place = 0; place < to->count; place++) {
        for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
            to->odds[place][i] = sqrtf(to->odds[place][i]);
        give_unit_mean(to->odds[place]);
    }
}

/* The floor keeps a product of many readings within the range of a float. */
void evidence_multiply(struct evidence *evidence, size_t place, const float odds[DSC_SYMBOL_COUNT])
{
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        evidence->odds[place][i] = evidence->odds[place][i] * odds[i] + 1e-7F;
    give_unit_mean(evidence->odds[place]);
}

void evidence_dilute(struct evidence *evidence, size_t place, float trust)
{
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        evidence->odds[place][i] = trust > 0 ? trust * evidence->odds[place][i] + (1 - trust) : 1;
    if (trust == 0)
        evidence->garbled[place] = 0;
}

VECTORISED static float mean_product(const float *a, const float *b)
{
    float sum = 0;
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        sum += a[i] * b[i];
    return sum / DSC_SYMBOL_COUNT;
}

float evidence_agreement(const struct evidence *evidence, size_t one, size_t other)
{
    return mean_product(evidence->odds[one], evidence->odds[other]);
}

size_t evidence_contradiction(const struct evidence *evidence, const struct dsc_frame *frame)
{
    for (size_t place = DSC_CALL_START; place < smaller(frame->count, evidence->count); place++)
        if (evidence->odds[place][frame->at[place]] < CONTRADICTING_ODDS &&
            evidence->garbled[place] < 0)
            return place;
    return READ_CHARACTERS;
}

static double phasing_log_odds(const struct evidence *evidence, size_t place)
{
    const dsc_symbol symbol = dsc_phasing_symbol(place);
    return symbol == DSC_LOST ? 0 : logf(evidence->odds[place][symbol]);
}

double evidence_total_fit(const struct evidence *evidence, size_t first, size_t end)
{
    double total = 0;
    for (size_t place = first; place < smaller(end, evidence->count); place++)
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
