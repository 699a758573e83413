/* The receiver for one audio channel: samples in, calls out. It does no I/O. */
#ifndef DSCDEMOD_RECEIVER_H
#define DSCDEMOD_RECEIVER_H

#include "dscdemod/receiver/receiver_settings.h"

enum {
    /* A receiver that starts a multiple of RECEIVER_GRID_S into a recording, and hears
     * RECEIVER_MEMORY_S before a call's start and after it, reports the call exactly as one that
     * hears the whole recording does. */
    RECEIVER_GRID_S = 32,
    RECEIVER_MEMORY_S = 64,
};

struct receiver;

/* NULL when out of memory, or if a setting is outside its limits or `on_call` is missing. Nothing
 * is allocated after this. Receivers share nothing, so each may have a thread of its own. */
struct receiver *receiver_create(const struct receiver_settings *settings);
void receiver_destroy(struct receiver *receiver);

/* Samples are finite, and full scale is 1. How they are split between calls changes nothing. */
void receiver_feed(struct receiver *receiver, const float *samples, size_t count);

/* The input has stalled: reports each call whose last bit is in. Feeding may go on after it. */
void receiver_stall(struct receiver *receiver);

/* The input has ended: reports whatever can be read of the calls still under way. Feeding may go
 * on after it, with another piece of audio. */
void receiver_finish(struct receiver *receiver);

/* The time of the next sample to be fed. receiver_finish() moves it on by a little silence. */
double receiver_time_s(const struct receiver *receiver);

#endif
