#include "samples/sound/decoder.h"

#include "base/problem.h"
#include "host/diagnostics.h"

#include <sndfile.h>
#include <stdlib.h>

struct dsc_decoder {
    struct dsc_virtual_file file;
    int64_t position;
    SNDFILE *sndfile;
    SF_INFO info;
    bool failed;
};

static sf_count_t virtual_length(void *context)
{
    return ((const struct dsc_decoder *)context)->file.length;
}

static sf_count_t virtual_tell(void *context)
{
    return ((const struct dsc_decoder *)context)->position;
}

static sf_count_t virtual_seek(sf_count_t offset, int whence, void *context)
{
    struct dsc_decoder *decoder = context;
    const int64_t from = whence == SEEK_CUR   ? decoder->position
                         : whence == SEEK_END ? decoder->file.length
                                              : 0;
    if (offset < -from || offset > SF_COUNT_MAX / 2 - from)
        return -1;
    return decoder->position = from + offset;
}

static sf_count_t virtual_read(void *into, sf_count_t wanted, void *context)
{
    struct dsc_decoder *decoder = context;
    if (wanted <= 0)
        return 0;
    const size_t count =
        decoder->file.read_at(decoder->file.context, decoder->position, into, (size_t)wanted);
    decoder->position += (int64_t)count;
    return (sf_count_t)count;
}

struct dsc_decoder *dsc_decoder_create(struct dsc_virtual_file file, struct dsc_buffer *problem)
{
    static SF_VIRTUAL_IO io = { .get_filelen = virtual_length,
                                .seek = virtual_seek,
                                .read = virtual_read,
                                .tell = virtual_tell };
    struct dsc_decoder *decoder = dsc_need_memory(calloc(1, sizeof *decoder));
    decoder->file = file;
    dsc_hush_libraries(); /* libmpg123 remarks on every odd frame */
    decoder->sndfile = sf_open_virtual(&io, SFM_READ, &decoder->info, decoder);
    if (decoder->sndfile != NULL)
        return decoder;
    const char *reason = sf_strerror(NULL);
    const size_t length = strlen(reason);
    dsc_problem_append(problem, "libsndfile says: %.*s",
                       (int)(length > 0 && reason[length - 1] == '.' ? length - 1 : length),
                       reason);
    free(decoder);
    return NULL;
}

void dsc_decoder_destroy(struct dsc_decoder *decoder)
{
    if (decoder != NULL)
        sf_close(decoder->sndfile);
    free(decoder);
}

struct dsc_sample_facts dsc_decoder_facts(const struct dsc_decoder *decoder)
{
    return (struct dsc_sample_facts){ .rate_hz = decoder->info.samplerate,
                                      .channels = (unsigned)decoder->info.channels };
}

uint64_t dsc_decoder_frames(const struct dsc_decoder *decoder)
{
    return decoder->info.frames > 0 ? (uint64_t)decoder->info.frames : 0;
}

int64_t dsc_decoder_position(const struct dsc_decoder *decoder)
{
    return decoder->position;
}

size_t dsc_decoder_read(struct dsc_decoder *decoder, float *samples, size_t frames)
{
    if (decoder->failed)
        return 0;
    const sf_count_t count = sf_readf_float(decoder->sndfile, samples, (sf_count_t)frames);
    decoder->failed = sf_error(decoder->sndfile) != SF_ERR_NO_ERROR;
    if (count <= 0)
        return 0;
    dsc_pcm_tame(samples, (size_t)count * (size_t)decoder->info.channels);
    return (size_t)count;
}
