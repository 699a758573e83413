/* The distress cases on the map: a dot and a track for each, and a badge for the gravest. */
#ifndef DSCDEC_DIGEST_PAGE_MAP_CASES_H
#define DSCDEC_DIGEST_PAGE_MAP_CASES_H

#include "dscdec/digest/digest.h"
#include "dscdec/digest/page/map_view.h"
#include "dscdec/digest/page/markup.h"

void map_put_cases(const struct map_view *view, struct markup *markup, struct digest *digest);

#endif
