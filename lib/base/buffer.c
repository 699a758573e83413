#include "base/buffer.h"

#include "base/utf8.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { FIRST_CAPACITY = 256, INT64_DIGITS = 20 };

void dsc_buffer_free(struct dsc_buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct dsc_buffer){ 0 };
}

void dsc_buffer_clear(struct dsc_buffer *buffer)
{
    buffer->length = 0;
    buffer->failed = false;
}

bool dsc_buffer_reserve(struct dsc_buffer *buffer, size_t extra)
{
    if (buffer->capacity - buffer->length > extra)
        return true;
    const size_t capacity = 2 * buffer->capacity + extra + FIRST_CAPACITY;
    char *data = realloc(buffer->data, capacity);
    if (!data) {
        buffer->failed = true;
        return false;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

const char *dsc_buffer_text(struct dsc_buffer *buffer)
{
    if (!dsc_buffer_reserve(buffer, 0))
        return "";
    buffer->data[buffer->length] = '\0';
    return buffer->data;
}

void dsc_put_vformat(struct dsc_buffer *buffer, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, arguments);
    if (length >= 0 && dsc_buffer_reserve(buffer, (size_t)length)) {
        vsnprintf(buffer->data + buffer->length, (size_t)length + 1, format, again);
        buffer->length += (size_t)length;
    }
    va_end(again);
}

void dsc_put_format(struct dsc_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    dsc_put_vformat(buffer, format, arguments);
    va_end(arguments);
}

void dsc_put_integer(struct dsc_buffer *buffer, int64_t value, int min_digits)
{
    char digits[INT64_DIGITS];
    int first = INT64_DIGITS;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do {
        digits[--first] = (char)('0' + rest % 10);
        rest /= 10;
    } while (first > 0 && (rest > 0 || INT64_DIGITS - first < min_digits));
    if (value < 0)
        dsc_put_char(buffer, '-');
    dsc_put_bytes(buffer, digits + first, (size_t)(INT64_DIGITS - first));
}

void dsc_put_fixed(struct dsc_buffer *buffer, double value, int decimals)
{
    int64_t scale = 1;
    for (int i = 0; i < decimals; i++)
        scale *= 10;
    const double magnitude = fabs(value) * (double)scale;
    if (!(magnitude < 0x1p62)) {
        dsc_put_format(buffer, "%.*f", decimals, value);
        return;
    }
    const int64_t scaled = llround(magnitude);
    if (value < 0 && scaled != 0)
        dsc_put_char(buffer, '-');
    dsc_put_integer(buffer, scaled / scale, 1);
    if (decimals > 0) {
        dsc_put_char(buffer, '.');
        dsc_put_integer(buffer, scaled % scale, decimals);
    }
}

void dsc_put_decimal(struct dsc_buffer *buffer, double value, int decimals)
{
    dsc_put_fixed(buffer, value, decimals);
    if (decimals == 0 || buffer->failed)
        return;
    while (buffer->data[buffer->length - 1] == '0')
        buffer->length--;
    if (buffer->data[buffer->length - 1] == '.')
        buffer->length--;
}

void dsc_put_printable(struct dsc_buffer *buffer, const char *text)
{
    while (*text != '\0') {
        const char *start = text;
        const uint32_t code = dsc_utf8_next(&text);
        if (code == DSC_NOT_UTF8 || dsc_is_control(code))
            dsc_put_char(buffer, '?');
        else
            dsc_put_bytes(buffer, start, (size_t)(text - start));
    }
}
