#include "text/torn/symbol_seams.h"

#include "base/number.h"
#include "call/parse.h"
#include "text/symbol_line.h"

enum {
    FORMAT_BYTES = sizeof "112 " - 1,
    ATIS_SYMBOLS = 9,
    SHORTEST_CALL_SYMBOLS = 15, /* of the other formats */
};

static const char *const WORDS[] = { "alarm", "heartbeat" };

/* Parses a copy of the first `length` bytes, so the strings of `line` are not to be used. */
static bool parses(const char *text, size_t length, struct dsc_symbol_line *line)
{
    struct dsc_buffer copy = { 0 };
    struct dsc_buffer problem = { 0 };
    dsc_put_bytes(&copy, text, length);
    dsc_put_char(&copy, '\0');
    const bool parsed =
        !copy.failed && dsc_parse_symbol_line(copy.data, line, &problem) == DSC_PARSED;
    dsc_buffer_free(&copy);
    dsc_buffer_free(&problem);
    return parsed;
}

bool dsc_is_intact_sequence(const char *text)
{
    struct dsc_symbol_line line;
    const struct dsc_symbols *expansion = &line.sequence.expansion;
    return parses(text, strlen(text), &line) && dsc_call_intact(&line.sequence.call) &&
           (expansion->count == 0 || dsc_expansion_intact(expansion));
}

/* The first word may be the start of a symbol or of one of WORDS, run into another of either. */
bool dsc_opens_symbol_line(const char *line)
{
    const char *end = line;
    while (dsc_is_digit(*end) || (*end != '\0' && strchr("?alarmheartbeat", *end)))
        end++;
    return end > line && (*end == ' ' || *end == '\0');
}

/* The first `mark` that is outside quotation marks, or else the end of the text. */
static const char *find_unquoted(const char *text, char mark)
{
    for (bool quoted = false; *text != '\0' && (quoted || *text != mark); text++) {
        quoted ^= *text == '"';
        text += quoted && *text == '\\' && text[1] != '\0';
    }
    return text;
}

/* Whether attributes come next, or nothing does. */
static bool opens_attributes(const char *text)
{
    text += *text == ' ';
    return *text == '\0' || *text == '#' || text[strcspn(text, " =\"")] == '=';
}

/* ---- A call after half a line ---- */

/* How sure it is that a call begins at some place. */
enum opening { NO_OPENING, POSSIBLE, SURE };

/* `text` begins with the digit 1, as every format specifier does. */
static bool is_format_specifier(const char *text)
{
    return dsc_is_digit(text[1]) && dsc_is_digit(text[2]) &&
           dsc_code(DSC_FORMATS, (dsc_symbol)(100 + 10 * (text[1] - '0') + (text[2] - '0')));
}

/* The next place where two format specifiers could stand, of which either may be lost; or else the
 * end of the line. */
static const char *next_format_pair(const char *text, const char *line_end)
{
    const char *lost = strchrnul(text, '?');
    for (; (text = memchr(text, '1', (size_t)(lost - text))); text++) {
        if (line_end - text < 2 * FORMAT_BYTES)
            break;
        if ((text[FORMAT_BYTES] == '?' || memcmp(text, text + FORMAT_BYTES, FORMAT_BYTES) == 0) &&
            is_format_specifier(text))
            return text;
    }
    return lost;
}

/* Whether a call that has lost one of its format specifiers has nothing else wrong with it. */
static bool is_otherwise_sound(struct dsc_sequence sequence, dsc_symbol format)
{
    struct dsc_parsed parsed;
    sequence.call.at[0] = sequence.call.at[1] = format;
    dsc_parse(&sequence, DSC_BAND_UNKNOWN, &parsed);
    return parsed.status == DSC_STATUS_OK;
}

/* A call must be long enough to be one, and reach to the end of the symbols. */
static enum opening call_opening(const char *start)
{
    char *text = (char *)start; /* dsc_take_symbol() only moves the pointer */
    struct dsc_sequence sequence = { 0 };
    struct dsc_symbols *call = &sequence.call;
    for (dsc_symbol symbol = 0; call->count < DSC_SYMBOLS_MAX && dsc_take_symbol(&text, &symbol);)
        dsc_symbols_append(call, symbol);
    const dsc_symbol format = call->at[call->at[0] == DSC_LOST];
    const bool doubled = format != DSC_LOST && call->at[0] == call->at[1];
    /* An address follows the format specifiers, or in a call to all ships the category. */
    const int third_max =
        format == DSC_FORMAT_ALL_SHIPS ? DSC_CATEGORY_DISTRESS : DSC_FIRST_COMMAND - 1;
    const size_t shortest = format == DSC_FORMAT_ATIS ? ATIS_SYMBOLS : SHORTEST_CALL_SYMBOLS;
    const bool ends = *text == '+' || opens_attributes(text);
    if ((format != DSC_LOST && !dsc_code(DSC_FORMATS, format)) || call->at[2] > third_max ||
        call->count < shortest || !ends)
        return NO_OPENING;
    return doubled || (format != DSC_LOST && is_otherwise_sound(sequence, format)) ? SURE
                                                                                   : POSSIBLE;
}

/* Noise can turn a call's third symbol into one more format specifier. The ECC then fails for the
 * symbols after the first, unless the true symbol was 00, which adds nothing to an ECC. */
static bool has_third_specifier_by_noise(struct dsc_sequence whole)
{
    struct dsc_symbols *call = &whole.call;
    const dsc_symbol format = call->at[1];
    if (call->at[2] != format || (call->at[0] != format && call->at[0] != DSC_LOST))
        return false;
    struct dsc_symbols rest = { .count = call->count - 1 };
    memcpy(rest.at, call->at + 1, rest.count * sizeof *rest.at);
    call->at[2] = 0;
    return !dsc_call_intact(&rest) || is_otherwise_sound(whole, format);
}

