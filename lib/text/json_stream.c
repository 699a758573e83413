#include "text/json_stream.h"

#include "base/utf8.h"
#include "text/lines.h"
#include "text/pairs.h"
#include "text/quoted.h"

#include <ctype.h>

static const char *first_mark(const char *line)
{
    while (dsc_blank_length(line) > 0)
        line += dsc_blank_length(line);
    return line;
}

/* YaDD's feed line opens with a bracket too: `[name];`. */
static bool opens_with_name(const char *line)
{
    line = first_mark(line);
    const char *end = *line == '[' ? line + strcspn(line, "]{") : line;
    return end > line && *end == ']' && *first_mark(end + 1) == ';';
}

bool dsc_json_wants(const struct dsc_json_stream *stream, const char *line)
{
    char first = *first_mark(line);
    return stream->depth > 0 || first == '{' || (first == '[' && !opens_with_name(line)) ||
           (stream->arrays > 0 && (first == ']' || first == ','));
}

bool dsc_json_breaks_off(const struct dsc_json_stream *stream, const char *line)
{
    if (stream->depth == 0)
        return false;
    if (isalnum((unsigned char)*line) || (*line && strchr("{$!\\?~", *line)) ||
        opens_with_name(line))
        return true;
    /* Nor can an object stand where a key is due. */
    const struct dsc_buffer *object = &stream->object;
    return stream->depth == 1 && *first_mark(line) == '{' && object->length >= 2 &&
           !strchr(":[,", object->data[object->length - 2]);
}

static enum dsc_json_event find_object(struct dsc_json_stream *stream, const char **line)
{
    for (;; ++*line) {
        *line = first_mark(*line);
        if (**line == '{') {
            dsc_buffer_clear(&stream->object);
            dsc_put_char(&stream->object, *(*line)++);
            stream->depth = 1;
            stream->overflowed = false;
            return DSC_JSON_OBJECT_BEGINS;
        }
        if (**line == '\0' || **line == '#') {
            stream->skipping = **line == '#';
            return DSC_JSON_TEXT_DONE;
        }
        if (**line == '[' && ++stream->arrays >= DSC_JSON_DEPTH_MAX) {
            stream->arrays = 0;
            stream->skipping = true;
            return DSC_JSON_TOO_DEEP;
        }
        if (**line == ']' && stream->arrays > 0) {
            stream->arrays--;
        } else if (**line != '[' && **line != ',') {
            stream->arrays -= stream->arrays > 0 && strchr(*line, ']');
            stream->skipping = true;
            return DSC_JSON_STRAY;
        }
    }
}

/* A string ends with the kind of mark that it began with. */
static const char *object_end(struct dsc_json_stream *stream, const char *text)
{
    while (*text && stream->depth > 0) {
        const size_t mark = stream->escaped ? 0 : dsc_quote_mark_length(text);
        const bool in_string = stream->quote_mark_bytes > 0;
        stream->escaped = in_string && !stream->escaped && *text == '\\';
        if (mark > 0 && (!in_string || mark == stream->quote_mark_bytes)) {
            stream->quote_mark_bytes = in_string ? 0 : mark;
        } else if (!in_string) {
            stream->depth += *text == '{';
            stream->depth -= *text == '}';
        }
        text += mark > 0 ? mark : 1;
    }
    return text;
}

enum dsc_json_event dsc_json_next(struct dsc_json_stream *stream, const char **line)
{
    while (stream->depth > 0 && **line) {
        const char *start = *line;
        *line = object_end(stream, start);
        if (stream->overflowed)
            continue;
        dsc_put_bytes(&stream->object, start, (size_t)(*line - start));
        if (stream->object.length > DSC_LINE_MAX_BYTES) {
            stream->overflowed = true;
            return DSC_JSON_TOO_LONG;
        }
        if (stream->depth == 0)
            return DSC_JSON_OBJECT;
    }
    return stream->depth > 0 || stream->skipping ? DSC_JSON_TEXT_DONE : find_object(stream, line);
}

/* A string cannot span lines, so one left open ends with its line. */
void dsc_json_end_of_line(struct dsc_json_stream *stream)
{
    struct dsc_buffer *object = &stream->object;
    if (stream->depth > 0 && !stream->overflowed && object->length > 0 &&
        object->data[object->length - 1] != '\n')
        dsc_put_char(object, '\n');
    stream->quote_mark_bytes = 0;
    stream->escaped = stream->skipping = false;
}
