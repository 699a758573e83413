/* One field to its symbols and back: what the encoder, the parser and the validator share. */
#ifndef DSC_CALL_FIELDS_H
#define DSC_CALL_FIELDS_H

#include "call/call.h"

enum { DSC_ELEMENT_SYMBOLS = 3, DSC_LONG_ELEMENT_SYMBOLS = 4 };

/* The symbols that a reader is given. */
struct dsc_slice {
    const dsc_symbol *at;
    size_t count;
};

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

/* Decimal numbers, two digits a symbol (Table 2). Reading gives -1 unless all are digits. */
bool dsc_is_digits(int symbol);
void dsc_digits_write(int64_t number, size_t count, struct dsc_symbols *out);
int64_t dsc_digits_read(const dsc_symbol *symbols, size_t count);

void dsc_filler_write(size_t count, struct dsc_symbols *out);
bool dsc_is_filler(const dsc_symbol *symbols, size_t count);

/* The fields that have files of their own. */
void dsc_coordinates_write(const struct dsc_position *position, struct dsc_symbols *out);
const char *dsc_coordinates_read(struct dsc_position *position, const dsc_symbol *symbols);
void dsc_area_field_write(const struct dsc_area *area, struct dsc_symbols *out);
const char *dsc_area_field_read(struct dsc_area *area, const dsc_symbol *symbols);

void dsc_working_write(const struct dsc_call *call, struct dsc_symbols *out);
const char *dsc_working_read(struct dsc_call *call, struct dsc_slice symbols);
void dsc_duration_write(const struct dsc_call *call, struct dsc_symbols *out);
const char *dsc_duration_read(struct dsc_call *call, struct dsc_slice symbols);
bool dsc_working_is_position(const struct dsc_call *call);
bool dsc_working_needs_10_hz(const struct dsc_call *call);

/* The length of the frequency message, or of a duration, with which these symbols begin. */
size_t dsc_working_width(const struct dsc_call *call, struct dsc_slice rest);

/* An expansion's specifiers and data, without its EOS and ECC. */
void dsc_expansion_write(const struct dsc_call *call, struct dsc_symbols *out);
const char *dsc_expansion_read(struct dsc_call *call, struct dsc_slice symbols);

/* The length of the specifier and data with which these symbols begin. */
size_t dsc_expansion_item_width(struct dsc_slice rest);

/* The characters that a station name may hold, each at its code. Code 10 is unused. */
#define DSC_NAME_ALPHABET "0123456789\nABCDEFGHIJKLMNOPQRSTUVWXYZ.,-/ "

enum { DSC_POSITION_MARK = 55 }; /* before a position that stands for frequencies (Table 6) */
enum { DSC_NUMBER_ODD = 105, DSC_NUMBER_EVEN = 106 }; /* 8.3.3.1 */

#endif
