#include "text/pairs.h"

#include "base/utf8.h"
#include "text/quoted.h"

bool dsc_pairs_add(struct dsc_pairs *pairs, const char *key, const char *value,
                   struct dsc_buffer *problem)
{
    if (pairs->count == DSC_PAIRS_MAX) {
        dsc_put_format(problem, "more than %d keys", DSC_PAIRS_MAX);
        return false;
    }
    pairs->at[pairs->count++] = (struct dsc_pair){ key, value };
    return true;
}

static char *past_blanks(char *text)
{
    for (size_t length = 0; (length = dsc_blank_length(text)) > 0;)
        text += length;
    return text;
}

static char *word_end(char *text)
{
    while (*text && *text != '=' && *text != '#' && dsc_blank_length(text) == 0)
        text++;
    return text;
}

static bool opens_pair(char *text)
{
    return *past_blanks(word_end(text)) == '=';
}

/* What shells and word processors put around a value, and lists after it. */
static char *unwrap(char *value, char *end)
{
    static const char *const marks[][2] = { { "'", "'" }, { "‘", "’" } };
    if (end > value && (end[-1] == ',' || end[-1] == ';'))
        end--;
    *end = '\0';
    for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++) {
        size_t length = strlen(marks[i][0]);
        if ((size_t)(end - value) >= 2 * length && strncmp(value, marks[i][0], length) == 0 &&
            strcmp(end - length, marks[i][1]) == 0) {
            *(end - length) = '\0';
            return value + length;
        }
    }
    return value;
}

/* A value runs on to the next key, so an MMSI or a position may have spaces in it. */
static char *take_words(char **text)
{
    char *value = *text;
    char *end = value;
    char *next = value;
    while (*next && *next != '#' && !opens_pair(next)) {
        end = word_end(next);
        next = past_blanks(end);
    }
    *text = *next == '#' ? next + strlen(next) : next;
    return end == value ? "" : unwrap(value, end);
}

bool dsc_pairs_from_words(char *text, struct dsc_pairs *pairs, struct dsc_buffer *problem)
{
    pairs->count = 0;
    text = past_blanks(text);
    const char *type = take_words(&text);
    if (*type)
        dsc_pairs_add(pairs, "type", type, problem);

    while (*text && *text != '#') {
        char *key = text;
        char *key_end = word_end(key);
        if (key_end == key || !opens_pair(key)) {
            dsc_put_format(problem, "expected key=value at '%.20s'", key);
            return false;
        }
        text = past_blanks(past_blanks(key_end) + 1);
        *key_end = '\0';
        const char *value = dsc_opens_quote(text) ? dsc_take_quoted(&text) : take_words(&text);
        if (!value) {
            dsc_put_format(problem, "%.40s: a quoted value needs a closing \" and JSON's escapes",
                           key);
            return false;
        }
        if (!dsc_pairs_add(pairs, key, value, problem))
            return false;
        text = past_blanks(text + (*text == ',' || *text == ';'));
    }
    return true;
}
