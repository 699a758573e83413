#include "dscdec/names/names.h"

#include "base/number.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "link/sequence.h"
#include "text/csv_cells.h"
#include "text/vocabulary.h"

#include <stdio.h>
#include <stdlib.h>

enum { NO_COLUMN = DSC_CELLS_MAX, RECORD_LINES_MAX = 32, TYPED_MMSI_MAX_BYTES = 32 };

#define SEPARATORS "\t;,|"

struct entry {
    uint32_t mmsi;
    uint32_t name_start;
};

struct names {
    struct dsc_buffer entries; /* an array of struct entry */
    struct dsc_buffer texts;

    /* The file being read. Its first row with an MMSI settles the separator and the columns;
     * what comes before that row is a title or the header. */
    char separator;
    size_t mmsi_column;
    size_t name_column;
    struct dsc_buffer header;
    bool has_title;
    struct dsc_buffer record; /* a quoted cell may run over several lines */
    int record_lines;
    struct dsc_cells cells;
};

struct names *names_create(void)
{
    return calloc(1, sizeof(struct names));
}

void names_destroy(struct names *names)
{
    if (!names)
        return;
    dsc_buffer_free(&names->entries);
    dsc_buffer_free(&names->texts);
    dsc_buffer_free(&names->header);
    dsc_buffer_free(&names->record);
    dsc_buffer_free(&names->cells.text);
    free(names);
}

static size_t entry_count(const struct names *names)
{
    return names->entries.length / sizeof(struct entry);
}

/* Spreadsheets guard leading zeros as '002320001 or ="002320001", and add .0 to a number. */
static const char *read_mmsi(const char *cell, uint32_t *mmsi)
{
    char typed[TYPED_MMSI_MAX_BYTES];
    cell += strspn(cell, "'=\"");
    size_t length = strcspn(cell, "\".,");
    const char *rest = cell + length + (cell[length] != '\0');
    if (rest[strspn(rest, "0")] != '\0')
        length = strlen(cell);
    if (length >= sizeof typed)
        return "it is too long";
    if (dsc_is_digit(*cell) && strcasestr(cell, "E+"))
        return "a spreadsheet has rounded it; format the column as text";
    snprintf(typed, sizeof typed, "%.*s", (int)length, cell);
    return dsc_mmsi_read(typed, mmsi, NULL) ? NULL : "an MMSI is nine digits";
}

static size_t column_headed(const struct dsc_cells *header, const char *word, size_t other_than)
{
    for (size_t i = 0; i < header->count; i++)
        if (i != other_than && strcasestr(header->at[i], word))
            return i;
    return NO_COLUMN;
}

static bool holds_mmsi(const struct dsc_cells *cells, size_t column)
{
    uint32_t mmsi = 0;
    return column < cells->count && !read_mmsi(cells->at[column], &mmsi);
}

/* By the header where it helps; else the first MMSI of the row, and the name beside it. */
static bool find_columns(struct names *names, const char *record, char separator)
{
    static const char *const name_words[] = { "name", "vessel", "ship", "station", "boat" };
    struct dsc_cells *cells = &names->cells;
    dsc_cells_split(cells, dsc_buffer_text(&names->header), separator);
    size_t mmsi_column = column_headed(cells, "mmsi", NO_COLUMN);
    size_t name_column = NO_COLUMN;
    for (size_t i = 0; i < DSC_COUNT(name_words) && name_column == NO_COLUMN; i++)
        name_column = column_headed(cells, name_words[i], mmsi_column);

    dsc_cells_split(cells, record, separator);
    if (!holds_mmsi(cells, mmsi_column)) {
        name_column = NO_COLUMN;
        for (mmsi_column = 0; mmsi_column < cells->count && !holds_mmsi(cells, mmsi_column);)
            mmsi_column++;
    }
    if (cells->count < 2 || mmsi_column == cells->count)
        return false;
    if (name_column == NO_COLUMN) {
        const bool follows = mmsi_column == 0 || (mmsi_column + 1 < cells->count &&
                                                  *cells->at[mmsi_column + 1] != '\0');
        name_column = follows ? mmsi_column + 1 : mmsi_column - 1;
    }
    names->separator = separator;
    names->mmsi_column = mmsi_column;
    names->name_column = name_column;
    return true;
}

static bool add_preamble(struct names *names, const char *line, struct dsc_buffer *problem)
{
    const char *start = line + strspn(line, " \"'");
    if (strcasestr(line, "mmsi")) {
        dsc_buffer_clear(&names->header);
        dsc_put(&names->header, line);
    } else if (strspn(start, "0123456789") > strlen("2026") || strcasestr(line, "E+0")) {
        dsc_put_format(problem, "'%.40s' is not an MMSI and a name, with a comma between them",
                       line);
        return false;
    } else {
        names->has_title = true;
    }
    return true;
}

/* Cyrillic, Greek or Chinese in a code page of its own passes for Windows-1252, but comes out as a
 * longer run of accented letters and signs than any western name has. */
