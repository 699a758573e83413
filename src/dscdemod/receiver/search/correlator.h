/* Finds where calls open in streams of tone contrast: the lower tone's magnitude less the higher
 * one's. Streams for several frequencies may be interleaved. */
#ifndef DSCDEMOD_SEARCH_CORRELATOR_H
#define DSCDEMOD_SEARCH_CORRELATOR_H

#include "dscdemod/receiver/baseband/track.h"

/* The correlator takes its values in multiples of this. */
enum { CORRELATOR_BATCH = 2 * LANES };

struct match {
    int64_t index; /* of the value that belongs to the first phasing bit */
    /* Its band, start, bit length and frequency are left to the search that made the stream. */
    struct sync_candidate sync;
};

typedef void match_handler(void *context, const struct match *match);

struct correlator;

/* `bit_stride` is the number of values from one bit of a stream to its next. NULL when out of
 * memory. */
struct correlator *correlator_create(size_t bit_stride);
void correlator_destroy(struct correlator *correlator);

/* Forgets the stream. The next value has the index 0. */
void correlator_restart(struct correlator *correlator);

/* `count` is a multiple of CORRELATOR_BATCH, and at most 100 bits' worth. */
void correlator_run(struct correlator *correlator, const float *values, size_t count,
                    match_handler *on_match, void *context);

#endif
