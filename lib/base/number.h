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

#endif
