/* libsndfile's decoders, reading from a file that need not exist. */
#ifndef DSC_SAMPLES_SOUND_DECODER_H
#define DSC_SAMPLES_SOUND_DECODER_H

#include "base/buffer.h"
#include "samples/sample_facts.h"

struct dsc_virtual_file {
    int64_t length;
    /* Returns the count of bytes read, which is 0 at the end. */
    size_t (*read_at)(void *context, int64_t at, uint8_t *into, size_t wanted);
    void *context;
};

struct dsc_decoder;

struct dsc_decoder *dsc_decoder_create(struct dsc_virtual_file file, struct dsc_buffer *problem);

/* NULL is allowed. */
void dsc_decoder_destroy(struct dsc_decoder *decoder);

/* The rate and the channels. */
struct dsc_sample_facts dsc_decoder_facts(const struct dsc_decoder *decoder);

/* The length that the header implies. */
uint64_t dsc_decoder_frames(const struct dsc_decoder *decoder);

/* Where in the file it will read next. */
int64_t dsc_decoder_position(const struct dsc_decoder *decoder);

/* Returns the frames read: 0 at the end, and when the decoder gives up. */
size_t dsc_decoder_read(struct dsc_decoder *decoder, float *samples, size_t frames);

#endif
