/* The receiver for radio input: an SDR's samples in, calls and their frequencies out. It does no
 * I/O. The caller's thread only reads and channelises; calls are examined on a thread of the
 * tuner's own. Every handler runs on the caller's thread, inside one of the functions below. */
#ifndef DSCDEMOD_TUNER_TUNER_H
#define DSCDEMOD_TUNER_TUNER_H

#include "dscdemod/tuner/tuner_settings.h"

struct tuner;

/* NULL, with the reason in `problem`: a rate out of range, a frequency outside the span, a list
 * without a dial, or no memory. */
struct tuner *tuner_create(const struct tuner_settings *settings, struct dsc_buffer *problem);
void tuner_destroy(struct tuner *tuner);

/* `frames` finite samples, I before Q, whose full scale is 1. How they are split changes nothing;
 * a few thousand at a time stay in the cache. When the buffer is full, `live` input is dropped and
 * any other waits. */
void tuner_feed(struct tuner *tuner, const float *samples, size_t frames, bool live);

/* Hands over what has been heard since the last time. Call it while waiting for input. */
void tuner_poll(struct tuner *tuner);

/* The input has stalled: each call whose last bit is in will be reported, here or by a later poll.
 * It does not wait, and feeding may go on after it. */
void tuner_stall(struct tuner *tuner);

/* Reports the level at each watched frequency since the last time, unless nothing has been listened
 * to since then. In input that is not live, the calls that have ended so far come first. */
void tuner_report_levels(struct tuner *tuner);

/* The input has ended: waits for the rest to be examined, and reports it. */
void tuner_finish(struct tuner *tuner);

/* Whether the dial is known, and puts no DSC frequency in the span. */
bool tuner_misses_dsc(const struct tuner *tuner);

/* Such as "watching 8414.5, 8415 and 8436.5 kHz". */
void tuner_describe(const struct tuner *tuner, struct dsc_buffer *text);

#endif
