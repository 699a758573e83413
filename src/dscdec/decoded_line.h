/* All that is known about one line of input: worked out once, then filtered and rendered. */
#ifndef DSCDEC_DECODED_LINE_H
#define DSCDEC_DECODED_LINE_H

#include "call/parse.h"
#include "call/tables.h"
#include "dscdec/names.h"
#include "text/symbol_line.h"

/* The `type` of a radiotelephone alarm signal, which is not a call. */
#define ALARM_SIGNAL_TYPE "alarm"

enum alarm_verdict { ALARM_NOT_JUDGED, ALARM_SILENT, ALARM_SOUNDS };

struct report {
    struct dsc_symbol_line line;
    struct dsc_parsed parsed; /* an empty call, with status ok, for an alarm signal */
    const struct names *names;
    struct dsc_measure range_nm; /* from the own position to the call's */
    struct dsc_measure bearing_deg;
    enum alarm_verdict alarm;
};

/* Fills in `parsed` from `line`, holding the call against what `equipment` may send. */
void report_parse(struct report *report, enum dsc_class equipment);

void report_locate(struct report *report, const struct dsc_position *own);

/* The call's category; distress for the alarm signal, and wherever the type leaves no doubt. */
dsc_symbol report_category(const struct report *report);

/* For DSC_FIELD_FROM, DSC_FIELD_TO or DSC_FIELD_CASUALTY. */
struct dsc_identity report_identity(const struct report *report, enum dsc_field field);

/* NULL when the user's list has none. */
const char *report_name(const struct report *report, enum dsc_field field);

/* The source, without the folders of a recording; NULL when there is none. */
const char *report_source(const struct report *report);

/* The call's and the expansion's, with semicolons between them. */
void report_put_problems(struct dsc_buffer *out, const struct report *report);

enum { FIELD_DIGITS = 10 };

/* The ten digits of an identity, an area or a position as they were received, with `?` for each
 * lost one. False when the call has no such field, or not one digit of it. */
bool report_digits(const struct report *report, enum dsc_field field,
                   char digits[FIELD_DIGITS + 1]);

/* The same for a position that is partly lost. False when what is left may be "unknown". */
bool report_position_remnant(const struct report *report, char digits[FIELD_DIGITS + 1]);

/* Whether a symbol of the field was lost, or the call was cut short within it. */
bool report_lost(const struct report *report, enum dsc_field field);

#endif
