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

/* "sends test call on ch 70" */
void wording_put_event(struct dsc_buffer *out, const struct sim_event *event);

/* 4:05.3, or 1:04:05.3. */
void wording_put_time(struct dsc_buffer *out, int64_t t_ms);

/* With its band and frequency. */
struct dsc_symbol_line wording_symbol_line(const struct signal *signal);

#endif
