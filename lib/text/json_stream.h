/* Finds the objects in lines of JSON: one a line, several, pretty-printed, or in arrays. It holds
 * one object at a time, so an array may be of any length. */
#ifndef DSC_TEXT_JSON_STREAM_H
#define DSC_TEXT_JSON_STREAM_H

#include "base/buffer.h"

/* Zeroed, it is ready for use. */
struct dsc_json_stream {
    struct dsc_buffer object;
    size_t depth;            /* of the braces of the object being gathered */
    size_t arrays;           /* open around the objects */
    size_t quote_mark_bytes; /* of the mark that opened the string in hand; 0 outside one */
    bool escaped;
    bool skipping;   /* the rest of the line */
    bool overflowed; /* the object is past its limit, and is being passed over */
};

enum dsc_json_event {
    DSC_JSON_TEXT_DONE,
    DSC_JSON_OBJECT_BEGINS,
    DSC_JSON_OBJECT,   /* `object` holds a whole one, which the caller may cut up */
    DSC_JSON_TOO_LONG, /* an object passed DSC_LINE_MAX_BYTES */
    DSC_JSON_TOO_DEEP, /* arrays passed DSC_JSON_DEPTH_MAX; the rest of the line is skipped */
    DSC_JSON_STRAY,    /* something that is not an object; the rest of the line is skipped */
};

/* Whether this line begins JSON, or goes on with it. */
bool dsc_json_wants(const struct dsc_json_stream *stream, const char *line);

/* Whether this line can only be a new record, so that an unfinished object must not swallow
 * it. Pretty-printers indent whatever is inside an object. */
bool dsc_json_breaks_off(const struct dsc_json_stream *stream, const char *line);

/* Steps along a line, or a part of one, to the next event. */
enum dsc_json_event dsc_json_next(struct dsc_json_stream *stream, const char **line);

/* To be called after the last part of each line. */
void dsc_json_end_of_line(struct dsc_json_stream *stream);

#endif
