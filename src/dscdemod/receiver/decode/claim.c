#include "dscdemod/receiver/decode/claim.h"

/* Most claims are far surer than the least that is allowed, so even where the signal is weakest
 * fewer than one in a thousand is wrong. tests/bench measures it. */
#define SURE_SEQUENCE 0.998
#define SURE_SYMBOL 0.995F

/* Noise, or characters in no order, reach these odds with a chance of e^-20 at most. */
#define STRUCTURE_LOG_ODDS 20.0

bool verdict_is_sure(const struct verdict *verdict)
{
    return verdict->probability >= SURE_SEQUENCE && verdict->log_odds >= STRUCTURE_LOG_ODDS;
}

struct dsc_symbols verdict_symbols(const struct verdict *verdict, float certainty)
{
    struct dsc_symbols symbols = verdict->symbols;
    for (size_t i = 0; i < symbols.count; i++)
        if (verdict->certainty[i] < certainty)
            symbols.at[i] = DSC_LOST;
    return symbols;
}

/* Half must be different, since any signal that repeats itself has two copies that agree. */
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

bool verdict_contradicts(const struct verdict *other, const struct dsc_symbols *symbols)
{
    for (size_t i = 0; i < smaller(other->symbols.count, symbols->count); i++)
        if (other->certainty[i] >= 0.9999F && other->symbols.at[i] != symbols->at[i])
            return true;
    return false;
}
