#include "link/sequence.h"

#include <string.h>

bool dsc_symbols_append(struct dsc_symbols *symbols, dsc_symbol symbol)
{
    if (symbols->count == DSC_SYMBOLS_MAX)
        return false;
    symbols->at[symbols->count++] = symbol;
    return true;
}

bool dsc_symbols_equal(const struct dsc_symbols *a, const struct dsc_symbols *b)
{
    return a->count == b->count && memcmp(a->at, b->at, a->count * sizeof a->at[0]) == 0;
}

bool dsc_is_eos(dsc_symbol symbol)
{
    return symbol == DSC_EOS_RQ || symbol == DSC_EOS_BQ || symbol == DSC_EOS_END;
}

dsc_symbol dsc_ecc(const dsc_symbol *symbols, size_t count)
{
    int parity = 0;
    for (size_t i = 0; i < count; i++) {
        if (symbols[i] == DSC_LOST)
            return DSC_LOST;
        parity ^= symbols[i];
    }
    return (dsc_symbol)parity;
}

static bool closes(const dsc_symbol *symbols, size_t count)
{
    return count >= 3 && dsc_is_eos(symbols[count - 2]) && dsc_ecc(symbols, count) == 0;
}

bool dsc_call_intact(const struct dsc_symbols *call)
{
    return call->count >= 2 && call->at[0] == call->at[1] && closes(call->at + 1, call->count - 1);
}

bool dsc_expansion_intact(const struct dsc_symbols *expansion)
{
    return closes(expansion->at, expansion->count);
}
