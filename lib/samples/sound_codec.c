#include "samples/sound_codec.h"

#include "host/diagnostics.h"

#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>

/* Tags and cover art may follow the sound, but seldom this much of them. */
enum { TRAILER_MAX_BYTES = 1 << 18 };

struct dsc_codec {
    SNDFILE *file;
    SF_INFO info;

    struct dsc_byte_stream *stream;
    int64_t start;
};

static sf_count_t stream_length(void *context)
{
    const struct dsc_codec *codec = context;
    return codec->stream->is_file ? dsc_stream_size(codec->stream) - codec->start
                                  : SF_COUNT_MAX / 2;
}

static sf_count_t stream_tell(void *context)
{
    const struct dsc_codec *codec = context;
    return codec->stream->position - codec->start;
}

/* Only the MP3 decoder seeks from the end. If it can, it estimates the length of a file that
 * states none, and libsndfile stops there, often before the sound does. */
static sf_count_t stream_seek(sf_count_t offset, int whence, void *context)
{
    struct dsc_codec *codec = context;
    const int64_t from = whence == SEEK_CUR ? stream_tell(codec) : 0;
    if (whence == SEEK_END || offset < -from || offset > SF_COUNT_MAX / 2 - from)
        return -1;
    codec->stream->position = codec->start + from + offset;
    return from + offset;
}

static sf_count_t stream_read(void *into, sf_count_t wanted, void *context)
{
    struct dsc_codec *codec = context;
    const uint8_t *bytes;
    size_t count = dsc_stream_peek(codec->stream, (size_t)wanted, &bytes);
    if (count > (size_t)wanted)
        count = (size_t)wanted;
    memcpy(into, bytes, count);
    codec->stream->position += (int64_t)count;
    return (sf_count_t)count;
}

static int container(const struct dsc_codec *codec)
{
    return codec->info.format & SF_FORMAT_TYPEMASK;
}

static struct dsc_codec *opened(struct dsc_codec *codec, const char **problem)
{
    if (codec->file != NULL)
        return codec;
    *problem = sf_strerror(NULL);
    free(codec);
    return NULL;
}

struct dsc_codec *dsc_decoder_open(struct dsc_byte_stream *stream, bool unmarked,
                                   struct dsc_sound_format *format, const char **problem)
{
    static SF_VIRTUAL_IO io = {
        .get_filelen = stream_length, .seek = stream_seek, .read = stream_read, .tell = stream_tell
    };
    struct dsc_codec *codec = dsc_need_memory(calloc(1, sizeof *codec));
    codec->stream = stream;
    codec->start = stream->position;

    dsc_hush_libraries(); /* libmpg123 remarks on every odd frame */
    codec->file = sf_open_virtual(&io, SFM_READ, &codec->info, codec);
    if (codec->file != NULL && unmarked && container(codec) == SF_FORMAT_MPEG) {
        sf_close(codec->file); /* raw samples that happen to begin like a frame */
        codec->file = NULL;
    }
    format->rate_hz = (unsigned)codec->info.samplerate;
    format->channels = (unsigned)codec->info.channels;
    return opened(codec, problem);
}

size_t dsc_decoder_read(struct dsc_codec *codec, float *samples, size_t frames)
{
    const sf_count_t count = sf_readf_float(codec->file, samples, (sf_count_t)frames);
    if (count <= 0)
        return 0;
    dsc_pcm_tame(samples, (size_t)count * (size_t)codec->info.channels);
    return (size_t)count;
}

/* A lossy decoder gives slightly different samples after a seek, and a failed seek ruins FLAC's. */
bool dsc_decoder_seek(struct dsc_codec *codec, uint64_t frame)
{
    return codec->stream->is_file && container(codec) == SF_FORMAT_FLAC &&
           codec->info.frames != SF_COUNT_MAX && frame < (uint64_t)codec->info.frames &&
           sf_seek(codec->file, (sf_count_t)frame, SEEK_SET) >= 0;
}

const char *dsc_decoder_problem(struct dsc_codec *codec)
{
    const bool failed = sf_error(codec->file) != SF_ERR_NO_ERROR;
    const size_t allowed = failed ? 0 : TRAILER_MAX_BYTES;
    const uint8_t *bytes;
    if (dsc_stream_peek(codec->stream, allowed + 1, &bytes) <= allowed)
        return NULL;
    return failed ? sf_strerror(codec->file) : "more follows the end of the sound";
}

void dsc_codec_close(struct dsc_codec *codec)
{
    sf_close(codec->file);
    free(codec);
}
