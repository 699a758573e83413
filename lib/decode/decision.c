#include "decode/decision.h"

#define SURE_SYMBOL 0.995F

/* Noise, or characters in no order, reach these odds with a chance of e^-20 at most. */
#define STRUCTURE_LOG_ODDS 20.0

/* Between the prior of the rarest length in the tables and that of any other. */
#define RARE_LENGTH_CHANCE 1e-3

/* Then nothing but one lucky character says that the sequence ends where it does. */
static bool has_unfounded_end(const struct decision *decision)
{
    return decision_has_odd_length(decision) &&
           (decision->inferred >> (decision->symbols.count - 2) & 1) != 0;
}

bool decision_is_sure(const struct decision *decision)
{
    return decision->probability >= SURE_SEQUENCE && decision->log_odds >= STRUCTURE_LOG_ODDS &&
           !has_unfounded_end(decision);
}

bool decision_has_right_ecc(const struct decision *decision)
{
    /* A call's format specifier is sent twice, and counts once. */
    const size_t spare = decision->start == DSC_CALL_START ? 1 : 0;
    return dsc_ecc(decision->symbols.at + spare, decision->symbols.count - spare) == 0;
}

bool decision_has_odd_length(const struct decision *decision)
{
    return decision->length_chance < RARE_LENGTH_CHANCE;
}

struct dsc_symbols decision_symbols(const struct decision *decision, float certainty)
{
    struct dsc_symbols symbols = decision->symbols;
    for (size_t i = 0; i < symbols.count; i++)
        if (decision->certainty[i] < certainty)
            symbols.at[i] = DSC_LOST;
    return symbols;
}

/* There must be enough symbols, and half that many different ones: any signal that repeats itself
 * has copies that agree. */
static bool is_useful(const struct dsc_symbols *symbols, size_t useful_symbols)
{
    bool seen[DSC_SYMBOL_COUNT] = { false };
    size_t shown = 0;
    size_t different = 0;
    for (size_t i = 0; i < symbols->count; i++) {
        const dsc_symbol symbol = symbols->at[i];
        if (symbol == DSC_LOST || symbol == DSC_NO_INFORMATION)
            continue;
        shown++;
        different += !seen[symbol];
        seen[symbol] = true;
    }
    return shown >= useful_symbols && 2 * different >= useful_symbols;
}

struct dsc_symbols decision_claim(const struct decision *decision, size_t useful_symbols)
{
    if (decision_is_sure(decision))
        return decision->symbols;
    struct dsc_symbols symbols = decision_symbols(decision, SURE_SYMBOL);
    size_t weakest = 0;
    for (size_t i = 0; i < symbols.count; i++)
        if (decision->certainty[i] <= decision->certainty[weakest])
            weakest = i;
    symbols.at[weakest] = DSC_LOST;

    if (!is_useful(&symbols, useful_symbols) || decision->log_odds < STRUCTURE_LOG_ODDS)
        symbols.count = 0;
    return symbols;
}

uint64_t decision_inferred(const struct decision *decision, const struct dsc_symbols *claimed)
{
    uint64_t shown = 0;
    for (size_t i = 0; i < claimed->count; i++)
        if (claimed->at[i] != DSC_LOST)
            shown |= UINT64_C(1) << i;
    return decision->inferred & shown;
}

bool decision_contradicts(const struct decision *other, const struct dsc_symbols *symbols)
{
    for (size_t i = 0; i < smaller(other->symbols.count, symbols->count); i++)
        if (other->certainty[i] >= 0.9999F && other->symbols.at[i] != symbols->at[i])
            return true;
    return false;
}

bool decisions_agree(const struct decisions *one, const struct decisions *other)
{
    return dsc_symbols_equal(&one->call.symbols, &other->call.symbols) &&
           one->expanded == other->expanded &&
           (!one->expanded ||
            dsc_symbols_equal(&one->expansion.symbols, &other->expansion.symbols));
}

static double with_half_log_odds(double probability)
{
    const double odds_against = sqrt(fmax(0, 1 - probability) / fmax(probability, TINY));
    return fmin(probability, 1 / (1 + odds_against));
}

void decision_count_copies_once(struct decision *decision)
{
    decision->probability = with_half_log_odds(decision->probability);
    for (size_t i = 0; i < decision->symbols.count; i++)
        decision->certainty[i] = (float)with_half_log_odds(decision->certainty[i]);
}

void decision_temper(struct decision *decision, const struct decision *other, double share)
{
    for (size_t i = 0; i < decision->symbols.count; i++) {
        const bool same =
            i < other->symbols.count && other->symbols.at[i] == decision->symbols.at[i];
        decision->certainty[i] = (float)((1 - share) * decision->certainty[i] +
                                         (same ? share * other->certainty[i] : 0));
    }
    const bool same = dsc_symbols_equal(&decision->symbols, &other->symbols);
    decision->probability =
        (1 - share) * decision->probability + (same ? share * other->probability : 0);
}
