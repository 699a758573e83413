/* Writes FLAC, Ogg, MP3 and the rest, with libsndfile: mono, from 16-bit samples. */
#ifndef DSC_SAMPLES_OUTPUT_ENCODER_H
#define DSC_SAMPLES_OUTPUT_ENCODER_H

#include "base/buffer.h"

struct dsc_encoder;

/* The format that a file name's extension stands for, or 0. */
int dsc_encoder_named(const char *extension);

/* For messages. */
extern const char DSC_ENCODER_EXTENSIONS[];

/* NULL if that format cannot be written at this rate or to this fd. */
struct dsc_encoder *dsc_encoder_create(int fd, int format, unsigned rate_hz,
                                       struct dsc_buffer *problem);

/* These two return false, with errno set, if anything could not be written. */
bool dsc_encoder_write(struct dsc_encoder *encoder, const int16_t *samples, size_t count);
bool dsc_encoder_destroy(struct dsc_encoder *encoder);

#endif
