/* Uncompressed samples, one after another. */
#ifndef DSC_SAMPLES_RAW_READER_H
#define DSC_SAMPLES_RAW_READER_H

#include "samples/medium.h"

/* They begin at the stream's position, and go on to its end. */
struct dsc_part *dsc_raw_reader_create(struct dsc_medium *medium, enum dsc_pcm_encoding encoding,
                                       struct dsc_sample_facts facts);

/* For the readers of formats that hold such samples. Both move the stream past the frames that they
 * count: the first waits for one at least, and the second moves only in a file. */
size_t dsc_raw_read(struct dsc_byte_stream *stream, enum dsc_pcm_encoding encoding,
                    struct dsc_part *part, float *samples, size_t frames);
uint64_t dsc_raw_skip(struct dsc_byte_stream *stream, size_t frame_bytes, uint64_t frames);

#endif
