/* Input as records. A record is a line, or a JSON object however it is laid out: one a line,
 * several, pretty-printed, or in arrays of any length. JSON that holds no object is reported and
 * passed over. */
#ifndef DSC_HOST_RECORDS_H
#define DSC_HOST_RECORDS_H

#include "host/input.h"
#include "text/json_stream.h"

struct dsc_record {
    bool is_json;
    char *text;             /* the caller may change it, and keep it until the next read */
    struct dsc_place place; /* where it begins */
};

/* Made with only `input` set, which stays the caller's. */
struct dsc_records {
    struct dsc_input *input;
    bool lines_only; /* for the caller to set while a line goes on, as a cell of CSV can */

    struct dsc_json_stream json;
    const char *unread; /* of a line of JSON, or NULL */
    bool continues;     /* the line goes on past `unread` */
    struct dsc_place line;
    struct dsc_place object;
};

/* False after the last, and at the input's deadline. */
bool dsc_next_record(struct dsc_records *records, struct dsc_record *record);

void dsc_records_free(struct dsc_records *records);

#endif
