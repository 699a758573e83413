#include "decode/decision.h"

#define SURE_SYMBOL 0.995F

/* Between the prior of the rarest length in the tables and that of any other. */
#define RARE_LENGTH_CHANCE 1e-3

bool decision_is_sure(const struct decision *decision)
{
    return decision->probability >= SURE_SEQUENCE;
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

    if (!is_useful(&symbols, useful_symbols))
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

double decisions_log_odds(const struct decisions *decisions)
{
    return decisions->call.log_odds + (decisions->expanded ? decisions->expansion.log_odds : 0);
}

void decisions_frame(const struct decisions *decisions, float certainty, struct dsc_frame *frame)
{
    struct dsc_sequence sequence = { .call = decision_symbols(&decisions->call, certainty) };
    if (decisions->expanded && decisions->expansion.ended > PERHAPS_ENDED)
        sequence.expansion = decision_symbols(&decisions->expansion, certainty);
    dsc_frame_build(&sequence, frame);
}
