/* A flat JSON object as pairs. Jansson reads it. */
#include "base/number.h"
#include "base/problem.h"
#include "base/utf8.h"
#include "text/pairs.h"
#include "text/quoted.h"

#include <jansson.h>
#include <stdlib.h>

_Static_assert(DSC_JSON_DEPTH_MAX == JSON_PARSER_MAX_DEPTH, "the limit is Jansson's");

static bool has_leading_zero(const char *digits)
{
    return digits[0] == '0' && dsc_is_digit(digits[1]);
}

static size_t number_length(const char *text)
{
    const char *digits = text + (*text == '-');
    if (!dsc_is_digit(*digits) || has_leading_zero(digits))
        return 0;
    char *end = NULL;
    strtod(text, &end);
    const size_t length = (size_t)(end - text);
    return length == strspn(text, "0123456789+-.eE") && dsc_is_digit(end[-1]) ? length : 0;
}

static void put_in_quotes(struct dsc_buffer *json, const char *text, size_t length)
{
    dsc_put_char(json, '"');
    dsc_put_bytes(json, text, length);
    dsc_put_char(json, '"');
}

/* Undoes a word processor's curly quotes and no-break spaces. It also puts each number in quotes,
 * to keep its digits: a double would round a telephone number, and make the time 14.50 into 14.5.
 */
static void put_plain_json(struct dsc_buffer *json, const char *text)
{
    bool value_due = false;
    while (*text) {
        const char *quote_end = dsc_opens_quote(text) ? dsc_quote_end(text) : NULL;
        const size_t blank = (unsigned char)*text >= 0x80 ? dsc_blank_length(text) : 0;
        const size_t digits = value_due ? number_length(text) : 0;
        value_due = *text == ':' || (value_due && (blank > 0 || strchr(" \t\r\n", *text)));
        if (quote_end) {
            const size_t mark = dsc_quote_mark_length(text);
            put_in_quotes(json, text + mark, (size_t)(quote_end - text) - 2 * mark);
            text = quote_end;
        } else if (digits > 0) {
            put_in_quotes(json, text, digits);
            text += digits;
        } else {
            dsc_put_char(json, (char)(blank > 0 ? ' ' : *text));
            text += blank > 0 ? blank : 1;
        }
    }
}

static json_t *load_object(const char *text, struct dsc_buffer *problem)
{
    struct dsc_buffer json = { 0 };
    put_plain_json(&json, text);
    json_error_t error;
    json_t *root = json_loads(dsc_buffer_text(&json), JSON_REJECT_DUPLICATES, &error);
    if (!root) {
        const bool lost_its_quotes = strstr(error.text, "near '0'") && error.position > 0 &&
                                     has_leading_zero(json.data + error.position - 1);
        dsc_problem_append(problem, "bad JSON: %s",
                           lost_its_quotes
                               ? "expected double quotes around digits that begin with 0"
                               : error.text);
    } else if (!json_is_object(root)) {
        dsc_problem_append(problem, "bad JSON: expected an object");
        json_decref(root);
        root = NULL;
    }
    dsc_buffer_free(&json);
    return root;
}

/* A key and a value, with their terminators, are never longer than they were as JSON. */
static const char *keep(char **room, const char *text)
{
    const char *kept = *room;
    *room = stpcpy(*room, text) + 1;
    return kept;
}

bool dsc_pairs_from_json(char *text, struct dsc_pairs *pairs, struct dsc_buffer *problem)
{
    json_t *object = load_object(text, problem);
    bool whole = object != NULL;
    pairs->count = 0;
    for (void *member = json_object_iter(object); member && whole;
         member = json_object_iter_next(object, member)) {
        const json_t *value = json_object_iter_value(member);
        if (json_is_null(value))
            continue;
        const char *key = keep(&text, json_object_iter_key(member));
        const char *scalar = NULL;
        if (json_is_string(value))
            scalar = keep(&text, json_string_value(value));
        else if (json_is_boolean(value))
            scalar = json_is_true(value) ? "true" : "false";
        whole = dsc_pairs_add(pairs, key, scalar, problem);
    }
    json_decref(object);
    return whole;
}
