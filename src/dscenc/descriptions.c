#include "dscenc/descriptions.h"

#include "base/number.h"
#include "base/utf8.h"
#include "call/complete.h"
#include "call/parse.h"
#include "dscenc/answer.h"
#include "dscenc/locate.h"
#include "dscenc/send.h"
#include "host/records.h"
#include "text/csv_calls.h"
#include "text/inferred.h"

#include <unistd.h>

#define INFERRED_ECC "a call whose ECC was inferred, not received, is not acknowledged (10.3)"

static void refuse(struct encoder *encoder)
{
    dsc_refuse(encoder->place, "%s", dsc_buffer_text(&encoder->problem));
    dsc_buffer_clear(&encoder->problem);
}

/* By the symbols and the `inferred` that a decoder has added to its description. */
static bool describes_inferred_ecc(const struct dsc_pairs *pairs)
{
    struct dsc_attributes attributes = { 0 };
    struct dsc_buffer symbols = { 0 };
    for (const struct dsc_pair *pair = pairs->at; pair < pairs->at + pairs->count; pair++) {
        if (pair->value && strcmp(pair->key, DSC_INFERRED_KEY) == 0)
            dsc_set_attribute(&attributes, pair->key, pair->value, NULL);
        if (pair->value && strcmp(pair->key, "symbols") == 0)
            dsc_put(&symbols, pair->value);
    }
    dsc_put_char(&symbols, '\0');
    struct dsc_buffer problem = { 0 };
    struct dsc_symbol_line line;
    const bool inferred =
        dsc_parse_symbol_line(dsc_need_memory(symbols.failed ? NULL : symbols.data), &line,
                              &problem) == DSC_PARSED &&
        dsc_ecc_is_inferred(&attributes, &line.sequence);
    dsc_buffer_free(&problem);
    dsc_buffer_free(&symbols);
    return inferred;
}

static void take_pairs(struct encoder *encoder, const struct dsc_pairs *pairs)
{
    struct dsc_description description;
    if (!dsc_parse_description(pairs, &description, &encoder->problem)) {
        refuse(encoder);
    } else if (!description.has_type) {
        dsc_refuse(encoder->place, "type: missing; a description begins with one, such as "
                                   "distress or test ('dscenc --help' lists them)");
    } else if (!encoder->options->reply) {
        if (description.damaged)
            dsc_warn_at(encoder->place,
                        "this call was received damaged; its line will pass as intact");
        enc_send(encoder, &description);
    } else if (description.alarm) {
        dsc_refuse(encoder->place, "the alarm signal is not acknowledged");
    } else if (describes_inferred_ecc(pairs)) {
        dsc_refuse(encoder->place, INFERRED_ECC);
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
        refuse(encoder);
}

static void take_symbols(struct encoder *encoder, char *text)
{
    struct dsc_symbol_line line;
    struct dsc_parsed parsed;
    if (dsc_parse_symbol_line(text, &line, &encoder->problem) != DSC_PARSED) {
        refuse(encoder);
    } else if (!encoder->options->reply) {
        dsc_refuse(encoder->place, "these are symbols already; 'dscdec --json' describes them");
    } else if (dsc_ecc_is_inferred(&line.attributes, &line.sequence)) {
        dsc_refuse(encoder->place, INFERRED_ECC);
    } else {
        const enum dsc_band band = line.attributes.band;
        dsc_parse(&line.sequence, band ? band : encoder->options->band, &parsed);
        enc_answer(encoder, &parsed.call,
                   parsed.status == DSC_STATUS_DAMAGED ||
                       dsc_format_is_inferred(&line.attributes, &line.sequence));
    }
}

/* A radio's sentences, YaDD's lines, or bits. */
static bool is_a_log_for_dscdec(const char *text)
{
    enum { BITS_MIN = 100 };
    return dsc_is_log_line(text) || strspn(text, "01") >= BITS_MIN;
}

static void take_line(struct encoder *encoder, char *text)
{
    struct dsc_pairs pairs;
    text = dsc_trim(text);
    if (is_a_log_for_dscdec(text))
        dsc_refuse(encoder->place, "this is a line of a log; 'dscdec --json' describes its calls");
    else if (dsc_is_digit(*text) || (*text && strchr("?~-", *text)) ||
             strncasecmp(text, "SYMB:", 5) == 0)
        take_symbols(encoder, text);
    else if (!dsc_pairs_from_words(text, &pairs, &encoder->problem))
        refuse(encoder);
    else if (pairs.count > 0)
        take_pairs(encoder, &pairs);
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

/* False when the line is not CSV. */
static bool take_csv(struct encoder *encoder, struct dsc_csv *csv, const char *line)
{
    struct dsc_pairs pairs;
    if (dsc_csv_breaks_off(csv, line, &encoder->problem))
        refuse(encoder);
    const enum dsc_csv_line kind = dsc_csv_take_line(csv, line, &pairs, &encoder->problem);
    if (kind == DSC_CSV_ROW && dsc_csv_restore(csv, &pairs, &encoder->problem))
        take_pairs(encoder, &pairs);
    else if (kind == DSC_CSV_ROW || kind == DSC_CSV_BAD_ROW)
        refuse(encoder);
    return kind != DSC_CSV_NOT_CSV;
}

void enc_read_files(struct encoder *encoder)
{
    const struct enc_options *options = encoder->options;
    struct dsc_records records = { .input = dsc_input_create(options->files, options->file_count) };
    struct dsc_csv csv = { 0 };
    for (struct dsc_record record; dsc_next_record(&records, &record);) {
        if (record.place.file != encoder->place.file && !dsc_csv_end_file(&csv, &encoder->problem))
            refuse(encoder);
        encoder->place = record.place;
        if (record.is_json)
            take_json(encoder, record.text);
        else if (!take_csv(encoder, &csv, record.text) && !dsc_is_heartbeat(record.text))
            take_line(encoder, record.text);
        records.lines_only = csv.row_lines > 0;
    }
    if (!dsc_csv_end_file(&csv, &encoder->problem))
        refuse(encoder);
    dsc_records_free(&records);
    dsc_input_destroy(records.input);
}
