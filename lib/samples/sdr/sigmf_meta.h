/* The metadata of a SigMF recording (SigMF 1.2). It does no I/O. */
#ifndef DSC_SAMPLES_SDR_SIGMF_META_H
#define DSC_SAMPLES_SDR_SIGMF_META_H

#include "base/buffer.h"
#include "samples/sample_facts.h"
#include "samples/sample_format.h"

enum { DSC_SIGMF_META_MAX = 32 << 20 };

struct dsc_sigmf_capture {
    uint64_t first_frame;
    uint64_t header_bytes; /* before its samples */
    bool after_loss;       /* samples were dropped just before it */
    bool has_bad_time;     /* which was left out */
    struct dsc_sample_facts facts;
};

struct dsc_sigmf_meta {
    enum dsc_pcm_encoding encoding;
    char *dataset; /* the name of the data file, if it is not the usual one */
    uint64_t trailing_bytes;
    size_t capture_count; /* at least one, and the first begins at frame 0 */
    struct dsc_sigmf_capture captures[];
};

/* A `format`, or a `rate_hz` above 0, takes the place of the one in the text. */
struct dsc_sigmf_meta *dsc_sigmf_meta_create(const char *text, size_t length,
                                             const struct dsc_sample_format *format, double rate_hz,
                                             struct dsc_buffer *problem);
void dsc_sigmf_meta_destroy(struct dsc_sigmf_meta *meta);

#endif
