/* The part of torn.h that knows symbol lines. */
#ifndef DSC_TEXT_TORN_SYMBOL_SEAMS_H
#define DSC_TEXT_TORN_SYMBOL_SEAMS_H

#include <stdbool.h>

/* Whether the line begins as a symbol line does, if only for a byte or two before a seam. */
bool dsc_opens_symbol_line(const char *line);

/* Where the first record begins that is not at the start of the line, or NULL. */
const char *dsc_symbol_seam(const char *line);

/* See dsc_trim_half(). */
void dsc_trim_symbol_half(char *half);

/* Whether the text is the symbols of an intact call, and of an intact expansion if it has one. */
bool dsc_is_intact_sequence(const char *text);

#endif
