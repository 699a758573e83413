#include "text/csv_calls.h"

#include "base/timestamp.h"
#include "call/parse.h"
#include "text/inferred.h"
#include "text/spreadsheet.h"
#include "text/symbol_line.h"
#include "text/vocabulary.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define SEPARATORS ",;\t|"

/* Scripts count these, so a new one goes at the end. */
/* clang-format off */
const char *const dsc_csv_columns[DSC_CSV_COLUMN_COUNT] = {
    "time", "at", "type", "status", "category", "from", "from_name", "from_country", "to",
    "to_name", "to_country", "casualty", "casualty_name", "casualty_country", "nature", "lat",
    "lon", "utc", "area_lat", "area_lon", "area_height", "area_width", "rx_khz", "tx_khz",
    "channel", "tx_channel", "hf_channel", "tx_hf_channel", "number", "duration", "tc1", "tc2",
    "comm", "eos", "atis", "speed_kn", "course_deg", "persons", "station_name", "range_nm",
    "bearing_deg", "alarm", "band", "freq_khz", "snr", "centre", "inverted", "repaired", "source",
    "attributes", "problems", "symbols",
};
/* clang-format on */

enum { NO_COLUMN = DSC_CELLS_MAX, TYPE_COLUMN = 2 };

static size_t column_of(const struct dsc_cells *header, const char *name)
{
    const int index = dsc_name_index(name, (const char *const *)header->at, header->count);
    return index < 0 ? NO_COLUMN : (size_t)index;
}

static bool names_type(const struct dsc_cells *cells, size_t column)
{
    enum dsc_type type = DSC_TYPE_UNKNOWN;
    return column < cells->count && (dsc_type_read(cells->at[column], &type, NULL) ||
                                     dsc_same_name(cells->at[column], "alarm"));
}

/* Columns get their names as dscdec spells them, whatever the letter case. */
static void adopt_header(struct dsc_csv *csv, const char *line, char separator)
{
    struct dsc_cells *header = &csv->header;
    dsc_cells_split(header, line, separator);
    for (size_t i = 0; i < header->count; i++) {
        const int known = dsc_name_index(header->at[i], dsc_csv_columns, DSC_CSV_COLUMN_COUNT);
        if (known >= 0)
            memcpy(header->at[i], dsc_csv_columns[known], strlen(header->at[i]));
    }
    csv->separator = separator;
    csv->type_column = column_of(header, "type");
    csv->eos_column = column_of(header, "eos");
}

static bool is_header(const struct dsc_cells *cells)
{
    const bool names_sender =
        column_of(cells, "from") != NO_COLUMN || column_of(cells, "atis") != NO_COLUMN;
    return column_of(cells, "symbols") != NO_COLUMN ||
           (column_of(cells, "type") != NO_COLUMN && names_sender);
}

static bool take_header(struct dsc_csv *csv, const char *line)
{
    if (!strcasestr(line, "type") && !strcasestr(line, "symbols"))
        return false;
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        if (dsc_cells_split(&csv->cells, line, *separator) && is_header(&csv->cells)) {
            adopt_header(csv, line, *separator);
            return true;
        }
    }
    return false;
}

/* Whether the header is the beginning of dscdec's own. */
static bool header_may_be_half(const struct dsc_cells *header)
{
    const size_t last = header->count - 1;
    return last < DSC_CSV_COLUMN_COUNT && strcmp(header->at[0], dsc_csv_columns[0]) == 0 &&
           strcmp(header->at[last], "symbols") != 0 &&
           strncmp(header->at[last], dsc_csv_columns[last], strlen(header->at[last])) == 0;
}

/* grep and tail leave the header behind, and a crash can leave half of it. */
static void assume_header(struct dsc_csv *csv, const char *line)
{
    if (strlen(line) < DSC_CSV_COLUMN_COUNT)
        return;
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        if (!strchr(line, *separator) || !dsc_cells_split(&csv->cells, line, *separator) ||
            csv->cells.count != DSC_CSV_COLUMN_COUNT || !names_type(&csv->cells, TYPE_COLUMN))
            continue;
        dsc_buffer_clear(&csv->row);
        for (size_t i = 0; i < DSC_CSV_COLUMN_COUNT; i++)
            dsc_put_format(&csv->row, "%.*s%s", i > 0, separator, dsc_csv_columns[i]);
        adopt_header(csv, dsc_buffer_text(&csv->row), *separator);
        return;
    }
}

/* Where commas separate the cells, a comma in a number is no decimal mark. */
static bool may_be_three_decimals(const char *cell, char separator)
{
    const char *mark = cell + strspn(cell, "0123456789");
    return (*mark == '.' || (*mark == ',' && separator != ',')) && !strpbrk(mark + 1, ".,");
}

