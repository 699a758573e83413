/* Numbers as people type them, whatever the locale. base/buffer.h writes them. */
#ifndef DSC_BASE_NUMBER_H
#define DSC_BASE_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

static inline bool dsc_is_digit(char character)
{
    return character >= '0' && character <= '9';
}

/* The whole of `text` as a decimal integer. The sign may be `+`, `-` or a typeset minus. */
bool dsc_parse_integer(const char *text, int64_t *value);

/* The whole of `text` as a finite number, with a decimal point or comma and perhaps an exponent. */
bool dsc_parse_decimal(const char *text, double *value);

/* A rate or a frequency: 48k, 156.525M, 2187.5 kHz. A bare number counts units of `unit_hz`, and
 * so does the result. */
bool dsc_parse_frequency(const char *text, double unit_hz, double *value);

/* A length of time: 90, 90s, 1.5m, 1h30m, 2d, 3w, 1y, 1:30 (minutes and seconds) or 1:30:00.
 * A year is 365.25 days. */
bool dsc_parse_duration(const char *text, double *seconds);

#endif
