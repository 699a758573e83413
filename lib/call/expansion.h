/* The expansion sequence of M.821: specifiers, each followed by its data. */
#ifndef DSC_CALL_EXPANSION_H
#define DSC_CALL_EXPANSION_H

#include "call/call.h"
#include "call/digits.h"

/* An expansion's specifiers and data, without its EOS and ECC. */
void dsc_expansion_write(const struct dsc_call *call, struct dsc_symbols *out);
const char *dsc_expansion_read(struct dsc_call *call, struct dsc_slice symbols);

/* The length of the specifier and data with which these symbols begin. */
size_t dsc_expansion_item_width(struct dsc_slice rest);

/* The characters that a station name may hold, each at its code. Code 10 is unused. */
#define DSC_NAME_ALPHABET "0123456789\nABCDEFGHIJKLMNOPQRSTUVWXYZ.,-/ "

#endif
