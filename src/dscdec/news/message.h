/* The line that --cases prints. */
#ifndef DSCDEC_NEWS_MESSAGE_H
#define DSCDEC_NEWS_MESSAGE_H

#include "dscdec/digest/digest.h"
#include "dscdec/news/changes.h"

/* Of `naming`, only the names and the own position are used. */
void message_put_text(struct dsc_buffer *out, const struct digest *naming,
                      const struct dsc_case *distress, enum change change);
void message_put_json(struct dsc_buffer *out, const struct digest *naming,
                      const struct dsc_case *distress, enum change change);

#endif
