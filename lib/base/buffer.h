/* Text that grows as it is appended to. A zeroed buffer is empty and ready for use. */
#ifndef DSC_BASE_BUFFER_H
#define DSC_BASE_BUFFER_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define DSC_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

struct dsc_buffer {
    char *data; /* not terminated: see dsc_buffer_text() */
    size_t length;
    size_t capacity;
    bool failed; /* memory ran out and text is missing; checked once, by whoever uses the text */
};

void dsc_buffer_free(struct dsc_buffer *buffer);

/* Empties the buffer and keeps its memory. */
void dsc_buffer_clear(struct dsc_buffer *buffer);

/* Makes room for `extra` more bytes and a terminator. */
bool dsc_buffer_reserve(struct dsc_buffer *buffer, size_t extra);

/* The contents as a string, valid until the next change. */
const char *dsc_buffer_text(struct dsc_buffer *buffer);

static inline void dsc_put_bytes(struct dsc_buffer *buffer, const char *bytes, size_t count)
{
    if (buffer->capacity - buffer->length > count || dsc_buffer_reserve(buffer, count)) {
        memcpy(buffer->data + buffer->length, bytes, count);
        buffer->length += count;
    }
}

static inline void dsc_put(struct dsc_buffer *buffer, const char *text)
{
    dsc_put_bytes(buffer, text, strlen(text));
}

static inline void dsc_put_char(struct dsc_buffer *buffer, char character)
{
    dsc_put_bytes(buffer, &character, 1);
}

DSC_PRINTF(2) void dsc_put_format(struct dsc_buffer *buffer, const char *format, ...);
__attribute__((format(printf, 2, 0))) void dsc_put_vformat(struct dsc_buffer *buffer,
                                                           const char *format, va_list arguments);

/* The three below are several times faster than printf, and ignore the locale. */

/* Padded with zeros to `min_digits`. */
void dsc_put_integer(struct dsc_buffer *buffer, int64_t value, int min_digits);

/* Exactly `decimals` (0 to 9) digits after the point: 12.50. */
void dsc_put_fixed(struct dsc_buffer *buffer, double value, int decimals);

/* At most `decimals` digits after the point, without trailing zeros: 12.5. */
void dsc_put_decimal(struct dsc_buffer *buffer, double value, int decimals);

/* Text from outside, made safe for a terminal: each control character becomes `?`. */
void dsc_put_printable(struct dsc_buffer *buffer, const char *text);

#endif
