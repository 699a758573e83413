/* The parts of the readable line that the page's table of calls shares. */
#ifndef DSCDEC_FORMATS_TEXT_H
#define DSCDEC_FORMATS_TEXT_H

#include "dscdec/decoded_line.h"

void text_put_headline(struct dsc_buffer *out, const struct decoded_line *decoded);

/* After a colon and a space, if there are any. */
void text_put_details(struct dsc_buffer *out, const struct decoded_line *decoded);

void text_put_faults(struct dsc_buffer *out, const struct decoded_line *decoded);

#endif
