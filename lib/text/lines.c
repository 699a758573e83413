#include "text/lines.h"

#include "base/buffer.h"
#include "base/utf8.h"

#include <ctype.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>

/* BYTEWISE is UTF-8 or Windows-1252, or a mixture, since logs get concatenated. */
enum encoding { UNDECIDED, BYTEWISE, UTF16_LE, UTF16_BE };

enum {
    MAX_UTF8_BYTES_PER_BYTE = 3,
    SEARCH_BYTES = 1024, /* or a file with no LF would be searched whole for each of its lines */
    JSON_PART_BYTES = 1 << 16,
};

static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

struct dsc_lines {
    enum encoding encoding;
    char pair[2]; /* the first two bytes, and then each UTF-16 unit, as they arrive */
    size_t pair_length;
    struct dsc_buffer raw; /* the line so far, up to the limit */
    size_t raw_total;      /* its length, past the limit too */
    struct dsc_buffer converted;
    bool after_cr;
    enum { SHORT_LINE, LONG_LINE, LONG_JSON } kind;
    unsigned long lines_ended;
};

struct dsc_lines *dsc_lines_create(void)
{
    return calloc(1, sizeof(struct dsc_lines));
}

void dsc_lines_destroy(struct dsc_lines *lines)
{
    if (!lines)
        return;
    dsc_buffer_free(&lines->raw);
    dsc_buffer_free(&lines->converted);
    free(lines);
}

static bool put_converted(struct dsc_buffer *utf8, iconv_t converter, char *bytes, size_t count)
{
    size_t room = MAX_UTF8_BYTES_PER_BYTE * count;
    if (!dsc_buffer_reserve(utf8, room))
        return false;
    char *end = utf8->data + utf8->length;
    const bool whole = iconv(converter, &bytes, &count, &end, &room) != (size_t)-1;
    utf8->length = (size_t)(end - utf8->data);
    return whole;
}

/* Converts only the bytes that are not UTF-8, so one stray byte cannot garble the rest. */
static bool put_mended(struct dsc_buffer *utf8, iconv_t converter, const struct dsc_buffer *raw)
{
    for (const char *next = raw->data; next < raw->data + raw->length;) {
        const char *start = next;
        char byte = *start;
        if (dsc_utf8_next(&next) != DSC_NOT_UTF8)
            dsc_put_bytes(utf8, start, (size_t)(next - start));
        else if (!put_converted(utf8, converter, &byte, 1))
            return false;
    }
    return !utf8->failed;
}

static bool convert(struct dsc_lines *lines, const char *encoding)
{
    struct dsc_buffer *utf8 = &lines->converted;
    dsc_buffer_clear(utf8);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    const bool whole = lines->encoding == BYTEWISE
                           ? put_mended(utf8, converter, &lines->raw)
                           : put_converted(utf8, converter, lines->raw.data, lines->raw.length);
    iconv_close(converter);
    return whole;
}

static bool is_ascii(const struct dsc_buffer *text)
{
    uint64_t all_bits = 0;
    size_t i = 0;
    for (uint64_t word = 0; i + sizeof word <= text->length; i += sizeof word) {
        memcpy(&word, text->data + i, sizeof word);
        all_bits |= word;
    }
    for (; i < text->length; i++)
        all_bits |= (unsigned char)text->data[i];
    return (all_bits & UINT64_C(0x8080808080808080)) == 0;
}

/* NULL when the bytes are in UTF-8 already. */
static const char *foreign_encoding(const struct dsc_lines *lines)
{
    if (lines->encoding == UTF16_LE)
        return "UTF-16LE";
    if (lines->encoding == UTF16_BE)
        return "UTF-16BE";
    return is_ascii(&lines->raw) || dsc_is_utf8(lines->raw.data) ? NULL : "WINDOWS-1252";
}

static enum dsc_line_fault decode(struct dsc_lines *lines, struct dsc_line *line)
{
    struct dsc_buffer *utf8 = &lines->raw;
    dsc_buffer_text(utf8);
    if (utf8->failed)
        return DSC_LINE_NO_MEMORY;
    const char *encoding = foreign_encoding(lines);
    if (encoding) {
        utf8 = &lines->converted;
        if (!convert(lines, encoding))
            return utf8->failed ? DSC_LINE_NO_MEMORY : DSC_LINE_NOT_TEXT;
    }
    if (strlen(dsc_buffer_text(utf8)) != utf8->length)
        return DSC_LINE_NOT_TEXT;

    /* On any line, because `cat` leaves each file's mark in place. */
    const size_t mark_length = sizeof BYTE_ORDER_MARK - 1;
    const size_t skipped = strncmp(utf8->data, BYTE_ORDER_MARK, mark_length) == 0 ? mark_length : 0;
    line->text = utf8->data + skipped;
    line->length = utf8->length - skipped;
    return DSC_LINE_INTACT;
}

/* Like the functions below, returns whether `line` has something to tell. */
static bool end_part(struct dsc_lines *lines, struct dsc_line *line)
{
    const bool already_refused = lines->raw_total > DSC_LINE_MAX_BYTES;
    *line = (struct dsc_line){ .number = lines->lines_ended + 1 };
    if (!already_refused)
        line->fault = decode(lines, line);
    dsc_buffer_clear(&lines->raw);
    lines->raw_total = 0;
    return !already_refused;
}

static bool end_line(struct dsc_lines *lines, struct dsc_line *line)
{
    const bool found = end_part(lines, line);
    lines->lines_ended++;
    lines->kind = SHORT_LINE;
    return found;
}