/* Whether a call that seems to open at `text` is more likely to be damage in the call `whole`. */
static bool is_damage(const char *line, const struct dsc_sequence *whole, const char *text)
{
    size_t place = 0;
    char *next = (char *)line;
    for (dsc_symbol symbol = 0; next < text && dsc_take_symbol(&next, &symbol);)
        place++;

    if (place == 1 && has_third_specifier_by_noise(*whole))
        return true;

    /* After its sender, a relay is laid out as an alert is, and its telecommand has the value of an
     * alert's format specifier. So when the sender's last symbol is lost, the rest looks like an
     * alert whose first symbol is lost, and for one sender in 128 the ECC agrees. */
    struct dsc_parsed parsed;
    dsc_parse(whole, DSC_BAND_UNKNOWN, &parsed);
    const struct dsc_span *telecommand = dsc_span_of(&parsed.spans, DSC_FIELD_TC1);
    return *text == '?' && telecommand && telecommand->start == place + 1 &&
           (!parsed.call.category || parsed.call.category == DSC_CATEGORY_DISTRESS);
}

/* The first sure opening before `end`, or else the first possible one, or NULL. `whole` is the line
 * as one record if it can be read so, and then its attributes are a user's own text. */
static const char *call_seam(const char *line, const char *end, const struct dsc_symbol_line *whole)
{
    const char *attributes = strchrnul(line, '=');
    const char *line_end = end + strlen(end);
    const char *possible = NULL;
    for (const char *text = line; (text = next_format_pair(text + 1, line_end)) < end;) {
        if (whole && text > attributes)
            break;
        const enum opening opening = call_opening(text);
        if (opening == SURE && !(whole && is_damage(line, &whole->sequence, text)))
            return text;
        /* A lost symbol that follows a blank or another one is a normal part of a call. */
        if (opening == POSSIBLE && !whole && !possible &&
            (text > attributes || !strchr(" ?", text[-1])))
            possible = text;
    }
    return possible;
}

/* ---- One of WORDS after half a line ---- */

/* Whether the key of an attribute between `seam` and `end` has been given before `seam` too. */
static bool repeats_a_key(const char *line, const char *seam, const char *end)
{
    for (const char *late = seam; (late = find_unquoted(late, ' ')) < end; late++) {
        const size_t length = 1 + strcspn(late + 1, " =");
        if (late[length] != '=')
            continue;
        for (const char *early = line; (early = find_unquoted(early, ' ')) < seam; early++)
            if (strncmp(early, late, length + 1) == 0)
                return true;
    }
    return false;
}

/* The start of the one of WORDS that ends at `end`, or NULL. The line's first word is left out. */
static const char *word_ending_at(const char *line, const char *end)
{
    for (size_t i = 0; i < DSC_COUNT(WORDS); i++) {
        const size_t length = strlen(WORDS[i]);
        if ((size_t)(end - line) > length && memcmp(end - length, WORDS[i], length) == 0)
            return end - length;
    }
    return NULL;
}

/* A value may well end in one of WORDS, as `source=fire-alarm` does. So the word begins a record
 * only if the line cannot be read as far as the word's end, or if the same keys come again. */
static const char *word_seam(const char *line, const char *end, bool is_sound)
{
    struct dsc_symbol_line so_far;
    for (const char *blank = line; blank < end;) {
        blank = is_sound ? find_unquoted(blank + 1, ' ') : strchrnul(blank + 1, ' ');
        const char *word = blank <= end ? word_ending_at(line, blank) : NULL;
        if (word && opens_attributes(blank) &&
            (repeats_a_key(line, word, end) || !parses(line, (size_t)(blank - line), &so_far)))
            return word;
    }
    return NULL;
}

/* ---- Either ---- */

/* This quick test spares nearly every sound line from being parsed twice. */
static bool may_have_seam(const char *line)
{
    for (size_t i = 0; i < DSC_COUNT(WORDS); i++)
        if (strstr(line + 1, WORDS[i]))
            return true;
    return *next_format_pair(line + 1, line + strlen(line)) != '\0';
}

const char *dsc_symbol_seam(const char *line)
{
    if (!may_have_seam(line))
        return NULL;
    struct dsc_symbol_line whole;
    const bool is_sound = parses(line, strlen(line), &whole);
    const char *comment = find_unquoted(line, '#');
    const char *call = call_seam(line, comment, is_sound ? &whole : NULL);
    const char *word = word_seam(line, call ? call : comment, is_sound);
    return word ? word : call;
}

/* These values show by their form that they are whole. */
static bool is_whole_attribute(const char *word)
{
    const int last = *word != '\0' ? word[strlen(word) - 1] : ' ';
    return last == '"' || strncmp(word, "band=", strlen("band=")) == 0 ||
           (strncmp(word, "time=", strlen("time=")) == 0 && last == 'Z');
}

void dsc_trim_symbol_half(char *half)
{
    enum { WORDS_DROPPED_MAX = 32 }; /* a quoted value may have several */
    struct dsc_symbol_line line;
    char *blank = strrchr(half, ' ');
    if (dsc_is_heartbeat(half)) /* without its source, it would stand for another receiver */
        *half = '\0';
    if (!blank || *half == '\0')
        return;
    if (!(strchr(half, '=') ? is_whole_attribute(blank + 1) : dsc_is_intact_sequence(half)))
        *blank = '\0';
    for (int i = 0; i < WORDS_DROPPED_MAX && !parses(half, strlen(half), &line) &&
                    (blank = strrchr(half, ' '));
         i++)
        *blank = '\0';
}
