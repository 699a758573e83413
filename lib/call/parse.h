/* From symbols to a call. Nothing is refused: whatever can be read is read. */
#ifndef DSC_CALL_PARSE_H
#define DSC_CALL_PARSE_H

#include "call/problems.h"

enum dsc_status {
    DSC_STATUS_OK,
    DSC_STATUS_IRREGULAR, /* arrived intact, breaks a rule */
    DSC_STATUS_DAMAGED,   /* a lost symbol or a bad ECC */
};

const char *dsc_status_name(enum dsc_status status);

/* A run of symbols that belongs to one field. */
struct dsc_span {
    enum dsc_field field;
    dsc_symbol specifier; /* of a DSC_FIELD_EXPANSION, whose first symbol it is; else 0 */
    uint8_t start, count;
};

enum { DSC_SPANS_MAX = 16 };

/* In order, and covering every symbol. */
struct dsc_spans {
    size_t count;
    struct dsc_span at[DSC_SPANS_MAX];
};

struct dsc_parsed {
    struct dsc_call call;         /* a field with a lost symbol is absent from it */
    enum dsc_status status;       /* of the call alone: a broken expansion never spoils it */
    struct dsc_problems problems; /* none when the status is ok */
    struct dsc_spans spans;       /* of sequence.call */

    enum dsc_status expansion_status; /* ok when there is none; a damaged one is not read */
    const char *expansion_problem;    /* NULL when it is ok */
    struct dsc_spans expansion_spans; /* of sequence.expansion */
};

/* The band may be unknown, and then stays so in the call. */
void dsc_parse(const struct dsc_sequence *sequence, enum dsc_band band, struct dsc_parsed *parsed);

/* NULL when the call has no such field. */
const struct dsc_span *dsc_span_of(const struct dsc_spans *spans, enum dsc_field field);

/* Two characters a symbol, "??" where it is lost or is not digits: what is left of a damaged MMSI
 * or position. `digits` holds 2 * span->count + 1 characters. */
void dsc_span_digits(const struct dsc_symbols *symbols, const struct dsc_span *span, char *digits);

#endif
