#include "host/records.h"

#include "host/output.h"
#include "text/lines.h"
#include "text/pairs.h"

/* On a line of many objects, each after the first is also named by its count. */
static void begin_object(struct dsc_records *records)
{
    struct dsc_place *place = &records->object;
    if (place->file == records->line.file && place->line == records->line.line &&
        place->torn == records->line.torn)
        place->object = place->object > 0 ? place->object + 1 : 2;
    else
        *place = records->line;
}

static bool next_object(struct dsc_records *records, struct dsc_record *record)
{
    struct dsc_buffer *object = &records->json.object;
    for (;;) {
        const enum dsc_json_event event = dsc_json_next(&records->json, &records->unread);
        if (event >= DSC_JSON_TOO_LONG)
            dsc_flush_records();
        switch (event) {
        case DSC_JSON_TEXT_DONE:
            if (!records->continues)
                dsc_json_end_of_line(&records->json);
            records->unread = NULL;
            return false;
        case DSC_JSON_OBJECT_BEGINS:
            begin_object(records);
            break;
        case DSC_JSON_OBJECT:
            dsc_put_char(object, '\0');
            *record =
                (struct dsc_record){ true, dsc_need_memory(object->failed ? NULL : object->data),
                                     records->object };
            return true;
        case DSC_JSON_TOO_LONG:
            dsc_refuse(records->object, "a JSON object longer than %d bytes", DSC_LINE_MAX_BYTES);
            break;
        case DSC_JSON_TOO_DEEP:
            dsc_refuse(records->line, "JSON nested more than %d deep", DSC_JSON_DEPTH_MAX);
            break;
        case DSC_JSON_STRAY:
            dsc_refuse(records->line, "bad JSON: expected an object that describes a call");
            break;
        }
    }
}

static void drop_open_object(struct dsc_records *records)
{
    if (records->json.depth > 0 && !records->json.overflowed) {
        dsc_flush_records();
        dsc_refuse(records->object, "bad JSON: the object is not closed, or a string in it is not");
    }
    records->json.depth = 0;
}

/* An array left open is a file cut short, which may have lost calls. */
static void end_file(struct dsc_records *records)
{
    if (records->json.arrays > 0 && records->json.depth == 0) {
        dsc_flush_records();
        dsc_refuse(records->line, "bad JSON: the array is not closed");
    }
    drop_open_object(records);
    records->json.arrays = 0;
}

/* Whether the line that has just begun is JSON. */
static bool begin_line(struct dsc_records *records, struct dsc_place place, const char *text)
{
    if (records->continues) /* the rest of the last line could not be read */
        dsc_json_end_of_line(&records->json);
    if (place.file != records->line.file || place.line < records->line.line ||
        records->line.torn) /* what a torn half left open must not swallow what follows */
        end_file(records);
    records->line = place;
    if (dsc_json_breaks_off(&records->json, text))
        drop_open_object(records);
    return !records->lines_only && dsc_json_wants(&records->json, text);
}

bool dsc_next_record(struct dsc_records *records, struct dsc_record *record)
{
    while (!records->unread || !next_object(records, record)) {
        bool continues = false;
        char *text = dsc_input_part(records->input, &continues);
        if (!text) {
            if (dsc_input_ended(records->input))
                end_file(records);
            return false;
        }
        const struct dsc_place place = dsc_input_place(records->input);
        const bool goes_on = records->continues && place.file == records->line.file &&
                             place.line == records->line.line;
        const bool is_json = goes_on || begin_line(records, place, text);
        records->continues = is_json && continues;
        if (is_json) {
            records->unread = text;
        } else if (continues) {
            dsc_input_refuse_long_line(records->input);
        } else {
            *record = (struct dsc_record){ false, text, place };
            return true;
        }
    }
    return true;
}

void dsc_records_free(struct dsc_records *records)
{
    dsc_buffer_free(&records->json.object);
}
