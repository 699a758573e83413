/* --nmea: the $CDDSC and $CDDSE sentences that a DSC radio sends to a chart plotter. */
#include "dscdec/formats/formats.h"
#include "dscdec/readers/nmea_reader.h"
#include "dscdec/readers/nmea_sentence.h"

enum {
    SENTENCE_MAX = 82, /* with the $ and the CR LF */
    DSE_ITEMS_MAX = SENTENCE_MAX - (sizeof "$CDDSE,1,1,A,0123456789*00\r\n" - 1),
};

static void close_sentence(struct dsc_buffer *out, size_t start)
{
    const char *text = dsc_buffer_text(out);
    if (!out->failed)
        dsc_put_format(out, "*%02X\r\n", nmea_checksum(text + start + 1, out->length - start - 1));
}

/* A command is written as its last two digits. */
static void put_command(struct dsc_buffer *out, dsc_symbol symbol)
{
    dsc_put_char(out, ',');
    if (symbol >= DSC_FIRST_COMMAND)
        dsc_put_integer(out, symbol - DSC_FIRST_COMMAND, 2);
}

/* Passes over "no information", and any other command among the digits. */
static void put_digits(struct dsc_buffer *out, const dsc_symbol *symbols, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (symbols[i] < DSC_FIRST_COMMAND)
            dsc_put_integer(out, symbols[i], 2);
}

static void put_field(struct dsc_buffer *out, const struct decoded_line *decoded,
                      enum dsc_field field)
{
    const struct dsc_span *span = dsc_span_of(&decoded->parsed.spans, field);
    if (span)
        put_digits(out, decoded->line.sequence.call.at + span->start, span->count);
}

static void put_identity(struct dsc_buffer *out, struct dsc_identity identity)
{
    dsc_put_char(out, ',');
    if (identity.known)
        dsc_put_integer(out, (int64_t)identity.mmsi * 10, FIELD_DIGITS);
}

/* Plotters drop a distress sentence that has these fields empty. */
static bool must_be_unknown(const struct decoded_line *decoded, enum dsc_field field)
{
    return !decoded_carries(decoded, field) && dsc_type_is_distress(decoded->parsed.call.type);
}

static void put_position_or_frequency(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    char digits[FIELD_DIGITS + 1];
    dsc_put_char(out, ',');
    if (!decoded_digits(decoded, DSC_FIELD_POSITION, digits) &&
        !must_be_unknown(decoded, DSC_FIELD_POSITION))
        put_field(out, decoded, DSC_FIELD_WORKING);
    else if (decoded->parsed.call.position.known)
        dsc_put(out, digits);
    else /* some stations' own ways of saying so would be plotted as real places */
        dsc_put(out, "9999999999");
}

static void put_dsc(struct dsc_buffer *out, const struct decoded_line *decoded, bool expanded)
{
    const struct dsc_call *call = &decoded->parsed.call;
    const bool alert = call->type == DSC_TYPE_DISTRESS;
    const size_t start = out->length;
    dsc_put(out, "$CDDSC");
    put_command(out, call->format);
    if (call->format == DSC_FORMAT_AREA) {
        dsc_put_char(out, ',');
        put_field(out, decoded, DSC_FIELD_AREA);
    } else {
        put_identity(out, call->from);
    }
    put_command(out, call->category);
    put_command(out, (dsc_symbol)(alert ? call->nature : call->tc1));
    put_command(out, decoded_second_code(decoded));
    put_position_or_frequency(out, decoded);
    dsc_put_char(out, ',');
    put_field(out, decoded, DSC_FIELD_UTC);
    dsc_put(out, must_be_unknown(decoded, DSC_FIELD_UTC) ? "8888" : call->number);
    put_identity(out, call->casualty);
    put_command(out, (dsc_symbol)(alert ? 0 : call->nature));
    dsc_put_char(out, ',');
    if (decoded_carries(decoded, DSC_FIELD_EOS))
        dsc_put(out, call->eos == DSC_EOS_RQ ? "R" : call->eos == DSC_EOS_BQ ? "B" : "S");
    dsc_put(out, expanded ? ",E" : ",");
    close_sentence(out, start);
}

/* Numbers each item of the expansion with the sentence that it goes in, or 0 if it has no data.
 * Returns the number of sentences. */
static int share_out_items(const struct decoded_line *decoded, int sentence_of[DSC_SPANS_MAX])
{
    const struct dsc_spans *spans = &decoded->parsed.expansion_spans;
    int sentences = 0;
    size_t room = 0;
    if (decoded->parsed.expansion_status != DSC_STATUS_OK)
        return 0;
    for (size_t i = 0; i < spans->count; i++) {
        const struct dsc_span *span = &spans->at[i];
        if (span->field != DSC_FIELD_EXPANSION || span->count < 2 ||
            decoded->line.sequence.expansion.at[span->start + 1] >= DSC_FIRST_COMMAND)
            continue;
        const size_t length = strlen(",,") + 2 * (size_t)span->count;
        if (length > room) {
            sentences++;
            room = DSE_ITEMS_MAX;
        }
        room -= length;
        sentence_of[i] = sentences;
    }
    return sentences;
}

static void write_sentences(struct output *output, const struct decoded_line *decoded)
{
    struct dsc_buffer *out = &output->text;
    const struct dsc_parsed *parsed = &decoded->parsed;
    if (parsed->status == DSC_STATUS_DAMAGED || parsed->call.type == DSC_TYPE_UNKNOWN ||
        !parsed->call.format ||
        (!parsed->call.from.known && decoded_carries(decoded, DSC_FIELD_FROM)))
        return;

    int sentence_of[DSC_SPANS_MAX] = { 0 };
    const int sentences = share_out_items(decoded, sentence_of);
    put_dsc(out, decoded, sentences > 0);
    for (int sentence = 1; sentence <= sentences; sentence++) {
        const size_t start = out->length;
        dsc_put_format(out, "$CDDSE,%d,%d,A", sentences, sentence);
        put_identity(out, parsed->call.from);
        for (size_t i = 0; i < parsed->expansion_spans.count; i++) {
            const struct dsc_span *span = &parsed->expansion_spans.at[i];
            if (sentence_of[i] != sentence)
                continue;
            put_command(out, span->specifier);
            dsc_put_char(out, ',');
            put_digits(out, decoded->line.sequence.expansion.at + span->start, span->count);
        }
        close_sentence(out, start);
    }
}

const struct format nmea_format = {
    .name = "nmea",
    .help = "$CDDSC and $CDDSE sentences, for a chart plotter",
    .read = read_nmea,
    .release = release_nmea,
    .write = write_sentences,
};
