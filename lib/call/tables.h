/* M.493 Tables 4.1 to 4.10.2. A call that either edition -11 or -16 allows has a row. */
#ifndef DSC_CALL_TABLES_H
#define DSC_CALL_TABLES_H

#include "call/call.h"

/* Annex 2. */
enum dsc_class {
    DSC_CLASS_ANY,
    DSC_CLASS_A,
    DSC_CLASS_B,
    DSC_CLASS_D,
    DSC_CLASS_E,
    DSC_CLASS_H,
    DSC_CLASS_M,
    DSC_CLASS_COAST,
    DSC_CLASS_COUNT
};

const char *dsc_class_name(enum dsc_class equipment); /* "A", "coast" */

/* 1 << class for each. */
typedef unsigned dsc_class_set;

enum dsc_edition { DSC_EDITION_EITHER, DSC_EDITION_11, DSC_EDITION_16, DSC_EDITION_COUNT };

const char *dsc_edition_name(enum dsc_edition edition); /* "11" */

enum { DSC_LAYOUT_MAX = 12 };

struct dsc_type_info {
    const char *name;     /* "distress-ack" */
    const char *words;    /* "distress acknowledgement" */
    enum dsc_type answer; /* DSC_TYPE_UNKNOWN when nothing answers it */
    /* What follows the address, up to the EOS; closed by DSC_FIELD_NONE. */
    enum dsc_field fields[DSC_LAYOUT_MAX];
};

const struct dsc_type_info *dsc_type_info(enum dsc_type type);

/* The fields from the address to the one before the EOS. Returns their number. */
size_t dsc_layout(const struct dsc_call *call, enum dsc_field fields[DSC_LAYOUT_MAX]);

bool dsc_layout_has(const struct dsc_call *call, enum dsc_field field);

/* What the frequency or channel message of a row may hold, besides no information. */
enum { DSC_MAY_TUNE = 1, DSC_MAY_LOCATE = 2 };

/* One combination that the standard allows. An empty set is a field that the call does not have;
 * the lowest symbol of the first row that fits is a field's default. */
struct dsc_row {
    const char *table;
    enum dsc_band band; /* DSC_BAND_UNKNOWN for both */
    dsc_code_set format, category, tc1, tc2, nature, comm, eos;
    unsigned working;
    struct {
        const char *senders,
            *receivers;     /* classes by letter; NULL when the edition lacks the row */
        dsc_code_set lacks; /* natures and modes of the row that the edition lacks */
    } in[DSC_EDITION_COUNT];
};

/* The rows of one type. */
const struct dsc_row *dsc_rows(enum dsc_type type, size_t *count);

/* The fields that rows constrain, in the order in which a call is held against them. */
struct dsc_column {
    enum dsc_field field;
    enum dsc_code_list list;
    size_t in_row, in_call; /* offsets of the set and of the symbol */
};

enum { DSC_COLUMN_COUNT = 7 };
extern const struct dsc_column dsc_columns[DSC_COLUMN_COUNT];

/* NULL for a field that is not a single code. */
const struct dsc_column *dsc_column_of(enum dsc_field field);

dsc_code_set dsc_row_set(const struct dsc_row *row, enum dsc_edition edition,
                         const struct dsc_column *column);

/* The field has a value, as against none or "unknown". */
bool dsc_call_holds(const struct dsc_call *call, enum dsc_field field);

dsc_symbol dsc_call_code(const struct dsc_call *call, const struct dsc_column *column);
void dsc_call_set_code(struct dsc_call *call, const struct dsc_column *column, dsc_symbol symbol);

/* Those that work on the band (Annex 2), which may be unknown. A class must receive what either
 * edition asks of it, when neither is named. */
dsc_class_set dsc_row_senders(const struct dsc_row *row, enum dsc_edition edition,
                              enum dsc_band band);
dsc_class_set dsc_row_receivers(const struct dsc_row *row, enum dsc_edition edition,
                                enum dsc_band band);

enum { DSC_ROWS_MAX = 24 }; /* of one type */

/* The rows that a call may still be, as its codes are taken one by one. */
struct dsc_choice {
    enum dsc_edition edition;
    size_t count;
    const struct dsc_row *rows[DSC_ROWS_MAX];
};

/* An unknown band is on every row. */
struct dsc_choice dsc_choose(enum dsc_type type, enum dsc_band band);
struct dsc_choice dsc_choose_in(enum dsc_edition edition, enum dsc_type type, enum dsc_band band);

dsc_code_set dsc_choice_allows(const struct dsc_choice *choice, const struct dsc_column *column);

/* Keeps the rows that have the symbol. False, and nothing changes, when none has. */
bool dsc_choice_narrow(struct dsc_choice *choice, const struct dsc_column *column,
                       dsc_symbol symbol);

#endif
