/*
 * A flat JSON object, cut up in place. Building Jansson's tree of a call takes twice as long as all
 * of dscenc does without it. So plain values are read here, and Jansson judges any other.
 *
 * This takes what Jansson takes, and besides only the curly quotes and no-break spaces of a word
 * processor. tests/unit/json_test.c holds the two against each other.
 */
#include "base/number.h"
#include "base/utf8.h"
#include "text/pairs.h"
#include "text/quoted.h"

#include <jansson.h>

enum { PLAIN_DIGITS_MAX = 300 }; /* more could overflow a double */

_Static_assert(DSC_JSON_DEPTH_MAX == JSON_PARSER_MAX_DEPTH, "the limit is Jansson's");

struct scanner {
    char *next;
    const char *end;
    const char *key;
    struct dsc_buffer *problem;
};

static size_t space_length(const char *text)
{
    if ((unsigned char)*text >= 0x80)
        return dsc_blank_length(text);
    return *text == ' ' || *text == '\n' || *text == '\t' || *text == '\r';
}

static inline char peek(struct scanner *scanner)
{
    for (size_t length = 0; (length = space_length(scanner->next)) > 0;)
        scanner->next += length;
    return *scanner->next;
}

static inline bool take(struct scanner *scanner, char character)
{
    const bool found = peek(scanner) == character;
    scanner->next += found;
    return found;
}

static bool expected(const struct scanner *scanner, const char *what)
{
    dsc_put_format(scanner->problem, "bad JSON: expected %s", what);
    if (scanner->key)
        dsc_put_format(scanner->problem, " after \"%.40s\"", scanner->key);
    return false;
}

static bool is_plain(char character)
{
    return character >= ' ' && character <= '~' && character != '"' && character != '\\';
}

/* As written, a string is UTF-8 and has no control character. Escapes are checked later. */
static bool is_string_text(const char *text, const char *end)
{
    while (text < end) {
        const uint32_t code = dsc_utf8_next(&text);
        if (code < ' ' || code == DSC_NOT_UTF8)
            return false;
    }
    return true;
}

static char *take_string(struct scanner *scanner)
{
    if (peek(scanner) == '"') {
        char *value = scanner->next + 1;
        char *end = value;
        while (is_plain(*end))
            end++;
        if (*end == '"') {
            *end = '\0';
            scanner->next = end + 1;
            return value;
        }
    }
    const char *end = dsc_opens_quote(scanner->next) ? dsc_quote_end(scanner->next) : NULL;
    return end && is_string_text(scanner->next, end) ? dsc_take_quoted(&scanner->next) : NULL;
}

static const char *past_digits(const char *text)
{
    while (dsc_is_digit(*text))
        text++;
    return text;
}

/* The length of a number with no exponent, or of the usual empty array; else 0. */
static size_t plain_length(const char *text)
{
    if (text[0] == '[')
        return text[1] == ']' ? 2 : 0;
    const char *digits = text + (*text == '-');
    const char *end = past_digits(digits);
    if (end == digits || end - digits > PLAIN_DIGITS_MAX || (*digits == '0' && end > digits + 1))
        return 0;
    if (end[0] == '.' && dsc_is_digit(end[1]))
        end = past_digits(end + 1);
    return *end == ',' || *end == '}' ? (size_t)(end - text) : 0;
}

/* The length of the value that comes next, which is no string; 0 when it is not valid. */
static size_t value_length(const struct scanner *scanner)
{
    const size_t length = plain_length(scanner->next);
    if (length > 0)
        return length;
    json_error_t error;
    json_t *value =
        json_loadb(scanner->next, (size_t)(scanner->end - scanner->next),
                   JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL, &error);
    if (value) {
        json_decref(value);
        return (size_t)error.position;
    }
    if (scanner->next[0] == '0' && dsc_is_digit(scanner->next[1]))
        expected(scanner, "double quotes around digits that begin with 0");
    else
        dsc_put_format(scanner->problem, "bad JSON: %s, after \"%.40s\"", error.text, scanner->key);
    return 0;
}

static bool take_member(struct scanner *scanner, struct dsc_pairs *pairs)
{
    const char *key = take_string(scanner);
    if (!key)
        return expected(scanner, "a key in double quotes");
    scanner->key = key;
    if (!take(scanner, ':'))
        return expected(scanner, "':'");

    const char first = peek(scanner);
    if (dsc_opens_quote(scanner->next)) {
        const char *string = take_string(scanner);
        return string ? dsc_pairs_add(pairs, key, string, scanner->problem)
                      : expected(scanner, "a whole string, with JSON's escapes,");
    }
    const size_t length = value_length(scanner);
    if (length == 0)
        return false;
    /* It moves back over the colon or a space, to make room for its terminator. */
    char *value = memmove(scanner->next - 1, scanner->next, length);
    value[length] = '\0';
    scanner->next += length;
    return first == 'n' ||
           dsc_pairs_add(pairs, key, first == '[' || first == '{' ? NULL : value, scanner->problem);
}

bool dsc_pairs_from_json(char *text, struct dsc_pairs *pairs, struct dsc_buffer *problem)
{
    struct scanner scanner = { .end = text + strlen(text), .problem = problem };
    scanner.next = text;
    pairs->count = 0;
    if (!take(&scanner, '{'))
        return expected(&scanner, "an object");
    if (peek(&scanner) != '}') {
        do {
            if (!take_member(&scanner, pairs))
                return false;
        } while (take(&scanner, ','));
    }
    if (!take(&scanner, '}'))
        return expected(&scanner, "',' or '}'");
    return peek(&scanner) == '\0' || expected(&scanner, "nothing beyond the '}'");
}
