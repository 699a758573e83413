/* Everything that listens to the channels of one input: receivers, alarm watches and surveys. */
#ifndef DSCDEMOD_CHANNELS_H
#define DSCDEMOD_CHANNELS_H

#include "dscdemod/printer.h"

/* Audio is fed a tick at a time, or less. Copies of a call are compared only between ticks, so
 * that the result does not depend on how a pipe splits the samples. */
enum { TICKS_PER_S = 20 };

struct channels;

/* `name` is for messages. */
struct channels *channels_create(struct dsc_sound_format format, const char *name,
                                 struct reporter *reporter);

/* Interleaved samples, no more than a tick of them. */
void channels_feed(struct channels *channels, const float *samples, size_t frames);
void channels_tick(struct channels *channels);

/* Reports every call whose last bit is in. */
void channels_stall(struct channels *channels);

/* With -v, describes the audio since the last time. */
void channels_describe(struct channels *channels);

/* Reports what is left, and frees. */
void channels_finish(struct channels *channels);

#endif
