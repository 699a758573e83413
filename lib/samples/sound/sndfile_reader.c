/* The formats that libsndfile is trusted to read as they are. */
#include "samples/sound/sound_readers.h"
#include "samples/sound/splice.h"

#include <stdlib.h>

/* More than any codec has in one block. */
enum { BLOCK_FRAMES_MAX = 1 << 16 };

struct sndfile_reader {
    struct dsc_part part;
    struct dsc_byte_stream *stream;
    struct dsc_decoder *decoder;
    int64_t start;
    bool starved;
    uint64_t frames_since_starved;
};

static size_t read_at(void *context, int64_t at, uint8_t *into, size_t wanted)
{
    struct sndfile_reader *file = context;
    const uint8_t *bytes;
    file->stream->position = file->start + at;
    size_t count = dsc_stream_peek(file->stream, wanted, &bytes);
    if (count > wanted)
        count = wanted;
    memcpy(into, bytes, count);
    file->stream->position += (int64_t)count;
    file->starved = count < wanted;
    return count;
}

/* Some codecs make up samples to the length in the header, which a pipe cannot contradict. */
static size_t read_sndfile(struct dsc_part *part, float *samples, size_t frames)
{
    struct sndfile_reader *file = (struct sndfile_reader *)part;
    if (file->frames_since_starved > BLOCK_FRAMES_MAX)
        return 0;
    const size_t count = dsc_decoder_read(file->decoder, samples, frames);
    file->frames_since_starved = file->starved ? file->frames_since_starved + count : 0;
    return count;
}

static void destroy_sndfile(struct dsc_part *part)
{
    dsc_decoder_destroy(((struct sndfile_reader *)part)->decoder);
    free(part);
}

struct dsc_part *dsc_sndfile_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem)
{
    static const struct dsc_part_reader reader = { .read = read_sndfile,
                                                   .destroy = destroy_sndfile };
    struct dsc_byte_stream *stream = &medium->stream;
    struct sndfile_reader *file = dsc_need_memory(malloc(sizeof *file));
    *file = (struct sndfile_reader){ .part.reader = &reader,
                                     .stream = stream,
                                     .start = stream->position };
    const int64_t length =
        stream->is_file ? dsc_stream_size(stream) - file->start : DSC_SPLICE_ENDLESS;

    stream->rewindable = true;
    file->decoder = dsc_decoder_create((struct dsc_virtual_file){ length, read_at, file }, problem);
    if (file->decoder != NULL) { /* back to the first sample, while a pipe still holds it */
        const uint8_t *bytes;
        stream->position = file->start + dsc_decoder_position(file->decoder);
        dsc_stream_peek(stream, 0, &bytes);
    } else {
        stream->position = file->start;
    }
    stream->rewindable = false;
    if (file->decoder == NULL) {
        free(file);
        return NULL;
    }
    file->starved = false;
    file->part.facts = dsc_decoder_facts(file->decoder);
    return &file->part;
}
