/* SDRangel's .sdriq files. */
#ifndef DSC_SAMPLES_SDR_SDRIQ_READER_H
#define DSC_SAMPLES_SDR_SDRIQ_READER_H

#include "samples/medium.h"

/* They have no mark, but their header has a checksum. */
bool dsc_is_sdriq(struct dsc_byte_stream *stream);

struct dsc_part *dsc_sdriq_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem);

#endif
