/* The output formats. Each appends whole lines for one decoded, or none if it has no such form. */
#ifndef DSCDEC_FORMATS_FORMATS_H
#define DSCDEC_FORMATS_FORMATS_H

#include "dscdec/decoded_line.h"

enum output_format { AS_TEXT, AS_EXPLANATION, AS_JSON, AS_CSV, AS_NMEA, AS_YADD };

void report_as_text(struct dsc_buffer *out, const struct decoded_line *decoded, bool colour);

/* The symbols, field by field: what goes under the line of text. */
void report_as_explanation(struct dsc_buffer *out, const struct decoded_line *decoded);

void report_as_json(struct dsc_buffer *out, const struct decoded_line *decoded);

void report_csv_header(struct dsc_buffer *out);
void report_as_csv(struct dsc_buffer *out, const struct decoded_line *decoded);

void report_as_nmea(struct dsc_buffer *out, const struct decoded_line *decoded);

void report_as_yadd(struct dsc_buffer *out, const struct decoded_line *decoded);

#endif
