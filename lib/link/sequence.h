/* A call as symbols: what one symbol line holds. */
#ifndef DSC_LINK_SEQUENCE_H
#define DSC_LINK_SEQUENCE_H

#include "base/count.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* 0-99 are two digits and 100-127 are commands (M.493 1.5.1); or DSC_LOST. */
typedef int16_t dsc_symbol;

enum {
    DSC_LOST = -1,
    DSC_SYMBOL_COUNT = 128,
    DSC_FIRST_COMMAND = 100,
    DSC_NO_INFORMATION = 126,

    /* M.493 9 */
    DSC_EOS_RQ = 117,
    DSC_EOS_BQ = 122,
    DSC_EOS_END = 127,

    /* The longest call of the tables has 34 symbols; all seven expansions together have 46. */
    DSC_SYMBOLS_MAX = 64,
};

struct dsc_symbols {
    size_t count;
    dsc_symbol at[DSC_SYMBOLS_MAX];
};

struct dsc_sequence {
    struct dsc_symbols call;      /* the format specifier twice, the fields, EOS, ECC */
    struct dsc_symbols expansion; /* M.821 specifiers and data, EOS, ECC; empty when none */
};

/* False, and nothing changes, when there is no room. */
bool dsc_symbols_append(struct dsc_symbols *symbols, dsc_symbol symbol);

bool dsc_symbols_equal(const struct dsc_symbols *a, const struct dsc_symbols *b);

bool dsc_is_eos(dsc_symbol symbol);

/* The error-check character of these symbols (M.493 10.2), or DSC_LOST if one of them is. */
dsc_symbol dsc_ecc(const dsc_symbol *symbols, size_t count);

/* Nothing is lost, the format specifiers agree, and it ends in an EOS and a matching ECC. */
bool dsc_call_intact(const struct dsc_symbols *call);

/* Nothing is lost, and it ends in an EOS and a matching ECC. */
bool dsc_expansion_intact(const struct dsc_symbols *expansion);

#endif
