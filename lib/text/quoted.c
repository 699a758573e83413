#include "text/quoted.h"

#include "base/buffer.h"

#include <jansson.h>

enum { CURLY_BYTES = sizeof "“" - 1 };

static bool is_curly(const char *text)
{
    return *text == "“"[0] &&
           (strncmp(text, "“", CURLY_BYTES) == 0 || strncmp(text, "”", CURLY_BYTES) == 0);
}

bool dsc_opens_quote(const char *text)
{
    return *text == '"' || is_curly(text);
}

size_t dsc_quote_mark_length(const char *text)
{
    if (*text == '"')
        return 1;
    return is_curly(text) ? CURLY_BYTES : 0;
}

/* A quote ends with the kind of mark that it began with. */
const char *dsc_quote_end(const char *text)
{
    const bool curly = *text != '"';
    for (text += curly ? CURLY_BYTES : 1; *text; text++) {
        if (curly ? is_curly(text) : *text == '"')
            return text + (curly ? CURLY_BYTES : 1);
        if (*text == '\\' && text[1])
            text++;
    }
    return NULL;
}

/* In place, which works because no escape is shorter than what it stands for. */
static bool unescape(char *value)
{
    struct dsc_buffer quoted = { 0 };
    dsc_put_format(&quoted, "\"%s\"", value);
    json_t *string = json_loads(dsc_buffer_text(&quoted), JSON_DECODE_ANY, NULL);
    dsc_buffer_free(&quoted);
    if (!string)
        return false;
    memcpy(value, json_string_value(string), json_string_length(string) + 1);
    json_decref(string);
    return true;
}

char *dsc_take_quoted(char **text)
{
    const char *end = dsc_quote_end(*text);
    if (!end)
        return NULL;
    const size_t mark = dsc_quote_mark_length(*text);
    const size_t length = (size_t)(end - *text) - 2 * mark;
    char *value = *text + mark;
    value[length] = '\0';
    *text = value + length + mark;
    return !memchr(value, '\\', length) || unescape(value) ? value : NULL;
}
