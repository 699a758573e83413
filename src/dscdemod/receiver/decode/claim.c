#include "dscdemod/receiver/decode/claim.h"

#define SURE_SYMBOL 0.995F

/* Noise, or characters in no order, reach these odds with a chance of e^-20 at most. */
#define STRUCTURE_LOG_ODDS 20.0

/* Between the prior of the rarest length in the tables and that of any other. */
#define RARE_LENGTH_CHANCE 1e-3

/* Then nothing but one lucky character says that the sequence ends where it does. */
static bool has_unfounded_end(const struct verdict *verdict)
{
    return verdict_has_odd_length(verdict) &&
           (verdict->inferred >> (verdict->symbols.count - 2) & 1) != 0;
}

bool verdict_is_sure(const struct verdict *verdict)
{
    return verdict->probability >= SURE_SEQUENCE && verdict->log_odds >= STRUCTURE_LOG_ODDS &&
           !has_unfounded_end(verdict);
}

bool verdict_has_right_ecc(const struct verdict *verdict)
{
    /* A call's format specifier is sent twice, and counts once. */
    const size_t spare = verdict->start == DSC_CALL_START ? 1 : 0;
    return dsc_ecc(verdict->symbols.at + spare, verdict->symbols.count - spare) == 0;
}

bool verdict_has_odd_length(const struct verdict *verdict)
{
    return verdict->length_chance < RARE_LENGTH_CHANCE;
}

struct dsc_symbols verdict_symbols(const struct verdict *verdict, float certainty)
{
    struct dsc_symbols symbols = verdict->symbols;
    for (size_t i = 0; i < symbols.count; i++)
        if (verdict->certainty[i] < certainty)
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

struct dsc_symbols verdict_claim(const struct verdict *verdict, size_t useful_symbols)
{
    if (verdict_is_sure(verdict))
        return verdict->symbols;
    struct dsc_symbols symbols = verdict_symbols(verdict, SURE_SYMBOL);
    size_t weakest = 0;
    for (size_t i = 0; i < symbols.count; i++)
        if (verdict->certainty[i] <= verdict->certainty[weakest])
            weakest = i;
    symbols.at[weakest] = DSC_LOST;

    if (!is_useful(&symbols, useful_symbols) || verdict->log_odds < STRUCTURE_LOG_ODDS)
        symbols.count = 0;
    return symbols;
}

uint64_t verdict_inferred(const struct verdict *verdict, const struct dsc_symbols *claimed)
{
    uint64_t shown = 0;
    for (size_t i = 0; i < claimed->count; i++)
        if (claimed->at[i] != DSC_LOST)
            shown |= UINT64_C(1) << i;
    return verdict->inferred & shown;
}

bool verdict_contradicts(const struct verdict *other, const struct dsc_symbols *symbols)
{
    for (size_t i = 0; i < smaller(other->symbols.count, symbols->count); i++)
        if (other->certainty[i] >= 0.9999F && other->symbols.at[i] != symbols->at[i])
            return true;
    return false;
}

bool verdicts_agree(const struct verdicts *one, const struct verdicts *other)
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

void verdict_count_copies_once(struct verdict *verdict)
{
    verdict->probability = with_half_log_odds(verdict->probability);
    for (size_t i = 0; i < verdict->symbols.count; i++)
        verdict->certainty[i] = (float)with_half_log_odds(verdict->certainty[i]);
}

void verdict_temper(struct verdict *verdict, const struct verdict *other, double share)
{
    for (size_t i = 0; i < verdict->symbols.count; i++) {
        const bool same =
            i < other->symbols.count && other->symbols.at[i] == verdict->symbols.at[i];
        verdict->certainty[i] =
            (float)((1 - share) * verdict->certainty[i] + (same ? share * other->certainty[i] : 0));
    }
    const bool same = dsc_symbols_equal(&verdict->symbols, &other->symbols);
    verdict->probability =
        (1 - share) * verdict->probability + (same ? share * other->probability : 0);
}
