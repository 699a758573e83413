/* Events in words, for every view. */
#ifndef DSCSIM_VIEWS_EVENT_TEXT_H
#define DSCSIM_VIEWS_EVENT_TEXT_H

#include "dscsim/engine/event.h"
#include "text/symbol_line.h"

const char *wording_event_name(enum event_kind kind);

/* The call that a signal carries, as the library reads it back. */
struct dsc_call wording_call(const struct signal *signal);

/* "telephone call acknowledgement (use ch 26)" */
void wording_put_signal(struct dsc_buffer *out, const struct signal *signal);

/* " on ch 70", " on 8414.5 kHz", or nothing for 0. */
void wording_put_frequency(struct dsc_buffer *out, int32_t hz);

/* The nature of a distress is left out where it has a key of its own. */
enum wording { WITH_NATURE, WITHOUT_NATURE };

/* "sends test call on ch 70" */
void wording_put_event(struct dsc_buffer *out, const struct sim_event *event, enum wording wording);

/* " from 232012345 to 002320001 at ..." */
void wording_put_particulars(struct dsc_buffer *out, const struct dsc_call *call);

/* The whole of it: "routine individual call (use ch 6) from 232012345 to 235067890" */
void wording_put_call(struct dsc_buffer *out, const struct dsc_call *call);

/* The same for one that may be damaged. */
void wording_put_heard(struct dsc_buffer *out, const struct dsc_call *call, bool position_is_lost);

/* Lines that each have their ending, set in from the margin. */
void wording_put_indented(struct dsc_buffer *out, const char *lines);

/* 4:05.3, or 1:04:05.3. */
void wording_put_time(struct dsc_buffer *out, int64_t t_ms);

/* With its band and frequency. */
struct dsc_symbol_line wording_symbol_line(const struct signal *signal);

#endif
