/* One flat object an event. A call has the keys that dscdec gives it. */
#ifndef DSCSIM_VIEWS_EVENT_JSON_H
#define DSCSIM_VIEWS_EVENT_JSON_H

#include "base/buffer.h"
#include "dscsim/engine/event.h"

/* The caller may add members, and then ends the object. */
void json_begin_event(struct dsc_buffer *out, struct dsc_buffer *scratch,
                      const struct sim_event *event, const char *station);

#endif
