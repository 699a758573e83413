/* What the reader of each format is given, and the table of functions that it gives back. */
#ifndef DSC_SAMPLES_MEDIUM_H
#define DSC_SAMPLES_MEDIUM_H

#include "base/buffer.h"
#include "host/diagnostics.h"
#include "samples/sdr/sdr_name.h"
#include "samples/source_request.h"

/* The file or pipe, which outlives the readers of its parts. */
struct dsc_medium {
    const char *name; /* for messages */
    const char *path; /* NULL for standard input */
    struct dsc_source_request request;
    struct dsc_sdr_name named;
    struct dsc_byte_stream stream;
    bool owns_fd;
    bool is_raw;
    int64_t part_start; /* in the stream */
    double heard_s;     /* the length of what has been read */
    unsigned reports;
};

/* Reads from `path` from now on. */
bool dsc_medium_open(struct dsc_medium *medium, const char *path, struct dsc_buffer *problem);
void dsc_medium_close(struct dsc_medium *medium);

/* A message that names the medium. DSC_EXIT_OK makes it a warning. Only the first few are shown. */
DSC_PRINTF(3)
void dsc_medium_report(struct dsc_medium *medium, enum dsc_exit status, const char *format, ...);

/* Appends the ffmpeg line that makes WAV of the medium. */
void dsc_put_conversion_advice(struct dsc_buffer *problem, const struct dsc_medium *medium);

/* Each format's reader begins with this. It reads one part: a file, or one of several joined. */
struct dsc_part {
    const struct dsc_part_reader *reader;
    struct dsc_sample_facts facts; /* as its header claims them */
    struct dsc_pcm_scale scale;
};

struct dsc_part_reader {
    /* Waits for at least one frame. At the part's end it returns 0, and leaves the stream there. */
    size_t (*read)(struct dsc_part *part, float *samples, size_t frames);
    /* Passes over as many of `frames` as it can without decoding. May be NULL. */
    uint64_t (*skip)(struct dsc_part *part, uint64_t frames);
    /* For a format that lists its own parts: becomes the next, with new facts. If NULL, whatever
     * follows in the stream is the next. */
    bool (*advance)(struct dsc_part *part);
    void (*destroy)(struct dsc_part *part);
};

/* The `advance` of a part that is the whole of its medium. */
bool dsc_nothing_follows(struct dsc_part *part);

#endif
