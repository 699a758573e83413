#include "dscdec/names/name_list.h"

#include "base/number.h"
#include "base/utf8.h"
#include "dscdec/names/name_columns.h"
#include "host/input.h"

#include <stdlib.h>

#define SEPARATORS "\t;,|"
#define DIGITS "0123456789"

enum { RECORD_LINES_MAX = 32, SAMPLE_ROWS = 64 };

struct name_list {
    struct names *names;
    struct dsc_place place;
    struct dsc_buffer problem;

    /* The first row with an MMSI settles the separator. A title and a header may come before it. */
    char separator;
    bool spaced; /* there is none, so each line is first cut at its spaces, into tabs */
    bool has_title;
    bool header_names_mmsi;
    struct dsc_buffer header;

    struct dsc_buffer record; /* a quoted cell may run over several lines */
    int record_lines;
    struct dsc_cells cells;

    /* The first rows wait until the columns have been chosen by them. */
    bool chosen;
    struct name_columns columns;
    size_t sampled;
    struct dsc_cells sample[SAMPLE_ROWS];
    struct dsc_place sample_places[SAMPLE_ROWS];
};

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

static bool add_name(struct name_list *list, const char *typed, const char *name)
{
    struct dsc_buffer *problem = &list->problem;
    uint32_t mmsi = 0;
    if (!read_listed_mmsi(typed, &mmsi, problem))
        return dsc_blame(problem, "'%.40s' is not an MMSI: ", typed);
    if (*name == '\0')
        return dsc_complain(problem, "no name for %s", typed);
    if (is_in_another_code_page(name))
        return dsc_complain(problem, "the name for %s is in an unknown code page; save as UTF-8",
                            typed);
    return names_add(list->names, mmsi, name, problem);
}

static void add_row(struct name_list *list, const struct dsc_cells *row, struct dsc_place place)
{
    const char *typed = dsc_cell(row, list->columns.mmsi);
    if (strcasestr(typed, "mmsi")) /* the header of a second list, joined on with cat */
        return;
    dsc_buffer_clear(&list->problem);
    if (!add_name(list, typed, dsc_cell(row, list->columns.name)))
        dsc_refuse(place, "%s", dsc_buffer_text(&list->problem));
}

static void tell_guess(const struct name_list *list, const char *what, size_t column)
{
    const char *heading = dsc_cell(&list->cells, column);
    dsc_warn_at((struct dsc_place){ .file = list->place.file },
                "taking %ss from column %zu%s%.40s%s, such as '%.40s'; a column headed %s would "
                "settle it",
                what, column + 1, *heading ? " (" : "", heading, *heading ? ")" : "",
                dsc_cell(&list->sample[0], column),
                column == list->columns.mmsi ? "MMSI" : "'Ship name' or 'Station name'");
}

static void choose_columns(struct name_list *list)
{
    struct dsc_cells *header = &list->cells;
    dsc_cells_split(header, dsc_buffer_text(&list->header), list->separator);
    if (header->count < 2 || (list->spaced && header->count != list->sample[0].count))
        header->count = 0;
    list->columns = choose_name_columns(header, list->sample, list->sampled);
    list->chosen = true;
    if (list->columns.mmsi_guessed)
        tell_guess(list, "MMSI", list->columns.mmsi);
    if (list->columns.name_guessed)
        tell_guess(list, "name", list->columns.name);
    for (size_t i = 0; i < list->sampled; i++) {
        add_row(list, &list->sample[i], list->sample_places[i]);
        dsc_buffer_free(&list->sample[i].text);
    }
}

/* Whether this word of a spaced line is a cell of its own: an MMSI, or half of a position. */
static bool stands_alone(const char *word, size_t length)
{
    const size_t digits = strspn(word, DIGITS);
    return (digits == length && digits >= strlen("2320001")) ||
           (digits > 0 && strncmp(word + digits, "°", strlen("°")) == 0);
}

/* After an MMSI, the signs that join it to its name count as blanks. */
static size_t skip_gap(const char **text, bool after_cell)
{
    for (size_t count = 0;; count++) {
        const bool joins = after_cell && **text != '\0' && strchr(":=-", **text);
        const size_t length = joins ? 1 : dsc_blank_length(*text);
        if (length == 0)
            return count;
        *text += length;
    }
}

static size_t word_length(const char *word, const char *end)
{
    size_t length = strspn(word, DIGITS);
    if (length != DSC_MMSI_DIGITS || !strchr(":=", word[length]))
        while (word + length < end && dsc_blank_length(word + length) == 0)
            length++;
    return length;
}

/* Columns that are laid out with spaces have more than one between them. A spreadsheet takes such
 * a line for one cell, which it may quote, or follow with empty ones. */
static void put_with_tabs(struct dsc_buffer *out, const char *line)
{
    const char *end = line + strlen(line);
    while (end > line && strchr(",;", end[-1]))
        end--;
    if (*line == '"' && end > line + 1 && end[-1] == '"') {
        line++;
        end--;
    }
    bool cell_ends = false;
    for (size_t words = 0;; words++) {
        const size_t gap = skip_gap(&line, cell_ends);
        if (line >= end)
            return;
        const size_t length = word_length(line, end);
        const bool alone = stands_alone(line, length);
        if (words > 0)
            dsc_put_char(out, cell_ends || alone || gap > 1 ? '\t' : ' ');
        dsc_put_bytes(out, line, length);
        cell_ends = alone;
        line += length;
    }
}

