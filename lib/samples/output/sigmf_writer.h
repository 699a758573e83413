/* The metadata file of a SigMF 1.2 recording. A failure is reported and ends the program. */
#ifndef DSC_SAMPLES_OUTPUT_SIGMF_WRITER_H
#define DSC_SAMPLES_OUTPUT_SIGMF_WRITER_H

#include "samples/sample_format.h"

struct dsc_sigmf_capture {
    struct dsc_sample_format format;
    unsigned rate_hz;
    bool has_dial;
    double dial_hz;
};

struct dsc_annotation {
    uint64_t first_frame;
    uint64_t frames;
    double lowest_hz; /* these two count from 0 Hz in the samples */
    double highest_hz;
    const char *label;
    const char *comment; /* may be NULL */
};

struct dsc_sigmf_writer;

/* An existing file stays as it is until the writer is destroyed with `keep`. */
struct dsc_sigmf_writer *dsc_sigmf_writer_create(const char *path,
                                                 struct dsc_sigmf_capture capture);
void dsc_sigmf_writer_destroy(struct dsc_sigmf_writer *writer, bool keep);

/* In the order of their first frames. */
void dsc_sigmf_annotate(struct dsc_sigmf_writer *writer, const struct dsc_annotation *annotation);

#endif
