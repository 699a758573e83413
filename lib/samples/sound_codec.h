/* Reads FLAC, Ogg, MP3 and the rest, with libsndfile. */
#ifndef DSC_SAMPLES_SOUND_CODEC_H
#define DSC_SAMPLES_SOUND_CODEC_H

#include "samples/byte_stream.h"
#include "samples/pcm.h"

struct dsc_codec;

/* Decodes from the stream's position. NULL, with `problem` set, if libsndfile cannot. `unmarked`
 * says that the bytes were searched for MPEG frames in vain. */
struct dsc_codec *dsc_decoder_open(struct dsc_byte_stream *stream, bool unmarked,
                                   struct dsc_sound_format *format, const char **problem);

/* Returns the frames read: 0 at the end. */
size_t dsc_decoder_read(struct dsc_codec *codec, float *samples, size_t frames);

/* Before the first read. False if the format has no exact way to do it; then nothing has moved. */
bool dsc_decoder_seek(struct dsc_codec *codec, uint64_t frame);

/* Why the sound ended before its bytes did, or NULL. A file that was cut short is no problem. */
const char *dsc_decoder_problem(struct dsc_codec *codec);

void dsc_codec_close(struct dsc_codec *codec);

#endif
