/*
 * A decoder for a file that is put together, piece by piece, as it is read.
 *
 * libsndfile wants one whole, clean file of known length in which it may seek. Real input is a
 * pipe, or several files joined, or has junk in it or a header that lies. So the reader of each
 * format picks out the good pieces, and libsndfile is shown the beginning of a very long file made
 * of them.
 */
#ifndef DSC_SAMPLES_SOUND_SPLICE_H
#define DSC_SAMPLES_SOUND_SPLICE_H

#include "samples/sound/decoder.h"

/* Far longer than any input. */
#define DSC_SPLICE_ENDLESS (INT64_C(1) << 44)

/* Set the members down to `ending_bytes`, and zero the rest. */
struct dsc_splice {
    /* Appends the next piece to `file`; false when there are no more. */
    bool (*next_piece)(void *context, struct dsc_buffer *file);
    void *context;
    int64_t length;
    /* What an endless file ends with, after a run of zeros: decoders look there for its length. */
    const uint8_t *ending;
    size_t ending_bytes;
    /* A read stops at the end of a piece, so that the decoder never has the next one early. */
    bool piecemeal;

    struct dsc_decoder *decoder;
    bool exhausted;
    struct dsc_buffer recent;
    int64_t recent_at;
};

bool dsc_splice_open(struct dsc_splice *splice, struct dsc_buffer *problem);

/* It may be opened again, on the pieces that come next. */
void dsc_splice_close(struct dsc_splice *splice);

#endif
