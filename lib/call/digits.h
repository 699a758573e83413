/* What the fields are made of: decimal digits, and "no information". */
#ifndef DSC_CALL_DIGITS_H
#define DSC_CALL_DIGITS_H

#include "link/sequence.h"

/* The symbols that a reader is given. */
struct dsc_slice {
    const dsc_symbol *at;
    size_t count;
};

/* Decimal numbers, two digits a symbol (Table 2). Reading gives -1 unless all are digits. */
bool dsc_is_digits(int symbol);
void dsc_digits_write(int64_t number, size_t count, struct dsc_symbols *out);
int64_t dsc_digits_read(const dsc_symbol *symbols, size_t count);

void dsc_filler_write(size_t count, struct dsc_symbols *out);
bool dsc_is_filler(const dsc_symbol *symbols, size_t count);

/* What opens a telephone number: whether it has an odd or an even count of digits (8.3.3.1). */
enum { DSC_NUMBER_ODD = 105, DSC_NUMBER_EVEN = 106 };

#endif
