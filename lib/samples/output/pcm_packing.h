/* Floats whose full scale is 1, as uncompressed samples; and the WAV header for those. */
#ifndef DSC_SAMPLES_OUTPUT_PCM_PACKING_H
#define DSC_SAMPLES_OUTPUT_PCM_PACKING_H

#include "samples/sample_format.h"

enum { DSC_PLAIN_WAV_HEADER_BYTES = 44 };

/* Rounds to 16 bits, and returns how many samples had to be clipped. */
size_t dsc_pcm_quantise(const float *samples, size_t count, int16_t *rounded);

/* The same for the encodings of DSC_SAMPLE_FORMATS. Floats are never clipped. */
size_t dsc_pcm_pack(enum dsc_pcm_encoding encoding, const float *samples, size_t count,
                    void *packed);

/* IQ is two channels. A length that does not fit, such as UINT64_MAX, is given as unknown. */
void dsc_wav_header(struct dsc_sample_format format, unsigned rate_hz, uint64_t data_bytes,
                    uint8_t header[DSC_PLAIN_WAV_HEADER_BYTES]);

#endif
