/* Charts of activity, as bars of plain HTML, whose lettering keeps its size on any screen. */
#ifndef DSCDEC_DIGEST_PAGE_CHART_H
#define DSCDEC_DIGEST_PAGE_CHART_H

#include "dscdec/digest/digest.h"
#include "dscdec/digest/page/markup.h"

void chart_put_timeline(struct markup *markup, const struct digest *digest);
void chart_put_hours(struct markup *markup, const struct digest *digest);

#endif
