/* All that is known about one line of input: worked out once, then filtered and rendered. */
#ifndef DSCDEC_DECODED_LINE_H
#define DSCDEC_DECODED_LINE_H

#include "call/parse.h"
#include "call/tables.h"
#include "dscdec/names/names.h"
#include "text/inferred.h"
#include "text/symbol_line.h"

/* The `type` of a radiotelephone alarm signal, which is not a call. */
#define ALARM_SIGNAL_TYPE "alarm"

enum alarm_verdict { ALARM_NOT_JUDGED, ALARM_SILENT, ALARM_SOUNDS };

/* What the form of the input leaves out. Zeroed, as for symbols, it leaves out nothing. */
struct omissions {
    uint32_t fields;   /* 1 << field for each that the call has and the form does not carry */
    bool check_failed; /* the form says that the error check failed */
    struct dsc_quantity logged_ecc; /* which cannot be checked without all the symbols */
};

struct decoded_line {
    /* Where there are omissions, the symbols hold stand-ins for them, and are not to be shown. */
    struct dsc_symbol_line line;
    struct omissions omitted; /* such a field is absent from `parsed`, and has no span */
    struct dsc_parsed parsed; /* an empty call, with status ok, for an alarm signal */
    struct dsc_inferred inferred;
    const struct names *names;
    const char *logged_name[DSC_FIELD_CASUALTY + 1]; /* of a station, by its field; or NULL */
    struct dsc_measure range_nm;                     /* from the own position to the call's */
    struct dsc_measure bearing_deg;
    enum alarm_verdict alarm;
    bool is_wanted; /* it passes the filters, leaving aside --since, --until and --dedupe */
    bool is_future; /* its time has not come yet, even allowing for a clock that is a little fast */
};

/* Clears all but `parsed`, which is large, and which decoded_parse() fills. */
void decoded_init(struct decoded_line *decoded);

/* Fills in `parsed` from `line`, holding the call against what that edition lets `equipment` send.
 */
void decoded_parse(struct decoded_line *decoded, enum dsc_edition edition,
                   enum dsc_class equipment);

void decoded_locate(struct decoded_line *decoded, const struct dsc_position *own);

/* False for a field that was sent, but that the form of the input left out: it is neither lost nor
 * unknown. An NMEA sentence has no addressee, and YaDD's line no casualty, nature or time. */
bool decoded_carries(const struct decoded_line *decoded, enum dsc_field field);

/* Whether it is a call, and its symbols are all its own. */
bool decoded_has_symbols(const struct decoded_line *decoded);

/* The call's category; distress for the alarm signal, and wherever the type leaves no doubt. */
dsc_symbol decoded_category(const struct decoded_line *decoded);

/* The subsequent communication of a distress call, or the second telecommand of any other. It is
 * "no information" where the input left it out. */
dsc_symbol decoded_second_code(const struct decoded_line *decoded);

/* For DSC_FIELD_FROM, DSC_FIELD_TO or DSC_FIELD_CASUALTY. */
struct dsc_identity decoded_identity(const struct decoded_line *decoded, enum dsc_field field);

/* From the user's list, or else from the log; NULL when neither has one. */
const char *decoded_name(const struct decoded_line *decoded, enum dsc_field field);

/* The source, without the folders of a recording; NULL when there is none. */
const char *decoded_source(const struct decoded_line *decoded);

/* The call's and the expansion's, with semicolons between them. */
void decoded_put_problems(struct dsc_buffer *out, const struct decoded_line *decoded);

enum { FIELD_DIGITS = 10 };

/* The ten digits of an identity, an area or a position as they were received, with `?` for each
 * lost one. False when the call has no such field, or not one digit of it. */
bool decoded_digits(const struct decoded_line *decoded, enum dsc_field field,
                    char digits[FIELD_DIGITS + 1]);

/* The same for a position that is partly lost. False when what is left may be "unknown". */
bool decoded_position_remnant(const struct decoded_line *decoded, char digits[FIELD_DIGITS + 1]);

/* Whether the receiver inferred a symbol of this span, of the call or else of its expansion. */
bool decoded_inferred(const struct decoded_line *decoded, const struct dsc_span *span,
                      bool of_expansion);

/* Whether a symbol of the field was lost, or the call was cut short within it. */
bool decoded_lost(const struct decoded_line *decoded, enum dsc_field field);

#endif
