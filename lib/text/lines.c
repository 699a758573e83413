#include "text/lines.h"

#include "base/buffer.h"
#include "base/least.h"
#include "base/utf8.h"

#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>

/* BYTEWISE is UTF-8 or Windows-1252, or a mixture, since logs get concatenated. */
enum encoding { UNDECIDED, BYTEWISE, UTF16_LE, UTF16_BE };

enum {
    MAX_UTF8_BYTES_PER_BYTE = 3,
    SEARCH_BYTES = 1024, /* or a file with no LF would be searched whole for each of its lines */
    MAX_CONTINUATION_BYTES = 3,
    OPENING_BYTES_MAX = 256,
    CONVINCING_PAIRS = 4,
    SQUEEZES_MAX = 64,
};

static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

struct dsc_lines {
    enum encoding encoding;
    char opening[OPENING_BYTES_MAX];
    size_t opening_length;
    struct dsc_bytes held; /* what is left of the opening, once the encoding is known */
    char pair[2];          /* each UTF-16 unit, as it arrives */
    size_t pair_length;
    struct dsc_buffer raw; /* the line or the part so far */
    struct dsc_buffer converted;
    bool after_cr;
    unsigned squeezes; /* of the line in hand */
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

void dsc_lines_rule_out_utf16(struct dsc_lines *lines)
{
    lines->encoding = BYTEWISE;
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

/* NULL when the bytes are in UTF-8 already. */
static const char *foreign_encoding(const struct dsc_lines *lines)
{
    if (lines->encoding == UTF16_LE)
        return "UTF-16LE";
    if (lines->encoding == UTF16_BE)
        return "UTF-16BE";
    const struct dsc_buffer *raw = &lines->raw;
    return strlen(raw->data) == raw->length && dsc_is_utf8(raw->data) ? NULL : "WINDOWS-1252";
}

static bool has_other_controls(const struct dsc_buffer *text)
{
    for (size_t i = 0; i < text->length; i++)
        if (text->data[i] != '\0' && text->data[i] != '\t' && (unsigned char)text->data[i] < ' ')
            return true;
    return false;
}

static enum dsc_line_fault decode(struct dsc_lines *lines, struct dsc_line *line)
{
    struct dsc_buffer *utf8 = &lines->raw;
    dsc_buffer_text(utf8);
    if (utf8->failed)
        return DSC_LINE_NO_MEMORY;
    line->text = utf8->data;
    line->length = utf8->length;
    if (line->continues && lines->encoding == BYTEWISE && strlen(utf8->data) != utf8->length)
        return DSC_LINE_NOT_TEXT; /* without the cost of converting it */
    const char *encoding = foreign_encoding(lines);
    if (encoding) {
        utf8 = &lines->converted;
        if (!convert(lines, encoding))
            return utf8->failed ? DSC_LINE_NO_MEMORY : DSC_LINE_NOT_TEXT;
    }
    const bool has_nuls = strlen(dsc_buffer_text(utf8)) != utf8->length;
    if (has_nuls && (line->continues || has_other_controls(utf8)))
        return DSC_LINE_NOT_TEXT;

    /* On any line, because `cat` leaves each file's mark in place. */
    const size_t mark_length = sizeof BYTE_ORDER_MARK - 1;
    const size_t skipped = strncmp(utf8->data, BYTE_ORDER_MARK, mark_length) == 0 ? mark_length : 0;
    line->text = utf8->data + skipped;
    line->length = utf8->length - skipped;
    return has_nuls ? DSC_LINE_HAS_NULS : DSC_LINE_INTACT;
}

/* Like the functions below, returns whether `line` has something to tell. */
static bool end_part(struct dsc_lines *lines, bool continues, struct dsc_line *line)
{
    *line = (struct dsc_line){ .number = lines->lines_ended + 1, .continues = continues };
    line->fault = decode(lines, line);
    dsc_buffer_clear(&lines->raw);
    lines->lines_ended += !continues;
    lines->squeezes = continues ? SQUEEZES_MAX : 0;
    return true;
}

static bool take_ending(struct dsc_lines *lines, char ending, struct dsc_line *line)
{
    const bool completes_cr_lf = lines->after_cr && ending == '\n';
    lines->after_cr = ending == '\r';
    return !completes_cr_lf && end_part(lines, false, line);
}

static void take_content(struct dsc_lines *lines, const char *bytes, size_t count)
{
    lines->after_cr = false;
    dsc_put_bytes(&lines->raw, bytes, count);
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

/* Makes each run of NULs one. A power cut can leave more of them than a line may hold. */
static void squeeze_nuls(struct dsc_buffer *raw)
{
    size_t kept = 1;
    for (size_t i = 1; i < raw->length; i++)
        if (raw->data[i] != '\0' || raw->data[kept - 1] != '\0')
            raw->data[kept++] = raw->data[i];
    raw->length = kept;
}

static bool take_bytewise(struct dsc_lines *lines, struct dsc_bytes *bytes, struct dsc_line *line)
{
    const char *start = bytes->next;
    if (is_ending(*start))
        return take_ending(lines, *bytes->next++, line);
    if (lines->raw.length >= DSC_LINE_MAX_BYTES && lines->squeezes < SQUEEZES_MAX) {
        lines->squeezes++;
        squeeze_nuls(&lines->raw);
    }
    const size_t length = lines->raw.length;
    const bool within_character =
        (*start & 0xC0) == 0x80 && length < DSC_LINE_MAX_BYTES + MAX_CONTINUATION_BYTES;
    if (length >= DSC_LINE_MAX_BYTES && !within_character)
        return end_part(lines, true, line);

    const size_t room = length < DSC_LINE_MAX_BYTES ? DSC_LINE_MAX_BYTES - length : 1;
    const size_t window = dsc_least(dsc_least((size_t)(bytes->end - start), SEARCH_BYTES), room);
    const size_t count = length_before('\r', start, length_before('\n', start, window));
    bytes->next += count;
    take_content(lines, start, count);
    return false;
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
    const bool is_low_surrogate = (high & 0xFC) == 0xDC;
    const size_t limit = DSC_LINE_MAX_BYTES + (is_low_surrogate ? sizeof lines->pair : 0);
    const bool found = lines->raw.length >= limit && end_part(lines, true, line);
    take_content(lines, lines->pair, sizeof lines->pair);
    return found;
}

static bool is_ascii_text(char byte)
{
    return (byte >= ' ' && byte <= '~') || byte == '\t' || is_ending(byte);
}

/* UTF-16 with no mark opens with a Latin character, half of which is zero. But a serial line gives
 * a zero for a framing error, so more such characters must come, and sooner than plain ASCII. */
static enum encoding recognise_unmarked(const char *bytes, size_t count, bool ended)
{
    const bool big_endian = bytes[0] == 0;
    size_t latin_units = 0;
    size_t ascii_pairs = 0;
    for (size_t i = 0; i + 1 < count; i += 2) {
        latin_units += bytes[i + big_endian] != 0 && bytes[i + !big_endian] == 0;
        ascii_pairs += is_ascii_text(bytes[i]) && is_ascii_text(bytes[i + 1]);
    }
    if (latin_units == CONVINCING_PAIRS || (ended && latin_units > ascii_pairs))
        return big_endian ? UTF16_BE : UTF16_LE;
    const bool refuted = ended || ascii_pairs == CONVINCING_PAIRS || count == OPENING_BYTES_MAX;
    return refuted ? BYTEWISE : UNDECIDED;
}

static enum encoding recognise(const char *bytes, size_t count, bool ended)
{
    if (count < 2)
        return ended ? BYTEWISE : UNDECIDED;
    if (bytes[0] == '\xFF' && bytes[1] == '\xFE')
        return UTF16_LE;
    if (bytes[0] == '\xFE' && bytes[1] == '\xFF')
        return UTF16_BE;
    return (bytes[0] == 0) == (bytes[1] == 0) ? BYTEWISE : recognise_unmarked(bytes, count, ended);
}

static void judge_opening(struct dsc_lines *lines, bool ended)
{
    lines->encoding = recognise(lines->opening, lines->opening_length, ended);
    if (lines->encoding != UNDECIDED)
        lines->held = (struct dsc_bytes){ lines->opening, lines->opening + lines->opening_length };
}

static bool take_line(struct dsc_lines *lines, struct dsc_bytes *bytes, struct dsc_line *line)
{
    bool found = false;
    while (!found && bytes->next != bytes->end)
        found = lines->encoding == BYTEWISE ? take_bytewise(lines, bytes, line)
                                            : take_utf16(lines, bytes, line);
    return found;
}

bool dsc_lines_take(struct dsc_lines *lines, struct dsc_bytes *bytes, struct dsc_line *line)
{
    while (lines->encoding == UNDECIDED && bytes->next != bytes->end) {
        lines->opening[lines->opening_length++] = *bytes->next++;
        judge_opening(lines, false);
    }
    return take_line(lines, &lines->held, line) || take_line(lines, bytes, line);
}

static bool take_odd_byte(struct dsc_lines *lines, struct dsc_line *line)
{
    struct dsc_bytes odd = { lines->pair, lines->pair + 1 };
    lines->pair_length = 0;
    return take_bytewise(lines, &odd, line);
}

bool dsc_lines_finish(struct dsc_lines *lines, struct dsc_line *line)
{
    if (lines->encoding == UNDECIDED)
        judge_opening(lines, true);
    if (take_line(lines, &lines->held, line) ||
        (lines->pair_length > 0 && take_odd_byte(lines, line)))
        return true;
    return (lines->raw.length > 0 || lines->raw.failed) && end_part(lines, false, line);
}
