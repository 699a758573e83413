/* -v: a row for each field, with its symbols, its name and what they mean. */
#include "dscdec/formats/formats.h"
#include "dscdec/formats/wording.h"

enum { INDENT = 4, FIELD_COLUMN = 30, MEANING_COLUMN = 58 };

static void pad_to(struct dsc_buffer *out, size_t row_start, size_t column)
{
    do
        dsc_put_char(out, ' ');
    while (!out->failed && out->length - row_start < column);
}

static void open_row(struct dsc_buffer *out, const dsc_symbol *symbols, size_t count,
                     const char *name)
{
    const size_t start = out->length;
    pad_to(out, start, INDENT);
    dsc_put_symbols(out, symbols, count);
    pad_to(out, start, FIELD_COLUMN);
    dsc_put(out, name);
    pad_to(out, start, MEANING_COLUMN);
}

/* `first` is the first symbol that the ECC counts (10.2). */
static void explain_ecc(struct dsc_buffer *out, const struct dsc_symbols *symbols, size_t first,
                        size_t place)
{
    dsc_symbol expected = DSC_LOST;
    if (place > first)
        expected = dsc_ecc(symbols->at + first, place - first);
    if (symbols->at[place] == DSC_LOST)
        dsc_put(out, "lost");
    else if (expected == DSC_LOST)
        dsc_put(out, "cannot be checked");
    else if (expected == symbols->at[place])
        dsc_put(out, "matches");
    else
        dsc_put_format(out, "does not match: the symbols give %d", expected);
}

static void explain_emptiness(struct dsc_buffer *out, const dsc_symbol *symbols, size_t count)
{
    const char *meaning = "no information";
    for (size_t i = 0; i < count; i++)
        if (symbols[i] != DSC_NO_INFORMATION)
            meaning = "unknown";
    dsc_put(out, dsc_ecc(symbols, count) == DSC_LOST ? "lost" : meaning);
}

/* False when the field says nothing. */
static bool explain_field(struct dsc_buffer *out, const struct decoded_line *decoded,
                          const struct dsc_span *span)
{
    const struct dsc_symbols *symbols = &decoded->line.sequence.call;
    const struct dsc_column *column = dsc_column_of(span->field);
    if (column) {
        const dsc_symbol code = dsc_call_code(&decoded->parsed.call, column);
        word_code(out, column->list, (dsc_symbol)(code ? code : symbols->at[span->start]));
        return true;
    }
    switch (span->field) {
    case DSC_FIELD_FROM:
    case DSC_FIELD_TO:
    case DSC_FIELD_CASUALTY:
        word_station(out, decoded, span->field);
        return true;
    case DSC_FIELD_ECC:
        explain_ecc(out, symbols, 1, span->start);
        return true;
    case DSC_FIELD_WORKING:
        return word_field(out, decoded, DSC_FIELD_WORKING) ||
               word_field(out, decoded, DSC_FIELD_POSITION);
    default:
        return word_field(out, decoded, span->field);
    }
}

static bool explain_expansion(struct dsc_buffer *out, const struct decoded_line *decoded,
                              const struct dsc_span *span)
{
    const struct dsc_symbols *symbols = &decoded->line.sequence.expansion;
    const struct dsc_call *call = &decoded->parsed.call;
    switch (span->field) {
    case DSC_FIELD_EOS:
        word_code(out, DSC_ENDINGS, symbols->at[span->start]);
        return true;
    case DSC_FIELD_ECC:
        explain_ecc(out, symbols, 0, span->start);
        return true;
    default:
        if (span->specifier == DSC_EXPAND_POSITION && call->position.fine)
            return word_field(out, decoded, DSC_FIELD_POSITION);
        return word_expansion(out, &call->expansion, span->specifier);
    }
}

static void put_rows(struct dsc_buffer *out, const struct decoded_line *decoded,
                     const struct dsc_symbols *symbols, const struct dsc_spans *spans,
                     bool (*explain)(struct dsc_buffer *, const struct decoded_line *,
                                     const struct dsc_span *))
{
    for (size_t i = 0; i < spans->count; i++) {
        const struct dsc_span *span = &spans->at[i];
        const struct dsc_code *specifier = dsc_code(DSC_SPECIFIERS, span->specifier);
        open_row(out, symbols->at + span->start, span->count,
                 specifier ? specifier->words : dsc_field_words(span->field));
        if (!explain(out, decoded, span))
            explain_emptiness(out, symbols->at + span->start, span->count);
        const bool of_expansion = spans == &decoded->parsed.expansion_spans;
        dsc_put(out, decoded_inferred(decoded, span, of_expansion) ? " (inferred)\n" : "\n");
    }
}

static void put_omissions(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const char *joint = "    not in the input: ";
    for (enum dsc_field field = DSC_FIELD_FORMAT; field < DSC_FIELD_COUNT; field++) {
        if (!decoded_carries(decoded, field) && field != DSC_FIELD_FILLER) {
            dsc_put_format(out, "%s%s", joint, dsc_field_words(field));
            joint = ", ";
        }
    }
    if (decoded->omitted.fields != 0)
        dsc_put_char(out, '\n');
}

static void write_explanation(struct output *output, const struct decoded_line *decoded)
{
    struct dsc_buffer *out = &output->text;
    text_format.write(output, decoded);
    const struct dsc_sequence *sequence = &decoded->line.sequence;
    put_rows(out, decoded, &sequence->call, &decoded->parsed.spans, explain_field);
    if (sequence->expansion.count > 0) {
        const size_t start = out->length;
        dsc_put_format(out, "%*s+", INDENT, "");
        pad_to(out, start, FIELD_COLUMN);
        dsc_put(out, "expansion (M.821)\n");
        put_rows(out, decoded, &sequence->expansion, &decoded->parsed.expansion_spans,
                 explain_expansion);
    }

    put_omissions(out, decoded);
    const size_t start = out->length;
    dsc_put_format(out, "%*s", INDENT - 1, "");
    const size_t indented = out->length;
    dsc_put_attributes(out, &decoded->line.attributes);
    if (out->length > indented)
        dsc_put_char(out, '\n');
    else
        out->length = start;
    dsc_put_char(out, '\n');
}

const struct format explanation_format = {
    .name = "verbose",
    .help = "explain each call symbol by symbol",
    .write = write_explanation,
};