static bool is_in_another_code_page(const char *name)
{
    enum { TELLING_RUN = 4 };
    int run = 0;
    while (*name != '\0' && run < TELLING_RUN) {
        const uint32_t code = dsc_utf8_next(&name);
        run = code < 0x80 ? 0 : run + (code > 0xA0 && code <= 0xFF);
    }
    return run == TELLING_RUN;
}

static void add_row(struct names *names, struct dsc_buffer *problem)
{
    const struct dsc_cells *cells = &names->cells;
    const char *typed = names->mmsi_column < cells->count ? cells->at[names->mmsi_column] : "";
    const char *name = names->name_column < cells->count ? cells->at[names->name_column] : "";
    struct entry entry = { .name_start = (uint32_t)names->texts.length };
    const char *fault = read_mmsi(typed, &entry.mmsi);
    if (fault && strcasestr(typed, "mmsi")) /* the header of a second list, joined on with cat */
        return;

    const char *joint = problem->length > 0 ? "; " : "";
    if (fault) {
        dsc_put_format(problem, "%s'%.40s' is not an MMSI: %s", joint, typed, fault);
    } else if (*name == '\0') {
        dsc_put_format(problem, "%sno name for %s", joint, typed);
    } else if (is_in_another_code_page(name)) {
        dsc_put_format(problem, "%sthe name for %s is in an unknown code page; save as UTF-8",
                       joint, typed);
    } else if (strlen(name) > NAME_MAX_BYTES) {
        dsc_put_format(problem, "%sthe name is too long: the limit is %d bytes", joint,
                       NAME_MAX_BYTES);
    } else if (entry_count(names) == NAMES_MAX) {
        dsc_put_format(problem, "%stoo many names: the limit is %d", joint, NAMES_MAX);
    } else {
        dsc_put_bytes(&names->texts, name, strlen(name) + 1);
        dsc_put_bytes(&names->entries, (const char *)&entry, sizeof entry);
    }
}

static bool is_empty_row(const char *line)
{
    line += strspn(line, " \"" SEPARATORS);
    return *line == '\0' || *line == '#';
}

static void forget_record(struct names *names)
{
    names->record_lines = 0;
    dsc_buffer_clear(&names->record);
}

static void drop_open_record(struct names *names, struct dsc_buffer *problem)
{
    dsc_put_format(problem, "a quotation mark is never closed in '%.40s'",
                   dsc_buffer_text(&names->record));
    forget_record(names);
}

/* A stray quotation mark must not swallow the rows that follow it. */
static bool cannot_continue(struct names *names, const char *line)
{
    dsc_cells_split(&names->cells, line, names->separator);
    return names->record_lines == RECORD_LINES_MAX ||
           (names->cells.count > 1 && holds_mmsi(&names->cells, names->mmsi_column));
}

bool names_add_line(struct names *names, const char *line, struct dsc_buffer *problem)
{
    dsc_buffer_clear(problem);
    if (names->record_lines == 0 && is_empty_row(line))
        return true;
    for (const char *separator = SEPARATORS; !names->separator && *separator; separator++)
        find_columns(names, line, *separator);
    if (!names->separator)
        return add_preamble(names, line, problem);

    if (names->record_lines > 0 && cannot_continue(names, line))
        drop_open_record(names, problem);
    dsc_put(&names->record, names->record_lines++ > 0 ? " " : "");
    dsc_put(&names->record, line);
    if (dsc_cells_split(&names->cells, dsc_buffer_text(&names->record), names->separator)) {
        forget_record(names);
        add_row(names, problem);
    }
    return problem->length == 0;
}

static int compare_entries(const void *left, const void *right)
{
    const struct entry *a = left;
    const struct entry *b = right;
    if (a->mmsi != b->mmsi)
        return a->mmsi < b->mmsi ? -1 : 1;
    return (a->name_start > b->name_start) - (a->name_start < b->name_start);
}

bool names_end_file(struct names *names, struct dsc_buffer *problem)
{
    dsc_buffer_clear(problem);
    if (names->entries.failed || names->texts.failed) {
        dsc_put(problem, "out of memory");
        dsc_buffer_clear(&names->entries);
    } else if (names->record_lines > 0) {
        drop_open_record(names, problem);
    } else if (!names->separator && names->has_title && names->header.length == 0) {
        dsc_put(problem, "no line has an MMSI and a name, with a comma between them");
    }
    if (entry_count(names) > 0)
        qsort(names->entries.data, entry_count(names), sizeof(struct entry), compare_entries);

    names->separator = '\0';
    names->has_title = false;
    dsc_buffer_clear(&names->header);
    forget_record(names);
    return problem->length == 0;
}

const char *names_find(const struct names *names, uint32_t mmsi)
{
    const struct entry *entries = (const void *)names->entries.data;
    size_t low = 0;
    for (size_t high = entry_count(names); low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (entries[middle].mmsi <= mmsi)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == 0 || entries[low - 1].mmsi != mmsi)
        return NULL;
    return names->texts.data + entries[low - 1].name_start;
}