/* In any of the encodings, whose marks and zero bytes are passed over. */
static bool opens_json(const struct dsc_buffer *raw)
{
    for (size_t i = 0; i < raw->length; i++)
        if (!strchr(" \t\xEF\xBB\xBF\xFE\xFF", raw->data[i]))
            return raw->data[i] == '[' || raw->data[i] == '{';
    return false;
}

/* A character, counted back from the end of the line so far; 0 for one wider than a byte. */
static char from_end(const struct dsc_lines *lines, size_t back)
{
    const char *end = lines->raw.data + lines->raw.length;
    if (lines->encoding == BYTEWISE)
        return *(end - back);
    const char *unit = end - sizeof lines->pair * back;
    return (char)(unit[lines->encoding == UTF16_LE] == 0 ? unit[lines->encoding == UTF16_BE] : 0);
}

/* In JSON a quotation mark after a letter can only close a string, and there a line may break. */
static bool ends_json_part(struct dsc_lines *lines)
{
    if (lines->raw.length < JSON_PART_BYTES)
        return false;
    if (lines->kind == SHORT_LINE)
        lines->kind = opens_json(&lines->raw) ? LONG_JSON : LONG_LINE;
    return lines->kind == LONG_JSON && from_end(lines, 1) == '"' &&
           isalpha((unsigned char)from_end(lines, 2));
}

static bool take_ending(struct dsc_lines *lines, char ending, struct dsc_line *line)
{
    const bool completes_cr_lf = lines->after_cr && ending == '\n';
    lines->after_cr = ending == '\r';
    return !completes_cr_lf && end_line(lines, line);
}

static bool take_content(struct dsc_lines *lines, const char *bytes, size_t count,
                         struct dsc_line *line)
{
    const size_t before = lines->raw_total;
    lines->after_cr = false;
    if (before > DSC_LINE_ENDLESS_BYTES)
        return false;
    lines->raw_total += count;
    if (lines->raw_total <= DSC_LINE_MAX_BYTES) {
        dsc_put_bytes(&lines->raw, bytes, count);
        return ends_json_part(lines) && end_part(lines, line);
    }
    const bool endless = lines->raw_total > DSC_LINE_ENDLESS_BYTES;
    *line = (struct dsc_line){ .fault = endless ? DSC_LINE_ENDLESS : DSC_LINE_TOO_LONG,
                               .number = lines->lines_ended + 1 };
    return endless || before <= DSC_LINE_MAX_BYTES;
}

static bool is_ending(char character)
{
    return character == '\n' || character == '\r';
}

static size_t length_before(char ending, const char *bytes, size_t count)
{
    const char *found = memchr(bytes, ending, count);
    return found ? (size_t)(found - bytes) : count;
}

static bool take_bytewise(struct dsc_lines *lines, struct dsc_bytes *bytes, struct dsc_line *line)
{
    const char *start = bytes->next;
    if (is_ending(*start))
        return take_ending(lines, *bytes->next++, line);
    const size_t available = (size_t)(bytes->end - start);
    const size_t window = available < SEARCH_BYTES ? available : SEARCH_BYTES;
    size_t count = length_before('\r', start, length_before('\n', start, window));
    if (lines->kind == LONG_JSON)
        count = 1 + length_before('"', start, count - 1);
    bytes->next += count;
    return take_content(lines, start, count, line);
}

static bool take_utf16(struct dsc_lines *lines, struct dsc_bytes *bytes, struct dsc_line *line)
{
    lines->pair[lines->pair_length++] = *bytes->next++;
    if (lines->pair_length < sizeof lines->pair)
        return false;
    lines->pair_length = 0;
    const char low = lines->pair[lines->encoding == UTF16_BE];
    const char high = lines->pair[lines->encoding == UTF16_LE];
    if (high == 0 && is_ending(low))
        return take_ending(lines, low, line);
    return take_content(lines, lines->pair, sizeof lines->pair, line);
}

/* UTF-16 opens with its mark, or else with an ASCII character, half of which is zero. */
static enum encoding recognise(char first, char second)
{
    if ((first == '\xFF' && second == '\xFE') || (first != 0 && second == 0))
        return UTF16_LE;
    if ((first == '\xFE' && second == '\xFF') || (first == 0 && second != 0))
        return UTF16_BE;
    return BYTEWISE;
}

static bool take_held_byte_alone(struct dsc_lines *lines, struct dsc_line *line)
{
    struct dsc_bytes held = { lines->pair, lines->pair + 1 };
    lines->pair_length = 0;
    return take_bytewise(lines, &held, line);
}

static bool take_opening(struct dsc_lines *lines, struct dsc_bytes *bytes, struct dsc_line *line)
{
    if (lines->pair_length == 0) {
        lines->pair[lines->pair_length++] = *bytes->next++;
        return false;
    }
    lines->encoding = recognise(lines->pair[0], *bytes->next);
    return lines->encoding == BYTEWISE && take_held_byte_alone(lines, line);
}

bool dsc_lines_take(struct dsc_lines *lines, struct dsc_bytes *bytes, struct dsc_line *line)
{
    bool found = false;
    while (!found && bytes->next < bytes->end) {
        if (lines->encoding == BYTEWISE)
            found = take_bytewise(lines, bytes, line);
        else if (lines->encoding == UNDECIDED)
            found = take_opening(lines, bytes, line);
        else
            found = take_utf16(lines, bytes, line);
    }
    return found;
}

bool dsc_lines_finish(struct dsc_lines *lines, struct dsc_line *line)
{
    if (lines->pair_length > 0 && take_held_byte_alone(lines, line))
        return true;
    return lines->raw_total > 0 && end_line(lines, line);
}
