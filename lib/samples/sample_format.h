/* How samples with no header are laid out, and the names that programs give to each layout. */
#ifndef DSC_SAMPLES_SAMPLE_FORMAT_H
#define DSC_SAMPLES_SAMPLE_FORMAT_H

#include "samples/pcm.h"

#include <stdbool.h>

struct dsc_sample_format {
    enum dsc_pcm_encoding encoding;
    bool iq; /* samples come in pairs, I first */
};

enum { DSC_SAMPLE_FORMAT_COUNT = 8 };

/* The values of --format, from "u8" to "cf32", and what each means. */
extern const char *const DSC_SAMPLE_FORMAT_NAMES[DSC_SAMPLE_FORMAT_COUNT];
extern const struct dsc_sample_format DSC_SAMPLE_FORMATS[DSC_SAMPLE_FORMAT_COUNT];

/* NULL if it is none of them. */
const char *dsc_sample_format_name(struct dsc_sample_format format);

/* The format that a file name's extension, such as "cu8" or "cfile", stands for. */
bool dsc_sample_format_of_extension(const char *extension, struct dsc_sample_format *format);

/* SigMF's core:datatype, such as "ci16_le". NULL for a format that SigMF lacks. */
const char *dsc_sigmf_datatype(struct dsc_sample_format format);
bool dsc_parse_sigmf_datatype(const char *datatype, struct dsc_sample_format *format);

#endif
