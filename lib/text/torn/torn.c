#include "text/torn/torn.h"

#include "base/number.h"
#include "text/csv_calls.h"
#include "text/spreadsheet.h"
#include "text/symbol_line.h"
#include "text/torn/symbol_seams.h"

#include <ctype.h>
#include <strings.h>

#define DIGITS "0123456789"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Whether the text begins with this shape, in which 0 stands for any digit. */
static bool has_shape(const char *text, const char *shape)
{
    for (; *shape != '\0'; shape++, text++)
        if (*shape == '0' ? !dsc_is_digit(*text) : *text != *shape)
            return false;
    return true;
}

/* The start of the shape if it ends at `end`, or else `end`. */
static const char *back_over(const char *line, const char *end, const char *shape)
{
    const size_t length = strlen(shape);
    return (size_t)(end - line) >= length && has_shape(end - length, shape) ? end - length : end;
}

static size_t count_of(char mark, const char *text, const char *end)
{
    size_t count = 0;
    for (; text < end; text++)
        count += *text == mark;
    return count;
}

static void cut_at_last(char mark, char *text)
{
    char *last = strrchr(text, mark);
    *(last ? last : text) = '\0';
}

/* ---- JSON: a call's object that opens inside another, and closes the line ---- */

struct json_lexer {
    int depth;
    bool in_string, escaped;
};

static void lex(struct json_lexer *lexer, char character)
{
    lexer->in_string ^= character == '"' && !lexer->escaped;
    lexer->escaped = lexer->in_string && !lexer->escaped && character == '\\';
    if (!lexer->in_string)
        lexer->depth += (character == '{') - (character == '}');
}

static bool is_last_call_object(const char *text)
{
    struct json_lexer lexer = { 0 };
    const char *end = text;
    do
        lex(&lexer, *end++);
    while (lexer.depth > 0 && *end != '\0');
    const size_t length = (size_t)(end - text);
    return lexer.depth == 0 && (*end == '\0' || *end == '{') &&
           (memmem(text, length, "\"type\"", strlen("\"type\"")) ||
            memmem(text, length, "\"symbols\"", strlen("\"symbols\"")));
}

static const char *json_seam(const char *line)
{
    enum { TRIES_MAX = 16 };
    struct json_lexer lexer = { 0 };
    int tries = 0;
    if (!strchr(line + 1, '{'))
        return NULL;
    for (const char *text = line; *text != '\0' && tries < TRIES_MAX; lex(&lexer, *text++)) {
        if (lexer.depth <= 0 || !has_shape(text, "{\"") || !isalpha((unsigned char)text[2]))
            continue;
        if (is_last_call_object(text))
            return text;
        tries++;
    }
    return NULL;
}

/* ---- CSV: the first four cells of dscdec's row or header, with all the others after them ---- */

#define CSV_TIME "0000-00-00T00:00:00.000Z"

/* Whether the first cell is the beginning of a time, and no time that a spreadsheet would write. */
static bool is_half_a_time(const char *line, const char *end)
{
    const size_t length = (size_t)(end - line);
    char shape[] = CSV_TIME;
    char cell[sizeof shape] = "";
    int64_t utc_ms = 0;
    if (length >= strlen(shape))
        return false;
    shape[length] = '\0';
    memcpy(cell, line, length);
    return has_shape(cell, shape) && !dsc_parse_logged_time(cell, &utc_ms);
}

static bool has_every_column(const char *text)
{
    size_t cells = 1;
    for (bool quoted = false; *text != '\0' && cells < DSC_CSV_COLUMN_COUNT; text++) {
        quoted ^= *text == '"';
        cells += !quoted && *text == ',';
    }
    return cells == DSC_CSV_COLUMN_COUNT;
}