/* A cell that is in no form known here is left for its key's reader to explain. */
static const char *mend_cell(struct dsc_csv *csv, const char *column, char *cell)
{
    static const char *const grouped[] = { "from",     "to",     "casualty", "atis",  "number",
                                           "duration", "rx_khz", "tx_khz",   "centre" };
    int64_t ms = 0;
    cell = dsc_unguard(cell);
    if (strcmp(column, "time") == 0 && dsc_parse_logged_time(cell, &ms)) {
        dsc_buffer_clear(&csv->time);
        dsc_put_timestamp(&csv->time, ms);
        return dsc_buffer_text(&csv->time);
    }
    if (strcmp(column, "utc") == 0 && dsc_parse_time_of_day(cell, &ms)) {
        const unsigned minutes = (unsigned)(ms / 60000);
        snprintf(csv->utc, sizeof csv->utc, "%02u:%02u", minutes / 60 % 24, minutes % 60);
        return csv->utc;
    }
    /* No radio frequency of DSC is below 1000 kHz. */
    if ((strcmp(column, "at") == 0 && !may_be_three_decimals(cell, csv->separator)) ||
        strcmp(column, "freq_khz") == 0 || dsc_name_index(column, grouped, DSC_COUNT(grouped)) >= 0)
        dsc_ungroup(cell);
    return cell;
}

/* Some spreadsheets leave out the empty cells at the end of a row. A row that ends before the last
 * field of a call was cut short instead, perhaps within a number. */
static bool pair_cells(struct dsc_csv *csv, struct dsc_pairs *pairs, struct dsc_buffer *problem)
{
    const struct dsc_cells *cells = &csv->cells;
    if (csv->eos_column != NO_COLUMN && cells->count <= csv->eos_column &&
        !(csv->type_column < cells->count && dsc_same_name(cells->at[csv->type_column], "alarm")))
        return dsc_complain(problem, "the row is cut short: it has %zu of the header's %zu cells",
                            cells->count, csv->header.count);
    pairs->count = 0;
    for (size_t i = 0; i < cells->count; i++) {
        if (*cells->at[i] == '\0')
            continue;
        if (i >= csv->header.count)
            return dsc_complain(problem, "the row has more cells than the header's %zu",
                                csv->header.count);
        const char *column = csv->header.at[i];
        if (*column != '\0' &&
            !dsc_pairs_add(pairs, column, mend_cell(csv, column, cells->at[i]), problem))
            return false;
    }
    return true;
}

/* A spreadsheet makes a title above the header as wide as the rows. */
static bool is_padded_title(const char *line)
{
    enum { PADDING_MIN = 8 };
    const size_t length = strlen(line);
    return isalpha((unsigned char)line[*line == '"']) && !strchr(line, '=') &&
           length > PADDING_MIN && strspn(line + length - PADDING_MIN, ",;") == PADDING_MIN;
}

/* Logs get joined, so a line of some other format may follow the rows. */
static bool is_row(const struct dsc_csv *csv, const char *line)
{
    if (*line == '#' || *line == '$' || *line == '!' || *line == '\\')
        return names_type(&csv->cells, csv->type_column);
    return csv->cells.count == csv->header.count || names_type(&csv->cells, csv->type_column) ||
           csv->cells.count >= DSC_CSV_COLUMN_COUNT - 1;
}

static bool drop_open_row(struct dsc_csv *csv, struct dsc_buffer *problem)
{
    csv->row_lines = 0;
    return dsc_complain(problem, "a quotation mark is never closed in '%.40s'",
                        dsc_buffer_text(&csv->row));
}

static enum dsc_csv_line continue_row(struct dsc_csv *csv, const char *line,
                                      struct dsc_pairs *pairs, struct dsc_buffer *problem)
{
    dsc_put_char(&csv->row, ' ');
    dsc_put(&csv->row, line);
    if (dsc_cells_split(&csv->cells, dsc_buffer_text(&csv->row), csv->separator)) {
        csv->row_lines = 0;
        return pair_cells(csv, pairs, problem) ? DSC_CSV_ROW : DSC_CSV_BAD_ROW;
    }
    if (++csv->row_lines < DSC_CSV_ROW_LINES_MAX)
        return DSC_CSV_NO_ROW;
    drop_open_row(csv, problem);
    return DSC_CSV_BAD_ROW;
}

bool dsc_csv_breaks_off(struct dsc_csv *csv, const char *line, struct dsc_buffer *problem)
{
    if (csv->row_lines == 0)
        return false;
    /* The line that closes the quote has a mark of its own to spare. */
    size_t marks = 0;
    for (const char *next = line; (next = strchr(next, '"')); next++)
        marks++;
    dsc_cells_split(&csv->cells, line, csv->separator);
    return marks % 2 == 0 && csv->cells.count == csv->header.count &&
           names_type(&csv->cells, csv->type_column) && !drop_open_row(csv, problem);
}

