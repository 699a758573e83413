/*
 * A flat JSON object, cut up in place. Building Jansson's tree of one takes longer than all the
 * rest of encoding a call, and loses the sign of -0.
 */
#include "text/number.h"
#include "text/pairs.h"
#include "text/quoted.h"
#include "text/utf8.h"

struct scanner {
    char *next;
    char held; /* the character at `next`, when a value's terminator has taken its place */
    const char *key;
    struct dsc_buffer *problem;
};

static char peek_past_blanks(struct scanner *scanner)
{
    scanner->next += scanner->held != '\0';
    scanner->held = '\0';
    for (size_t blank = 0; (blank = *scanner->next == '\n' ? 1 : dsc_blank_length(scanner->next));)
        scanner->next += blank;
    return *scanner->next;
}

static inline char peek(struct scanner *scanner)
{
    if (scanner->held == ',' || scanner->held == '}')
        return scanner->held;
    bool visible = *scanner->next > ' ' && *scanner->next <= '~';
    return (char)(visible ? *scanner->next : peek_past_blanks(scanner));
}

static bool take(struct scanner *scanner, char character)
{
    if (peek(scanner) != character)
        return false;
    scanner->next++;
    scanner->held = '\0';
    return true;
}

static bool expected(const struct scanner *scanner, const char *what)
{
    dsc_put_format(scanner->problem, "bad JSON: expected %s", what);
    if (scanner->key)
        dsc_put_format(scanner->problem, " after \"%.40s\"", scanner->key);
    return false;
}

static char *take_string(struct scanner *scanner)
{
    bool at_quote = peek(scanner) != '\0' && dsc_opens_quote(scanner->next);
    return at_quote ? dsc_take_quoted(&scanner->next) : NULL;
}

/* No key of a call takes an array or an object, so what one holds is never looked at. */
static bool skip_nested(struct scanner *scanner)
{
    char closers[DSC_JSON_DEPTH_MAX];
    size_t depth = 0;
    do {
        char character = peek(scanner);
        if (character == '[' || character == '{') {
            if (depth == DSC_JSON_DEPTH_MAX - 1) {
                dsc_put_format(scanner->problem, "JSON nested more than %d deep",
                               DSC_JSON_DEPTH_MAX);
                return false;
            }
            closers[depth++] = character == '[' ? ']' : '}';
        } else if (character == ']' || character == '}' || character == '\0') {
            if (depth == 0 || character != closers[--depth])
                return expected(scanner, "brackets that match");
        }
        if (!dsc_opens_quote(scanner->next))
            scanner->next++;
        else if (!take_string(scanner))
            return expected(scanner, "a whole string");
    } while (depth > 0);
    return true;
}

/* A number, true, false or null. */
static char *take_literal(struct scanner *scanner)
{
    char *literal = scanner->next;
    scanner->next += strcspn(literal, ",} \t\n");
    scanner->held = *scanner->next;
    *scanner->next = '\0';
    double number = 0;
    bool valid = dsc_parse_decimal(literal, &number) || strcmp(literal, "true") == 0 ||
                 strcmp(literal, "false") == 0 || strcmp(literal, "null") == 0;
    return valid ? literal : NULL;
}

static bool take_member(struct scanner *scanner, struct dsc_pairs *pairs)
{
    const char *key = take_string(scanner);
    if (!key)
        return expected(scanner, "a key in double quotes");
    scanner->key = key;
    if (!take(scanner, ':'))
        return expected(scanner, "':'");

    const char *value = NULL;
    char first = peek(scanner);
    if (first == '[' || first == '{') {
        if (!skip_nested(scanner))
            return false;
    } else {
        value = dsc_opens_quote(scanner->next) ? take_string(scanner) : take_literal(scanner);
        if (!value)
            return expected(scanner, "a number or a whole string in double quotes");
        if (first == 'n')
            return true;
    }
    return dsc_pairs_add(pairs, key, value, scanner->problem);
}

bool dsc_pairs_from_json(char *text, struct dsc_pairs *pairs, struct dsc_buffer *problem)
{
    struct scanner scanner = { .problem = problem };
    scanner.next = text;
    pairs->count = 0;
    if (!take(&scanner, '{'))
        return expected(&scanner, "an object");
    while (!take(&scanner, '}')) {
        if (!take_member(&scanner, pairs))
            return false;
        if (!take(&scanner, ',') && peek(&scanner) != '}')
            return expected(&scanner, "',' or '}'");
    }
    return peek(&scanner) == '\0' || expected(&scanner, "nothing beyond the '}'");
}
