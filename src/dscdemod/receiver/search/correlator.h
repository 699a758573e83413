/* Finds the phasing sequence in streams of tone contrast: the lower tone's magnitude less the
 * higher one's. Streams for several frequencies may be interleaved. */
#ifndef DSCDEMOD_SEARCH_CORRELATOR_H
#define DSCDEMOD_SEARCH_CORRELATOR_H

#include "dsp/maths.h"
#include "link/frame.h"

enum {
    PHASING_CHARACTERS = 2 * DSC_PHASING_RX_COUNT,
    PHASING_BITS = PHASING_CHARACTERS * DSC_CHARACTER_BITS,
    /* A squelch that opens late may leave only the five phasing characters from here on. */
    LATE_PHASING = 9,
};

struct match {
    int64_t index;  /* of the value that belongs to the first phasing bit */
    float strength; /* the contrast of a bit; negative on the other sideband */
    bool late;      /* only the end of the phasing matched */
};

typedef void match_handler(void *context, const struct match *match);

/* Where the known characters and their zero bits lie, as offsets into the stream. */
struct pattern {
    size_t characters[PHASING_CHARACTERS];
    size_t zeros[PHASING_BITS];
    size_t character_count;
    size_t zero_count;
};

struct correlator {
    size_t bit_stride; /* values from one bit of a stream to its next */
    struct pattern early;
    struct pattern late;

    float *values;
    float *sums; /* of the character that begins at each value */
    float *squares;
    size_t capacity;
    size_t held;
    int64_t dropped; /* values that came before values[0] */
};

/* NULL when out of memory. */
struct correlator *correlator_create(size_t bit_stride);
void correlator_destroy(struct correlator *correlator);

/* `count` is a multiple of LANES, and at most 100 bits' worth. */
void correlator_run(struct correlator *correlator, const float *values, size_t count,
                    match_handler *on_match, void *context);

#endif
