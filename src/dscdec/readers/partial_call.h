/* A call from a form that does not carry all of its symbols. The fields that it does carry are laid
 * out as on the air, with stand-ins for the rest, so that the one parser and the one set of rules
 * serve every form. */
#ifndef DSCDEC_READERS_PARTIAL_CALL_H
#define DSCDEC_READERS_PARTIAL_CALL_H

#include "dscdec/decoded_line.h"

/* Zeroed, it has no field. The format specifier is held once, and an expansion without its EOS. */
struct partial_call {
    struct dsc_symbols of[DSC_FIELD_COUNT];
    struct omissions omitted; /* a field that is empty is added; one named here is a stand-in */
};

/* DSC_LOST for a field that has no symbol, or a lost one. */
dsc_symbol partial_code(const struct partial_call *call, enum dsc_field field);

void partial_set_code(struct partial_call *call, enum dsc_field field, dsc_symbol symbol);

/* The same, for a code that only decides the type of the call, and is not to be shown. */
void partial_assume_code(struct partial_call *call, enum dsc_field field, dsc_symbol symbol);

/* Appends a symbol for each two digits; `~` or `?` is a lost digit. False for any other character,
 * an odd count, or too many. */
bool partial_add_digits(struct partial_call *call, enum dsc_field field, const char *digits);

/* Nine such digits, or ten. */
bool partial_set_identity(struct partial_call *call, enum dsc_field field, const char *digits);

/* Adds "no information" to a single frequency or channel, where the call takes two (8.3.2). */
void partial_pad_elements(struct partial_call *call);

/* Whether its format, category and first telecommand call for the distress information (8.1). */
bool partial_is_distress(const struct partial_call *call);

/* Sets the symbols and the omissions of `decoded`. */
void partial_assemble(const struct partial_call *call, struct decoded_line *decoded);

#endif
