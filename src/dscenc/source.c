/* Where descriptions come from: the operands, or lines of words, JSON or (to reply to) symbols. */
#include "base/json_writer.h"
#include "dscenc/encoder.h"

#include "base/number.h"
#include "base/utf8.h"
#include "call/parse.h"
#include "host/input.h"
#include "text/json_stream.h"
#include "text/lines.h"

#include <unistd.h>

void enc_refuse(struct encoder *encoder)
{
    dsc_refuse(encoder->place, "%s", dsc_buffer_text(&encoder->problem));
    dsc_buffer_clear(&encoder->problem);
}

static void take_pairs(struct encoder *encoder, const struct dsc_pairs *pairs)
{
    struct dsc_description description;
    if (!dsc_parse_description(pairs, &description, &encoder->problem)) {
        enc_refuse(encoder);
    } else if (!description.has_type) {
        dsc_refuse(encoder->place, "type: missing; a description begins with one, such as "
                                   "distress or test ('dscenc --help' lists them)");
    } else if (!encoder->options->reply) {
        enc_send(encoder, &description);
    } else if (description.alarm) {
        dsc_refuse(encoder->place, "the alarm signal is not acknowledged");
    } else if (enc_locate(&(struct encoder){ .options = encoder->options, .place = encoder->place },
                          &description)) { /* without gpsd: the position is the caller's */
        if (!description.call.band)
            description.call.band = encoder->options->band;
        dsc_call_complete(&description.call);
        enc_answer(encoder, &description.call, description.damaged);
    }
}

static void take_json(struct encoder *encoder, char *text)
{
    struct dsc_pairs pairs;
    if (dsc_pairs_from_json(text, &pairs, &encoder->problem))
        take_pairs(encoder, &pairs);
    else
        enc_refuse(encoder);
}

static void take_symbols(struct encoder *encoder, char *text)
{
    struct dsc_symbol_line line;
    struct dsc_parsed parsed;
    if (!encoder->options->reply) {
        dsc_refuse(encoder->place, "these are symbols already; 'dscdec --json' describes them, "
                                   "and 'dscenc --reply' answers them");
    } else if (dsc_parse_symbol_line(text, &line, &encoder->problem) != DSC_PARSED) {
        enc_refuse(encoder);
    } else {
        enum dsc_band band = line.attributes.band;
        dsc_parse(&line.sequence, band ? band : encoder->options->band, &parsed);
        enc_answer(encoder, &parsed.call, parsed.status == DSC_STATUS_DAMAGED);
    }
}

static void take_line(struct encoder *encoder, char *text)
{
    struct dsc_pairs pairs;
    text = dsc_trim(text);
    if (dsc_is_digit(*text) || (*text && strchr("?~-", *text)) ||
        strncasecmp(text, "SYMB:", 5) == 0)
        take_symbols(encoder, text);
    else if (!dsc_pairs_from_words(text, &pairs, &encoder->problem))
        enc_refuse(encoder);
    else if (pairs.count > 0)
        take_pairs(encoder, &pairs);
}

char *enc_join_operands(const struct enc_options *options, struct dsc_buffer *line)
{
    for (size_t i = 0; i < options->word_count; i++) {
        const char *word = options->words[i];
        const char *value = strchr(word, '=');
        dsc_put_char(line, ' ');
        /* The shell has removed the quotes that would keep these characters in a value. */
        if (value && (strchr(value, '#') || (strchr(value + 1, '=') && !strchr(word, ' ')))) {
            dsc_put_bytes(line, word, (size_t)(++value - word));
            dsc_put_json_string(line, value);
        } else {
            dsc_put(line, word);
        }
    }
    dsc_put_char(line, '\0');
    return dsc_need_memory(line->failed ? NULL : line->data);
}

void enc_read_operands(struct encoder *encoder)
{
    struct dsc_buffer line = { 0 };
    char *text = dsc_trim(enc_join_operands(encoder->options, &line));
    if (*text == '\0')
        dsc_usage_error("the description is empty");
    if (strpbrk(text, "./") && access(text, F_OK) == 0)
        dsc_usage_error("'%s' is a file; --file reads descriptions from one", text);
    if (*text == '{')
        take_json(encoder, text);
    else
        take_line(encoder, text);
    dsc_buffer_free(&line);
}

/* On a line of many objects, each after the first is also named by its count. */
static void move_to_object(struct dsc_place *place, struct dsc_place line)
{
    if (place->file == line.file && place->line == line.line)
        place->object = place->object > 0 ? place->object + 1 : 2;
    else
        *place = line;
}

/* An object is reported at the line where it began, which `encoder->place` keeps meanwhile. */
static void take_json_line(struct encoder *encoder, struct dsc_json_stream *stream,
                           const char *text, struct dsc_place line)
{
    for (;;) {
        switch (dsc_json_next(stream, &text)) {
        case DSC_JSON_LINE_DONE:
            return;
        case DSC_JSON_OBJECT_BEGINS:
            move_to_object(&encoder->place, line);
            break;
        case DSC_JSON_OBJECT:
            dsc_put_char(&stream->object, '\0');
            take_json(encoder, dsc_need_memory(stream->object.failed ? NULL : stream->object.data));
            break;
        case DSC_JSON_TOO_LONG:
            dsc_refuse(encoder->place, "a JSON object longer than %d bytes", DSC_LINE_MAX_BYTES);
            break;
        case DSC_JSON_TOO_DEEP:
            dsc_refuse(line, "JSON nested more than %d deep", DSC_JSON_DEPTH_MAX);
            break;
        case DSC_JSON_STRAY:
            dsc_refuse(line, "bad JSON: expected an object that describes a call");
            break;
        }
    }
}

static void drop_open_object(const struct encoder *encoder, struct dsc_json_stream *stream)
{
    if (stream->depth > 0 && !stream->overflowed)
        dsc_refuse(encoder->place, "bad JSON: the object is not closed, or a string in it is not");
    stream->depth = 0;
}

/* An array left open is a file cut short, which may have lost calls. */
static void end_file(const struct encoder *encoder, struct dsc_json_stream *stream,
                     struct dsc_place last)
{
    if (stream->arrays > 0 && stream->depth == 0)
        dsc_refuse(last, "bad JSON: the array is not closed");
    drop_open_object(encoder, stream);
    stream->arrays = 0;
}

void enc_read_files(struct encoder *encoder)
{
    struct dsc_input *input =
        dsc_input_create(encoder->options->files, encoder->options->file_count);
    struct dsc_json_stream stream = { 0 };
    struct dsc_place last = { 0 };
    for (char *text; (text = dsc_input_line(input));) {
        const struct dsc_place place = dsc_input_place(input);
        if (place.file != last.file || place.line < last.line)
            end_file(encoder, &stream, last);
        last = place;
        if (dsc_json_breaks_off(&stream, text))
            drop_open_object(encoder, &stream);
        if (dsc_json_wants(&stream, text)) {
            take_json_line(encoder, &stream, text, place);
        } else {
            encoder->place = place;
            take_line(encoder, text);
        }
    }
    end_file(encoder, &stream, last);
    dsc_buffer_free(&stream.object);
    dsc_input_destroy(input);
}
