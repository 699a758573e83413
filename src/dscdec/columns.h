/* A decoded line as keys and values: what JSON and CSV have in common. */
#ifndef DSCDEC_COLUMNS_H
#define DSCDEC_COLUMNS_H

#include "dscdec/decoded_line.h"
#include "text/call_keys.h"

typedef void value_visitor(void *context, const char *key, enum dsc_value_kind kind,
                           const char *value);

/* Every key that has a value, but for the problems, the symbols and the attributes. */
void decoded_visit_values(const struct decoded_line *decoded, value_visitor *visit, void *context);

/* Whether dscdec or dscenc gives this key a meaning, in any of its spellings. */
bool is_reserved_key(const char *key);

#endif