enum dsc_csv_line dsc_csv_take_line(struct dsc_csv *csv, const char *line, struct dsc_pairs *pairs,
                                    struct dsc_buffer *problem)
{
    if (csv->row_lines > 0)
        return continue_row(csv, line, pairs, problem);
    if (!csv->separator && !strpbrk(line, SEPARATORS))
        return DSC_CSV_NOT_CSV;
    if (line[strspn(line, "\" " SEPARATORS)] == '\0' ||
        strncasecmp(line + (*line == '"'), "sep=", strlen("sep=")) == 0)
        return DSC_CSV_NO_ROW;
    if (take_header(csv, line))
        return DSC_CSV_HEADER;
    if (!csv->separator || header_may_be_half(&csv->header))
        assume_header(csv, line);
    if (!csv->separator)
        return is_padded_title(line) ? DSC_CSV_NO_ROW : DSC_CSV_NOT_CSV;

    const bool closed = dsc_cells_split(&csv->cells, line, csv->separator);
    if (!is_row(csv, line) && (closed || *line != '"'))
        return DSC_CSV_NOT_CSV;
    if (closed)
        return pair_cells(csv, pairs, problem) ? DSC_CSV_ROW : DSC_CSV_BAD_ROW;
    dsc_buffer_clear(&csv->row);
    dsc_put(&csv->row, line);
    csv->row_lines = 1;
    return DSC_CSV_NO_ROW;
}

static struct dsc_pair *pair_named(struct dsc_pairs *pairs, const char *key)
{
    for (size_t i = 0; i < pairs->count; i++)
        if (dsc_same_name(pairs->at[i].key, key))
            return &pairs->at[i];
    return NULL;
}

/* False when the row has no symbols that can be read. */
static bool parse_symbols(struct dsc_pairs *pairs, struct dsc_parsed *parsed)
{
    const struct dsc_pair *symbols = pair_named(pairs, "symbols");
    const struct dsc_pair *band = pair_named(pairs, "band");
    char *text = symbols ? strdup(symbols->value) : NULL;
    struct dsc_buffer problem = { 0 };
    struct dsc_symbol_line line;
    const bool read = text && dsc_parse_symbol_line(text, &line, &problem) == DSC_PARSED;
    if (read)
        dsc_parse(&line.sequence, band ? dsc_band_named(band->value) : DSC_BAND_UNKNOWN, parsed);
    dsc_buffer_free(&problem);
    free(text);
    return read;
}

/* JSON has `inferred` as a key of its own, and so must a row: it forbids an automatic answer. */
static bool restore_inferred(struct dsc_pairs *pairs, struct dsc_buffer *problem)
{
    const struct dsc_pair *cell = pair_named(pairs, "attributes");
    struct dsc_attributes attributes = { 0 };
    if (cell) /* it points into the row's own cells */
        dsc_parse_attributes((char *)cell->value, &attributes, NULL);
    const char *inferred = dsc_extra_attribute(&attributes, DSC_INFERRED_KEY);
    return !inferred || dsc_pairs_add(pairs, DSC_INFERRED_KEY, inferred, problem);
}

/* A station's name may begin or end with a space, which its cell has lost. */
static bool is_trimmed(const char *cell, const char *value)
{
    value += strspn(value, " ");
    const size_t length = strlen(cell);
    return strncmp(cell, value, length) == 0 && value[length + strspn(value + length, " ")] == '\0';
}

bool dsc_csv_restore(struct dsc_csv *csv, struct dsc_pairs *pairs, struct dsc_buffer *problem)
{
    struct dsc_parsed parsed;
    if (!parse_symbols(pairs, &parsed))
        return true;
    const struct dsc_pair *type = pair_named(pairs, "type");
    enum dsc_type named = parsed.call.type;
    if (type)
        dsc_type_read(type->value, &named, NULL);
    for (size_t i = 0; i < dsc_key_count; i++) {
        const struct dsc_key *key = &dsc_keys[i];
        char *value = csv->restored[i];
        if (key->role == DSC_KEY_DERIVED || !dsc_key_write(key, &parsed.call, value))
            continue;
        struct dsc_pair *cell = pair_named(pairs, key->name);
        if (cell && (dsc_shows_number(cell->value, value) || is_trimmed(cell->value, value)))
            cell->value = value;
        const bool has_column = column_of(&csv->header, key->name) != NO_COLUMN;
        if (!has_column && named == parsed.call.type &&
            !dsc_pairs_add(pairs, key->name, value, problem))
            return false;
    }
    return restore_inferred(pairs, problem);
}

bool dsc_csv_end_file(struct dsc_csv *csv, struct dsc_buffer *problem)
{
    const bool whole = csv->row_lines == 0 || drop_open_row(csv, problem);
    dsc_buffer_free(&csv->header.text);
    dsc_buffer_free(&csv->cells.text);
    dsc_buffer_free(&csv->row);
    dsc_buffer_free(&csv->time);
    csv->separator = '\0';
    return whole;
}
