/* The little of Unicode that readers and writers of text need. */
#ifndef DSC_BASE_UTF8_H
#define DSC_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { DSC_NOT_UTF8 = 0x110000 };

/* Steps over one character of a string, or over one byte that gives DSC_NOT_UTF8. */
uint32_t dsc_utf8_next(const char **text);

bool dsc_is_utf8(const char *text);

/* Whether a terminal would obey the character rather than show it. */
bool dsc_is_control(uint32_t code);

/* The bytes in the blank that `text` begins with, or 0. Text pasted from a web page or a word
 * processor has no-break spaces where it shows spaces. */
size_t dsc_blank_length(const char *text);

/* Cuts the blanks from both ends, in place. */
char *dsc_trim(char *text);

#endif
