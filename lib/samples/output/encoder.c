#include "samples/output/encoder.h"

#include "base/count.h"
#include "base/problem.h"
#include "host/diagnostics.h"
#include "host/output.h"

#include <errno.h>
#include <sndfile.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

struct dsc_encoder {
    SNDFILE *file;
    int fd;
    int write_error;
};

static const struct {
    const char *extension;
    int format;
} ENCODERS[] = {
    { "flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_16 },
    { "ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS },
    { "oga", SF_FORMAT_OGG | SF_FORMAT_VORBIS },
    { "opus", SF_FORMAT_OGG | SF_FORMAT_OPUS },
    { "mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III },
    { "aiff", SF_FORMAT_AIFF | SF_FORMAT_PCM_16 },
    { "aif", SF_FORMAT_AIFF | SF_FORMAT_PCM_16 },
    { "au", SF_FORMAT_AU | SF_FORMAT_PCM_16 },
    { "caf", SF_FORMAT_CAF | SF_FORMAT_PCM_16 },
    { "w64", SF_FORMAT_W64 | SF_FORMAT_PCM_16 },
    { "rf64", SF_FORMAT_RF64 | SF_FORMAT_PCM_16 },
};

const char DSC_ENCODER_EXTENSIONS[] = ".flac .ogg .opus .mp3 .aiff .au .caf .w64 .rf64";

int dsc_encoder_named(const char *extension)
{
    for (size_t i = 0; i < DSC_COUNT(ENCODERS); i++)
        if (strcasecmp(extension, ENCODERS[i].extension) == 0)
            return ENCODERS[i].format;
    return 0;
}

/* The encoders lose write errors, above all at closing, so their writes are made here. */
static sf_count_t file_write(const void *bytes, sf_count_t count, void *context)
{
    struct dsc_encoder *encoder = context;
    if (dsc_write_all(encoder->fd, bytes, (size_t)count))
        return count;
    encoder->write_error = errno;
    return 0;
}

static sf_count_t file_seek(sf_count_t offset, int whence, void *context)
{
    const struct dsc_encoder *encoder = context;
    return lseek(encoder->fd, offset, whence);
}

static sf_count_t file_tell(void *context)
{
    return file_seek(0, SEEK_CUR, context);
}

static sf_count_t file_length(void *context)
{
    const sf_count_t position = file_tell(context);
    const sf_count_t length = file_seek(0, SEEK_END, context);
    file_seek(position, SEEK_SET, context);
    return length;
}

struct dsc_encoder *dsc_encoder_create(int fd, int format, unsigned rate_hz,
                                       struct dsc_buffer *problem)
{
    static SF_VIRTUAL_IO io = {
        .get_filelen = file_length, .seek = file_seek, .write = file_write, .tell = file_tell
    };
    if (lseek(fd, 0, SEEK_CUR) < 0) {
        dsc_problem_append(problem, "only WAV and raw samples can be written to a pipe");
        return NULL;
    }
    struct dsc_encoder *encoder = dsc_need_memory(calloc(1, sizeof *encoder));
    encoder->fd = fd;
    SF_INFO info = { .samplerate = (int)rate_hz, .channels = 1, .format = format };
    encoder->file = sf_open_virtual(&io, SFM_WRITE, &info, encoder);
    if (encoder->file != NULL)
        return encoder;
    dsc_problem_append(problem, "%s",
                       encoder->write_error != 0 ? strerror(encoder->write_error)
                                                 : sf_strerror(NULL));
    free(encoder);
    return NULL;
}

bool dsc_encoder_write(struct dsc_encoder *encoder, const int16_t *samples, size_t count)
{
    const sf_count_t written = sf_write_short(encoder->file, samples, (sf_count_t)count);
    errno = encoder->write_error != 0 ? encoder->write_error : EIO;
    return written == (sf_count_t)count && encoder->write_error == 0;
}

bool dsc_encoder_destroy(struct dsc_encoder *encoder)
{
    sf_close(encoder->file);
    const int error = encoder->write_error;
    free(encoder);
    errno = error;
    return error == 0;
}
