/* The chunks of a WAV file. They are read here because a stream's lengths cannot be believed, and
 * libsndfile believes them. */
#ifndef DSC_SAMPLES_SOUND_RIFF_H
#define DSC_SAMPLES_SOUND_RIFF_H

#include "samples/medium.h"

enum { DSC_RIFF_FORMAT_MAX = 256 };

struct dsc_riff {
    uint8_t format[DSC_RIFF_FORMAT_MAX]; /* the body of the format chunk */
    size_t format_bytes;
    struct dsc_sample_facts sdr; /* what an SDR program's chunks add */
    bool has_auxi;

    struct dsc_byte_stream *stream;
    int64_t claimed_end; /* of the samples; -1 if it is not known, or has proved wrong */
    bool ended;
};

/* Reads from the file's mark up to its first sample. */
bool dsc_riff_init(struct dsc_riff *riff, struct dsc_medium *medium, struct dsc_buffer *problem);

/* Moves the stream past any chunks that interrupt the samples, and counts the units of `unit_bytes`
 * that can be had there without a wait: from 1 to `most`, or 0 at their end. */
size_t dsc_riff_ready(struct dsc_riff *riff, size_t unit_bytes, size_t most);

#endif