/* `comma` comes before the cell `status`. NULL if the cells before it are not a row's. */
static const char *row_start(const char *line, const char *comma)
{
    const char *type = memrchr(line, ',', (size_t)(comma - line));
    const char *at = type ? memrchr(line, ',', (size_t)(type - line)) : NULL;
    if (!at || !islower((unsigned char)type[1]) || at + 1 + strspn(at + 1, DIGITS ".-") != type)
        return NULL;
    const char *start = back_over(line, at, CSV_TIME);
    return start < at || memchr(line, ',', (size_t)(at - line)) || is_half_a_time(line, at) ? start
                                                                                            : NULL;
}

static const char *csv_seam(struct dsc_seams *seams, const char *line)
{
    for (const char *comma = line; (comma = strchr(comma, ',')); comma++) {
        if (comma[1] == ',')
            continue;
        const char *start = NULL;
        if (strncasecmp(comma, ",type,status,", strlen(",type,status,")) == 0) {
            start = back_over(line, comma, "time,at");
            /* Someone may have put columns of their own in front. */
            const bool after_a_name =
                start > line && start[-1] == ',' && !has_shape(line, "time,") &&
                (start == line + 1 || isalpha((unsigned char)line[*line == '"']));
            seams->other_columns = start == comma || after_a_name;
        } else if (has_shape(comma, ",ok,") || has_shape(comma, ",irregular,") ||
                   has_shape(comma, ",damaged,")) {
            start = row_start(line, comma);
        }
        if (start && start > line && !seams->other_columns && has_every_column(start))
            return start;
    }
    return NULL;
}

static void trim_csv_half(char *half)
{
    if (isalpha((unsigned char)*half)) { /* a part of the header would misname the rows' cells */
        *half = '\0';
        return;
    }
    if (count_of('"', half, half + strlen(half)) % 2 == 1)
        cut_at_last('"', half);
    const char *last_cell = strrchr(half, ',');
    if (!last_cell || !dsc_is_intact_sequence(last_cell + 1))
        cut_at_last(',', half);
    if (count_of('"', half, half + strlen(half)) % 2 == 1)
        *half = '\0';
}

/* ---- YaDD: `[name];kHz;FORMAT;`, perhaps after a time ---- */

#define YADD_TIME "0000-00-00 00:00:00;"

enum { YADD_SEPARATORS = 11 };

static bool opens_yadd_line(const char *line)
{
    const size_t length = strcspn(line, ";");
    return line[length] == ';' &&
           (*line == '[' ? line[1 + strspn(line + 1, " ")] != '{'
                         : dsc_is_digit(*line) && strcspn(line, ",\"=#$") > length);
}

static const char *yadd_seam(const char *line)
{
    const char *name = line; /* the field before the one in hand */
    for (const char *end = line; (end = strchr(end, ';')); name = ++end) {
        const char *format = end + 1 + strspn(end + 1, DIGITS ".");
        if (format == end + 1 || *format != ';' || strspn(format + 1, CAPITALS) < strlen("SEL"))
            continue;
        const char *bracket = memrchr(name, '[', (size_t)(end - name));
        const char *start = back_over(line, bracket ? bracket : name, YADD_TIME);
        const bool after_a_time =
            start == name && *line != '[' && line + strcspn(line, ";") + 1 == name;
        const bool after_a_mark =
            start[0] == '[' && start == name + 1 && strchr(" \"", *name) && *line != '[';
        if (start > line && (bracket || start < name) && !after_a_time && !after_a_mark &&
            count_of(';', end, end + strlen(end)) >= YADD_SEPARATORS)
            return start;
    }
    return NULL;
}

/* ---- NMEA: a sentence, with its tag block and a logger's stamp, after a part of another ---- */

static const char *back_over_tags(const char *line, const char *start)
{
    const char *block =
        start > line && start[-1] == '\\' ? memrchr(line, '\\', (size_t)(start - 1 - line)) : NULL;
    start = block ? block : start;
    static const char *const stamps[] = { "0000-00-00T00:00:00Z ", "0000-00-00T00:00:00.000Z ",
                                          "0000000000000;N;" };
    for (size_t i = 0; i < DSC_COUNT(stamps); i++)
        if (back_over(line, start, stamps[i]) < start)
            return back_over(line, start, stamps[i]);
    return start;
}

