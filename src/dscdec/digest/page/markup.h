/* HTML, into which plain words go only by way of escaping. */
#ifndef DSCDEC_DIGEST_PAGE_MARKUP_H
#define DSCDEC_DIGEST_PAGE_MARKUP_H

#include "dscdec/digest/activity.h"

struct markup {
    struct dsc_buffer *out;
    struct dsc_buffer words; /* plain text that is waiting for markup_put() */
};

/* Appends the HTML, with the waiting words, escaped, in place of its `@`. They are safe in an
 * element and in a quoted attribute. */
void markup_put(struct markup *markup, const char *html);

/* The same with these words, which may be NULL. */
void markup_put_text(struct markup *markup, const char *html, const char *text);

/* The class that gives a rank its colour. */
const char *rank_class(enum rank rank);

/* The files of assets/, which the Makefile turns into arrays of lines, closed by NULL. */
extern const char *const asset_page_css[], *const asset_coastline_svg[];
extern const char *const asset_page_js[], *const asset_tables_js[];
extern const char *const asset_map_js[], *const asset_reload_js[];

void markup_put_asset(struct markup *markup, const char *const *lines);

#endif
