/* The top of the page, which says whether anyone is unanswered and whether the receivers work. */
#ifndef DSCDEC_DIGEST_PAGE_PAGE_HEADER_H
#define DSCDEC_DIGEST_PAGE_PAGE_HEADER_H

#include "dscdec/digest/digest.h"
#include "dscdec/digest/page/markup.h"

/* Begins the document. */
void page_put_header(struct markup *markup, const struct digest *digest);

#endif
