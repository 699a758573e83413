/* The marks by which formats of sound are known, and the way from one to the next. */
#ifndef DSC_SAMPLES_SOUND_MARKS_H
#define DSC_SAMPLES_SOUND_MARKS_H

#include "samples/medium.h"

enum dsc_mark_kind {
    DSC_MARK_NONE,
    DSC_MARK_TAG, /* ID3v2 or APE: titles and pictures */
    DSC_MARK_WAV,
    DSC_MARK_MPEG,
    DSC_MARK_OGG,
    DSC_MARK_FLAC,
    DSC_MARK_SNDFILE, /* another format that libsndfile reads */
    DSC_MARK_FOREIGN, /* one that it does not */
    DSC_MARK_PACKED,  /* a compressed file of any kind */
};

struct dsc_mark {
    enum dsc_mark_kind kind;
    const char *name;
    uint64_t tag_bytes;
};

/* What begins `offset` bytes after the stream's position, which does not move. */
struct dsc_mark dsc_mark_at(struct dsc_byte_stream *stream, size_t offset);

/* The same at a glance, for a search of bytes that are not expected to hold any: it misses the
 * formats that are only a run of frames. */
enum { DSC_SIGNATURE_BYTES = 12 };
struct dsc_mark dsc_signature_in(const uint8_t *bytes, size_t count);

struct dsc_gap {
    size_t known_bytes;  /* at its start, which have been accounted for and are only searched */
    bool may_hold_frame; /* a stream that was cut begins or ends with a piece of one */
    /* Whether the interrupted stream goes on with these four bytes. May be NULL. */
    bool (*resumes)(const void *context, const uint8_t *head);
    const void *context;
};

/* Moves the stream past tags, padding and junk, of which it reports the last, and returns the mark
 * at which it stops: DSC_MARK_NONE at the end. */
struct dsc_mark dsc_pass_gap(struct dsc_medium *medium, struct dsc_gap gap);

#endif
