/*
 * When live audio was on the air, from when it arrived. Counting samples will not do: a squelch
 * may send none for hours, and a sound card's clock drifts by seconds a day. It does no I/O.
 */
#ifndef DSCDEMOD_OUTPUT_ARRIVALS_H
#define DSCDEMOD_OUTPUT_ARRIVALS_H

#include <stddef.h>
#include <stdint.h>

enum { ARRIVAL_SLOT_MS = 50, ARRIVAL_SLOTS = 2048 };

/* Start it zeroed. */
struct arrivals {
    size_t count; /* ever; the latest ARRIVAL_SLOTS are remembered */
    struct arrival {
        int64_t audio_ms;
        int64_t lag_ms; /* of the audio behind the clock */
    } slots[ARRIVAL_SLOTS];
    struct arrival dated; /* the furthest moment that arrivals_date_ms() has been asked for */
};

/* The audio up to `audio_ms` had arrived by `clock_ms`. */
void arrivals_note(struct arrivals *arrivals, int64_t audio_ms, int64_t clock_ms);

/* What to add to an offset near `audio_ms` to get the clock's reading then. */
int64_t arrivals_lag_ms(const struct arrivals *arrivals, int64_t audio_ms);

/* The clock's reading at `audio_ms`, by the lag at `within_ms`. When audio comes in a rush, the lag
 * shrinks as it is read; but an answer must not be dated before its alert, so order is kept. */
int64_t arrivals_date_ms(struct arrivals *arrivals, int64_t audio_ms, int64_t within_ms);

#endif
