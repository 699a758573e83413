#include "decode/hypotheses.h"

void hypotheses_clear(struct hypotheses *hypotheses)
{
    hypotheses->count = 0;
    hypotheses->log_no_call = NEVER;
}

void hypotheses_add_no_call(struct hypotheses *hypotheses, double log_weight)
{
    hypotheses->log_no_call = log_sum(hypotheses->log_no_call, log_weight);
}

/* They are kept in order, the heaviest first. */
void hypotheses_add(struct hypotheses *hypotheses, double log_weight,
                    const struct decisions *decisions)
{
    struct hypothesis *at = hypotheses->at;
    if (hypotheses->count == HYPOTHESES_MAX) {
        const double lightest = at[HYPOTHESES_MAX - 1].log_weight;
        hypotheses_add_no_call(hypotheses, fmin(lightest, log_weight));
        if (log_weight <= lightest)
            return;
        hypotheses->count--;
    }
    size_t i = hypotheses->count++;
    for (; i > 0 && at[i - 1].log_weight < log_weight; i--)
        at[i] = at[i - 1];
    at[i] = (struct hypothesis){ log_weight, *decisions };
}

void hypotheses_add_all(struct hypotheses *hypotheses, const struct hypotheses *others,
                        double log_factor)
{
    for (size_t i = 0; i < others->count; i++)
        hypotheses_add(hypotheses, others->at[i].log_weight + log_factor, &others->at[i].decisions);
    hypotheses_add_no_call(hypotheses, others->log_no_call + log_factor);
}

double hypotheses_log_weight(const struct hypotheses *hypotheses)
{
    double sum = NEVER;
    for (size_t i = 0; i < hypotheses->count; i++)
        sum = log_sum(sum, hypotheses->at[i].log_weight);
    return sum;
}

static void forget_probabilities(struct decision *decision)
{
    decision->probability = 0;
    memset(decision->certainty, 0, sizeof decision->certainty);
}

/* A hypothesis that prefers another symbol gives this one some probability too. That is not kept,
 * so the sum errs on the low side. */
static void add_probabilities(struct decision *sum, const struct decision *term, double share)
{
    for (size_t i = 0; i < smaller(sum->symbols.count, term->symbols.count); i++)
        if (term->symbols.at[i] == sum->symbols.at[i])
            sum->certainty[i] += (float)share * term->certainty[i];
    if (dsc_symbols_equal(&sum->symbols, &term->symbols))
        sum->probability += share * term->probability;
}

void hypotheses_decide(const struct hypotheses *hypotheses, struct decisions *decisions)
{
    const double log_total = log_sum(hypotheses_log_weight(hypotheses), hypotheses->log_no_call);
    *decisions = hypotheses->at[0].decisions;
    forget_probabilities(&decisions->call);
    forget_probabilities(&decisions->expansion);
    for (size_t i = 0; i < hypotheses->count; i++) {
        const struct decisions *term = &hypotheses->at[i].decisions;
        const double share = share_of(hypotheses->at[i].log_weight, log_total);
        add_probabilities(&decisions->call, &term->call, share);
        if (decisions->expanded && term->expanded)
            add_probabilities(&decisions->expansion, &term->expansion, share);
    }
}
