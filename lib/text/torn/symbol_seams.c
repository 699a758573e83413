#include "text/torn/symbol_seams.h"

#include "call/parse.h"
#include "text/symbol_line.h"

enum {
    FORMAT_BYTES = sizeof "112 " - 1,
    ATIS_SYMBOLS = 9,
    SHORTEST_CALL_SYMBOLS = 15, /* of the other formats */
};

static const char *const WORDS[] = { "alarm", "heartbeat" };

/* Parses a copy, so the strings of `line` are not to be used. */
static bool parses(const char *text, struct dsc_symbol_line *line)
{
    struct dsc_buffer copy = { 0 };
    struct dsc_buffer problem = { 0 };
    dsc_put_bytes(&copy, text, strlen(text) + 1);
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
    return parses(text, &line) && dsc_call_intact(&line.sequence.call) &&
           (expansion->count == 0 || dsc_expansion_intact(expansion));
}

/* The length of the word of WORDS that `text` begins with, if it is a whole word; or else 0. */
static size_t record_word_length(const char *text)
{
    for (size_t i = 0; i < DSC_COUNT(WORDS); i++) {
        const size_t length = strlen(WORDS[i]);
        if (*text == *WORDS[i] && strncmp(text, WORDS[i], length) == 0 &&
            (text[length] == ' ' || text[length] == '\0'))
            return length;
    }
    return 0;
}

bool dsc_opens_symbol_line(const char *line)
{
    const size_t length = strspn(line, "0123456789?alrmhetb"); /* the letters of WORDS */
    return length > 0 && (line[length] == ' ' || line[length] == '\0');
}

/* Whether attributes come next, or nothing does. */
static bool opens_attributes(const char *text)
{
    text += *text == ' ';
    return *text == '\0' || *text == '#' || text[strcspn(text, " =\"")] == '=';
}

/* How sure it is that a record begins at some place. */
enum opening { NO_OPENING, POSSIBLE, SURE };

/* Whether the first bytes could be two format specifiers, of which any may be lost. */
static bool may_open_call(const char *text)
{
    if (*text != '1' || strnlen(text, FORMAT_BYTES) < FORMAT_BYTES)
        return *text == '?';
    return text[FORMAT_BYTES] == '?' || strncmp(text, text + FORMAT_BYTES, FORMAT_BYTES) == 0;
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
static enum opening call_opening(char *text)
{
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

/* Whether one of the attributes from `seam` on has been given before it. */
static bool repeats_a_key(const char *line, const char *seam)
{
    for (const char *blank = seam; (blank = strchr(blank, ' ')); blank++) {
        const size_t length = 1 + strcspn(blank + 1, " =");
        if (blank[length] == '=' && memmem(line, (size_t)(seam - line), blank, length + 1))
            return true;
    }
    return false;
}

/* The start of the comment, or the end of the line. */
static const char *end_of_record(const char *text)
{
    for (bool quoted = false; *text != '\0' && (quoted || *text != '#'); text++) {
        quoted ^= *text == '"';
        text += quoted && *text == '\\' && text[1] != '\0';
    }
    return text;
}

/* The first of the surest openings. Among the symbols, a lost one after a blank is nothing new. */
static char *best_opening(char *line, const char *attributes)
{
    char *possible = NULL;
    const char *end = end_of_record(line);
    for (char *text = line + 1; text < end; text++) {
        const enum opening opening = may_open_call(text) ? call_opening(text) : NO_OPENING;
        const size_t word = record_word_length(text);
        if (opening == SURE || (word > 0 && opens_attributes(text + word)))
            return text;
        if (opening == POSSIBLE && !possible && (text > attributes || !strchr(" ?", text[-1])))
            possible = text;
    }
    return possible;
}

/* In a line that is sound the attributes are a user's own text, whatever they quote. But a last
 * value can swallow one of WORDS, and that shows when the same keys come again. */
const char *dsc_symbol_seam(char *line)
{
    const char *attributes = line + strcspn(line, "=");
    char *seam = best_opening(line, attributes);
    struct dsc_symbol_line parsed;
    if (!seam || !parses(line, &parsed))
        return seam;
    if (record_word_length(seam) > 0)
        return repeats_a_key(line, seam) ? seam : NULL;
    return seam < attributes && call_opening(seam) == SURE ? seam : NULL;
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
    if (!blank)
        return;
    if (!(strchr(half, '=') ? is_whole_attribute(blank + 1) : dsc_is_intact_sequence(half)))
        *blank = '\0';
    for (int i = 0; i < WORDS_DROPPED_MAX && !parses(half, &line) && (blank = strrchr(half, ' '));
         i++)
        *blank = '\0';
}
