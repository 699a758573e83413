/* --csv: RFC 4180 quoting, fixed columns, and no cell that a spreadsheet would run. */
#include "base/utf8.h"
#include "dscdec/columns.h"
#include "dscdec/formats/formats.h"
#include "dscdec/readers/key_reader.h"
#include "text/csv_calls.h"
#include "text/spreadsheet.h"

struct row {
    struct dsc_buffer cells; /* ready for output, in the order in which they were set */
    struct {
        size_t start, length;
    } columns[DSC_CSV_COLUMN_COUNT];
};

/* An apostrophe makes a spreadsheet take a cell as text. One follows a semicolon too, where a
 * spreadsheet set up for decimal commas would start a new cell. */
static void put_text(struct dsc_buffer *out, const char *text)
{
    const bool quoted = strpbrk(text, ",;\"") != NULL;
    dsc_put(out, quoted ? "\"" : "");
    for (bool cell_may_open = true; *text != '\0';) {
        if (cell_may_open && dsc_opens_formula(text))
            dsc_put_char(out, '\'');
        const char *start = text;
        const uint32_t code = dsc_utf8_next(&text);
        if (code == '"')
            dsc_put(out, "\"\"");
        else if (dsc_is_control(code))
            dsc_put_char(out, '?');
        else
            dsc_put_bytes(out, start, (size_t)(text - start));
        cell_may_open = code == ';';
    }
    dsc_put(out, quoted ? "\"" : "");
}

static void set_cell(void *context, const char *key, enum dsc_value_kind kind, const char *value)
{
    struct row *row = context;
    for (size_t i = 0; i < DSC_CSV_COLUMN_COUNT; i++) {
        if (key[0] != dsc_csv_columns[i][0] || strcmp(key, dsc_csv_columns[i]) != 0)
            continue;
        row->columns[i].start = row->cells.length;
        if (kind == DSC_VALUE_STRING)
            put_text(&row->cells, value);
        else
            dsc_put(&row->cells, value);
        row->columns[i].length = row->cells.length - row->columns[i].start;
        return;
    }
}

/* Empties `text`. */
static void move_to_cell(struct row *row, const char *key, enum dsc_value_kind kind,
                         struct dsc_buffer *text)
{
    const char *value = dsc_buffer_text(text);
    row->cells.failed |= text->failed;
    set_cell(row, key, kind, value);
    dsc_buffer_clear(text);
}

static void set_attributes(struct row *row, const struct dsc_attributes *attributes,
                           struct dsc_buffer *text)
{
    for (size_t i = 0; i < dsc_attribute_count; i++) {
        const struct dsc_key *key = &dsc_attribute_keys[i];
        dsc_key_put(text, key, attributes);
        move_to_cell(row, key->name, key->kind, text);
    }
    for (size_t i = 0; i < attributes->extra_count; i++)
        dsc_put_attribute(text, attributes->extra[i].key, attributes->extra[i].value);
    set_cell(row, "attributes", DSC_VALUE_STRING, dsc_buffer_text(text) + (text->length > 0));
    row->cells.failed |= text->failed;
    dsc_buffer_clear(text);
}

/* A log that cron appends to has its header already. */
static void write_header(struct output *output)
{
    struct dsc_buffer *out = &output->text;
    if (output->appending)
        return;
    for (size_t i = 0; i < DSC_CSV_COLUMN_COUNT; i++) {
        dsc_put(out, dsc_csv_columns[i]);
        dsc_put_char(out, i + 1 < DSC_CSV_COLUMN_COUNT ? ',' : '\n');
    }
}

static void write_row(struct output *output, const struct decoded_line *decoded)
{
    struct dsc_buffer *out = &output->text;
    struct row row = { 0 };
    struct dsc_buffer text = { 0 };
    decoded_visit_values(decoded, set_cell, &row);
    set_attributes(&row, &decoded->line.attributes, &text);
    decoded_put_problems(&text, decoded);
    move_to_cell(&row, "problems", DSC_VALUE_STRING, &text);
    if (decoded_has_symbols(decoded))
        dsc_put_sequence(&text, &decoded->line.sequence);
    move_to_cell(&row, "symbols", DSC_VALUE_STRING, &text);

    const char *cells = dsc_buffer_text(&row.cells);
    for (size_t i = 0; i < DSC_CSV_COLUMN_COUNT; i++) {
        dsc_put_bytes(out, cells + row.columns[i].start, row.columns[i].length);
        dsc_put_char(out, i + 1 < DSC_CSV_COLUMN_COUNT ? ',' : '\n');
    }
    out->failed |= row.cells.failed;
    dsc_buffer_free(&row.cells);
    dsc_buffer_free(&text);
}

const struct format csv_format = {
    .name = "csv",
    .help = "fixed columns, for a spreadsheet",
    .read = read_csv,
    .release = release_csv,
    .begin = write_header,
    .write = write_row,
};
