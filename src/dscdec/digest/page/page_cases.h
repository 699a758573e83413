/* The page's distress cases: the open ones in view, and the settled ones folded away. */
#ifndef DSCDEC_DIGEST_PAGE_PAGE_CASES_H
#define DSCDEC_DIGEST_PAGE_PAGE_CASES_H

#include "dscdec/digest/digest.h"
#include "dscdec/digest/page/markup.h"

void page_put_cases(struct markup *markup, struct digest *digest);

#endif
