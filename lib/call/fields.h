/* One field to its symbols and back: what the encoder, the parser and the validator share. */
#ifndef DSC_CALL_FIELDS_H
#define DSC_CALL_FIELDS_H

#include "call/call.h"
#include "call/digits.h"

/* 0 for a field whose length varies. */
size_t dsc_field_width(enum dsc_field field);

/* Appends the standard form of the field, which for some is nothing. */
void dsc_field_write(const struct dsc_call *call, enum dsc_field field, struct dsc_symbols *out);

/* Replaces the field's members with what can be read. Returns NULL or the rule that is broken. */
const char *dsc_field_read(struct dsc_call *call, enum dsc_field field, struct dsc_slice symbols);

/* What is sent for the field: its raw symbols while they agree with the members, or else its
 * standard form. Returns NULL or the rule that the raw symbols break. */
const char *dsc_field_symbols(const struct dsc_call *call, enum dsc_field field,
                              struct dsc_symbols *symbols);

#endif