static bool is_row(struct name_list *list, const char *line, char separator)
{
    dsc_cells_split(&list->cells, line, separator);
    for (size_t i = 0; list->cells.count > 1 && i < list->cells.count; i++) {
        if (holds_mmsi(&list->cells, i)) {
            list->separator = separator;
            list->columns.mmsi = i;
            return true;
        }
    }
    return false;
}

static bool find_separator(struct name_list *list, const char *line)
{
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++)
        if (is_row(list, line, *separator))
            return true;
    struct dsc_buffer tabbed = { 0 };
    put_with_tabs(&tabbed, line);
    /* A title may end in a date such as 20260101, which has too few digits. */
    const char *text = dsc_buffer_text(&tabbed);
    list->spaced =
        is_row(list, text, '\t') &&
        (list->columns.mmsi == 0 || strlen(list->cells.at[list->columns.mmsi]) == DSC_MMSI_DIGITS);
    list->separator = list->spaced ? '\t' : '\0';
    if (list->spaced) {
        dsc_buffer_clear(&tabbed);
        put_with_tabs(&tabbed, dsc_buffer_text(&list->header));
        dsc_buffer_clear(&list->header);
        dsc_put(&list->header, dsc_buffer_text(&tabbed));
    }
    dsc_buffer_free(&tabbed);
    return list->spaced;
}

/* The header is the last line before the rows that has the word MMSI, or else just the last. */
static void take_preamble(struct name_list *list, const char *line)
{
    const bool names_mmsi = strcasestr(line, "mmsi") != NULL;
    const char *start = line + strspn(line, " \"'");
    if (*start == '#' && !names_mmsi)
        return;
    if (!names_mmsi && (strspn(start, DIGITS) > strlen("2026") || strcasestr(line, "E+0"))) {
        dsc_refuse(list->place, "'%.40s' is not an MMSI and a name", line);
        return;
    }
    list->has_title = true;
    if (names_mmsi || !list->header_names_mmsi ||
        (strpbrk(line, SEPARATORS) && !strpbrk(dsc_buffer_text(&list->header), SEPARATORS))) {
        dsc_buffer_clear(&list->header);
        dsc_put(&list->header, line + strspn(line, "#"));
        list->header_names_mmsi = names_mmsi;
    }
}

static void drop_open_record(struct name_list *list)
{
    dsc_refuse(list->place, "a quotation mark is never closed in '%.40s'",
               dsc_buffer_text(&list->record));
    list->record_lines = 0;
}

/* A stray quotation mark must not swallow the rows that follow it. */
static bool cannot_continue(struct name_list *list, const char *line)
{
    dsc_cells_split(&list->cells, line, list->separator);
    return list->record_lines == RECORD_LINES_MAX ||
           (list->cells.count > 1 && holds_mmsi(&list->cells, list->columns.mmsi));
}

static void take_row_line(struct name_list *list, const char *line)
{
    if (list->record_lines > 0 && cannot_continue(list, line))
        drop_open_record(list);
    if (list->record_lines++ == 0)
        dsc_buffer_clear(&list->record);
    else
        dsc_put_char(&list->record, ' ');
    if (list->spaced)
        put_with_tabs(&list->record, line);
    else
        dsc_put(&list->record, line);

    struct dsc_cells *row = list->chosen ? &list->cells : &list->sample[list->sampled];
    if (!dsc_cells_split(row, dsc_buffer_text(&list->record), list->separator))
        return;
    list->record_lines = 0;
    if (list->chosen) {
        add_row(list, row, list->place);
        return;
    }
    list->sample_places[list->sampled++] = list->place;
    if (list->sampled == SAMPLE_ROWS)
        choose_columns(list);
}

static void take_line(struct name_list *list, const char *line)
{
    const char first = line[strspn(line, " \"" SEPARATORS)];
    const bool passed_over = list->record_lines == 0 && (first == '\0' || first == '#');
    if (list->separator || (!passed_over && find_separator(list, line))) {
        if (!passed_over)
            take_row_line(list, line);
    } else if (first != '\0') {
        take_preamble(list, line);
    }
}

void read_name_list(struct names *names, char *path)
{
    struct name_list *list = dsc_need_memory(calloc(1, sizeof *list));
    list->names = names;
    struct dsc_input *input = dsc_input_create(&path, 1);
    dsc_input_rule_out_seams(input);
    for (const char *line = NULL; (line = dsc_input_line(input));) {
        list->place = dsc_input_place(input);
        take_line(list, line);
    }
    if (!list->chosen && list->sampled > 0)
        choose_columns(list);

    dsc_buffer_clear(&list->problem);
    if (!names_sort(names, &list->problem))
        dsc_fail(DSC_EXIT_USAGE, "%s: %s", path, dsc_buffer_text(&list->problem));
    else if (list->record_lines > 0)
        dsc_fail(DSC_EXIT_USAGE, "%s: a quotation mark is never closed in '%.40s'", path,
                 dsc_buffer_text(&list->record));
    else if (!list->separator && list->has_title && !list->header_names_mmsi)
        dsc_fail(DSC_EXIT_USAGE, "%s: no line has an MMSI and a name", path);

    if (list->sampled < SAMPLE_ROWS)
        dsc_buffer_free(&list->sample[list->sampled].text);
    dsc_buffer_free(&list->cells.text);
    dsc_buffer_free(&list->record);
    dsc_buffer_free(&list->header);
    dsc_buffer_free(&list->problem);
    dsc_input_destroy(input);
    free(list);
}
