/*
 * What the first bytes of a sound say. Plain WAV is understood here, because a stream's length
 * fields cannot be believed and libsndfile believes them. No I/O.
 */
#ifndef DSC_SAMPLES_SOUND_HEADER_H
#define DSC_SAMPLES_SOUND_HEADER_H

#include "samples/pcm.h"

#include <stdbool.h>

enum {
    DSC_SOUND_HEADER_MAX = 8 << 20, /* bytes before the first sample, cover art included */
    DSC_WAV_CHUNK_HEAD_BYTES = 8,
};

#define DSC_LENGTH_UNKNOWN UINT64_MAX

enum dsc_sound_kind {
    DSC_SOUND_UNDECIDED, /* ask again with `wanted` bytes */
    DSC_SOUND_UNMARKED,  /* raw samples, a rare format, or no sound at all */
    DSC_SOUND_PCM,       /* WAV or RF64 in one of the encodings of pcm.h */
    DSC_SOUND_CODED,     /* for libsndfile */
    DSC_SOUND_BROKEN,    /* see `problem` */
};

struct dsc_sound_header {
    enum dsc_sound_kind kind;
    size_t wanted;
    const char *problem;
    size_t offset; /* of the first PCM sample, or of the place where libsndfile should begin */

    struct dsc_sound_format format; /* as claimed: not checked against the limits */
    enum dsc_pcm_encoding encoding;
    uint64_t data_bytes; /* as claimed, or DSC_LENGTH_UNKNOWN */
};

/* `complete` says that no more bytes will come, and rules out DSC_SOUND_UNDECIDED. With
 * `expect_raw`, only a mark at the very start counts. */
struct dsc_sound_header dsc_sound_sniff(const uint8_t *bytes, size_t count, bool complete,
                                        bool expect_raw);

/* The whole size of the metadata chunk that starts with these bytes; 0 if they are not one. */
uint64_t dsc_wav_metadata_bytes(const uint8_t head[DSC_WAV_CHUNK_HEAD_BYTES]);

#endif
