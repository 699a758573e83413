/* Whatever listens to one stretch of an input: to a radio's audio, or to the radio spectrum. */
#ifndef DSCDEMOD_LISTENERS_LISTENER_H
#define DSCDEMOD_LISTENERS_LISTENER_H

#include "dscdemod/output/printer.h"

/* Samples are fed a tick at a time, or less. Copies of a call are compared only between ticks, so
 * that the result does not depend on how a pipe splits the samples. */
enum { TICKS_PER_S = 20 };

/* Each kind of listener begins with this. */
struct listener {
    /* Interleaved samples, which it may overwrite. `paced` input cannot be kept waiting. */
    void (*feed)(struct listener *listener, float *samples, size_t frames, bool paced);
    void (*tick)(struct listener *listener);
    /* While the input is silent. `stalled` asks for every call whose last bit is in. */
    void (*idle)(struct listener *listener, bool stalled);
    /* Writes a heartbeat for each channel, dated this far into the input. */
    void (*beat)(struct listener *listener, int64_t at_ms);
    /* For -v: describes the input since the last time. */
    void (*describe)(struct listener *listener);
    /* Reports what is left. */
    void (*finish)(struct listener *listener);
    void (*destroy)(struct listener *listener);
};

/* `name` is for messages. NULL after a message, if the options do not fit the samples. */
struct listener *audio_listener_create(const struct dsc_sample_facts *facts, const char *name,
                                       struct printer *printer);
struct listener *radio_listener_create(const struct dsc_sample_facts *facts, const char *name,
                                       struct printer *printer);

#endif