static bool ends_in_checksum(const char *line, const char *end)
{
    return end - line >= 3 && end[-3] == '*' && isxdigit((unsigned char)end[-2]) &&
           isxdigit((unsigned char)end[-1]);
}

static const char *nmea_seam(const char *line)
{
    const char *first_mark = strpbrk(line, "$!");
    for (const char *mark = first_mark; mark; mark = strpbrk(mark + 1, "$!")) {
        if (strspn(mark + 1, CAPITALS) != strlen("CDDSC") || mark[strlen("$CDDSC")] != ',')
            continue;
        const char *start = back_over_tags(line, mark);
        const bool after_a_sentence = first_mark < start;
        const bool after_half_a_tag = count_of('\\', line, start) % 2 == 1;
        const bool after_a_stamp = dsc_is_digit(*line) && dsc_is_digit(*start);
        /* Whole sentences that have only lost the line ending between them are left together. */
        if (start > line && (after_a_sentence || after_half_a_tag || after_a_stamp) &&
            !(start == mark && ends_in_checksum(line, start)))
            return start;
    }
    return NULL;
}

/* ---- Bits: only their attributes need a seam, since the reader finds each call's phasing ---- */

enum { BITS_MIN = 100 };

static const char *bits_seam(const char *line)
{
    for (const char *text = line + strspn(line, "01 \t"); *text != '\0' && *text != '#'; text++) {
        const size_t length = strspn(text, "01");
        if (length >= BITS_MIN && (text[length] == ' ' || text[length] == '\0'))
            return text;
        text += length > 0 ? length - 1 : 0;
    }
    return NULL;
}

/* ---- All of them ---- */

enum format { JSON, YADD, BITS, SYMBOLS, NMEA, CSV };

static enum format format_of(const char *line)
{
    if (opens_yadd_line(line))
        return YADD;
    if (*line == '{' || *line == '[')
        return JSON;
    if (strspn(line, "01") >= BITS_MIN)
        return BITS;
    if (dsc_opens_symbol_line(line) && !dsc_holds_nmea(line))
        return SYMBOLS;
    /* A cell of CSV may quote a sentence, but only after commas. */
    const char *mark = line + strcspn(line, "$!");
    return *line == '\\' || (*mark != '\0' && line + strcspn(line, ",=#") > mark) ? NMEA : CSV;
}

size_t dsc_find_seam(struct dsc_seams *seams, const char *line)
{
    if (strnlen(line, DSC_TORN_LINE_MAX_BYTES + 1) > DSC_TORN_LINE_MAX_BYTES || *line == '#')
        return 0;
    const char *seam = NULL;
    switch (format_of(line)) {
    case JSON:
        seam = json_seam(line);
        break;
    case YADD:
        seam = yadd_seam(line);
        break;
    case BITS:
        seam = bits_seam(line);
        break;
    case SYMBOLS:
        seam = dsc_symbol_seam(line);
        break;
    case NMEA:
        seam = nmea_seam(line);
        break;
    case CSV:
        seam = csv_seam(seams, line);
        break;
    }
    return seam ? (size_t)(seam - line) : 0;
}

void dsc_trim_half(char *half)
{
    switch (format_of(half)) {
    case JSON: /* these two show by themselves whether they are whole */
    case YADD:
        break;
    case BITS:
        half[strspn(half, "01 \t")] = '\0';
        break;
    case SYMBOLS:
        dsc_trim_symbol_half(half);
        break;
    case NMEA:
        if (!ends_in_checksum(half, half + strlen(half)))
            cut_at_last(',', half);
        break;
    case CSV:
        trim_csv_half(half);
        break;
    }
}
