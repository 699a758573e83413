/* Quoted text with JSON's escapes, in the quotation marks of a keyboard or a word processor. */
#ifndef DSC_TEXT_QUOTED_H
#define DSC_TEXT_QUOTED_H

#include <stdbool.h>
#include <stddef.h>

bool dsc_opens_quote(const char *text);

/* Of the quotation mark at `text`, in bytes; 0 when there is none. */
size_t dsc_quote_mark_length(const char *text);

/* Just past the closing mark of the quote that `text` opens; NULL when it has none. */
const char *dsc_quote_end(const char *text);

/* Steps over a quote and returns what it holds, cut out and unescaped in place. NULL when it has
 * no closing mark or a bad escape. */
char *dsc_take_quoted(char **text);

#endif
