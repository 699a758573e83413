#include "base/json_writer.h"

#include "base/timestamp.h"
#include "base/utf8.h"

#include <math.h>

static bool is_plain_in_json(char character)
{
    return character >= ' ' && character <= '~' && character != '"' && character != '\\';
}

void dsc_put_json_string(struct dsc_buffer *out, const char *text)
{
    dsc_put_char(out, '"');
    for (;;) {
        const char *start = text;
        while (is_plain_in_json(*text))
            text++;
        dsc_put_bytes(out, start, (size_t)(text - start));
        if (*text == '\0')
            break;
        start = text;
        const uint32_t code = dsc_utf8_next(&text);
        if (code == '"' || code == '\\')
            dsc_put_format(out, "\\%c", (char)code);
        else if (code == DSC_NOT_UTF8)
            dsc_put(out, "\\ufffd");
        else if (dsc_is_control(code))
            dsc_put_format(out, "\\u%04x", (unsigned)code);
        else
            dsc_put_bytes(out, start, (size_t)(text - start));
    }
    dsc_put_char(out, '"');
}

void dsc_json_key(struct dsc_buffer *out, const char *key)
{
    if (out->length > 0 && !strchr("{[\n", out->data[out->length - 1]))
        dsc_put_char(out, ',');
    if (key) {
        dsc_put_json_string(out, key);
        dsc_put_char(out, ':');
    }
}

void dsc_json_literal(struct dsc_buffer *out, const char *key, const char *json)
{
    dsc_json_key(out, key);
    dsc_put(out, json);
}

void dsc_json_begin_object(struct dsc_buffer *out, const char *key)
{
    dsc_json_literal(out, key, "{");
}

void dsc_json_end_object(struct dsc_buffer *out)
{
    dsc_put_char(out, '}');
}

void dsc_json_begin_array(struct dsc_buffer *out, const char *key)
{
    dsc_json_literal(out, key, "[");
}

void dsc_json_end_array(struct dsc_buffer *out)
{
    dsc_put_char(out, ']');
}

void dsc_json_end_line(struct dsc_buffer *out)
{
    dsc_put(out, "}\n");
}

void dsc_json_string(struct dsc_buffer *out, const char *key, const char *text)
{
    dsc_json_key(out, key);
    dsc_put_json_string(out, text);
}

void dsc_json_integer(struct dsc_buffer *out, const char *key, int64_t value)
{
    dsc_json_key(out, key);
    dsc_put_integer(out, value, 1);
}

void dsc_json_boolean(struct dsc_buffer *out, const char *key, bool value)
{
    dsc_json_literal(out, key, value ? "true" : "false");
}

void dsc_json_time(struct dsc_buffer *out, const char *key, int64_t utc_ms)
{
    dsc_json_literal(out, key, "\"");
    dsc_put_timestamp(out, utc_ms);
    dsc_put_char(out, '"');
}

void dsc_json_decimal(struct dsc_buffer *out, const char *key, double value, int decimals)
{
    dsc_json_key(out, key);
    if (isfinite(value))
        dsc_put_decimal(out, value, decimals);
    else
        dsc_put(out, "null");
}
