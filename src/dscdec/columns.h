/* A decoded line as keys and values: what JSON and CSV have in common. */
#ifndef DSCDEC_COLUMNS_H
#define DSCDEC_COLUMNS_H

#include "dscdec/decoded_line.h"
#include "text/call_keys.h"

/* JSON puts this before a user's attribute that would pass for a fact about the call. */
#define DISGUISE_PREFIX "attribute_"

/* The keys for a station's name, and for what is left of a damaged MMSI. */
extern const struct party {
    enum dsc_field field;
    const char *name_key;
    const char *digits_key;
} parties[3];

typedef void value_visitor(void *context, const char *key, enum dsc_value_kind kind,
                           const char *value);

/* Every key that has a value, but for the problems, the symbols and the attributes. */
void decoded_visit_values(const struct decoded_line *decoded, value_visitor *visit, void *context);

/* Whether dscdec or dscenc gives this key a meaning, in any of its spellings. */
bool is_reserved_key(const char *key);

#endif
