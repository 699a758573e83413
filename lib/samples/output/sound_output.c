#include "samples/output/sound_output.h"

#include "host/diagnostics.h"
#include "host/output.h"
#include "samples/sound_card.h"
#include "samples/sound_codec.h"
#include "samples/sound_header.h"
#include "samples/output/staged_file.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

enum { BATCH_SAMPLES = 1 << 14 };

struct dsc_sound_output {
    const char *name;
    unsigned rate_hz;
    struct dsc_card *card;
    struct dsc_staged_file file;
    struct dsc_codec *encoder;
    off_t wav_header_at; /* -1 if there is none, or it cannot be written again */
    uint64_t data_bytes;
    size_t batched;
    int16_t batch[BATCH_SAMPLES];
};

static _Noreturn void give_up(const struct dsc_sound_output *output)
{
    dsc_die(DSC_EXIT_FAILED, "%s: %s", output->name, strerror(errno));
}

static struct dsc_sound_output *new_output(const char *name, unsigned rate_hz)
{
    struct dsc_sound_output *output = dsc_need_memory(calloc(1, sizeof *output));
    output->name = name;
    output->rate_hz = rate_hz;
    output->wav_header_at = -1;
    return output;
}

static const char *extension_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot != NULL && strchr(dot, '/') == NULL ? dot + 1 : "wav";
}

static void start_wav(struct dsc_sound_output *output)
{
    uint8_t header[DSC_WAV_HEADER_BYTES];
    dsc_wav_header(output->rate_hz, DSC_LENGTH_UNKNOWN, header);
    if ((fcntl(output->file.fd, F_GETFL) & O_APPEND) == 0)
        output->wav_header_at = lseek(output->file.fd, 0, SEEK_CUR);
    if (!dsc_write_all(output->file.fd, header, sizeof header))
        give_up(output);
}

struct dsc_sound_output *dsc_sound_create(const char *path, unsigned rate_hz, bool raw)
{
    const char *extension = extension_of(path);
    const bool wav = !raw && strcasecmp(extension, "wav") == 0;
    raw = raw || strcasecmp(extension, "raw") == 0 || strcasecmp(extension, "s16") == 0;
    const int encoder = raw ? 0 : dsc_encoder_named(extension);
    if (!wav && !raw && encoder == 0)
        dsc_usage_error("%s: the name must end in one of .wav .raw %s", path,
                        DSC_ENCODER_EXTENSIONS);

    const bool named = strcmp(path, "-") != 0;
    struct dsc_sound_output *output = new_output(named ? path : "standard output", rate_hz);
    output->file.fd = STDOUT_FILENO;
    if (named && !dsc_staged_open(&output->file, path))
        give_up(output);
    if (isatty(output->file.fd))
        dsc_usage_error("will not write audio to a terminal; use -o FILE, --device NAME or a pipe");

    if (wav)
        start_wav(output);
    if (encoder != 0) {
        const char *problem = NULL;
        output->encoder = dsc_encoder_open(output->file.fd, encoder, rate_hz, &problem);
        if (output->encoder == NULL)
            dsc_die(DSC_EXIT_FAILED, "%s: %s", path, problem);
    }
    return output;
}

struct dsc_sound_output *dsc_sound_create_on_card(const char *name, unsigned rate_hz)
{
    struct dsc_sound_format format = { .rate_hz = rate_hz, .channels = 1 };
    struct dsc_card *card = dsc_card_open(name, DSC_CARD_PLAYBACK, &format);
    struct dsc_sound_output *output = new_output(dsc_card_name(card), rate_hz);
    output->card = card;
    return output;
}

static bool write_plain(struct dsc_sound_output *output, size_t count)
{
    for (size_t i = 0; i < count; i++)
        output->batch[i] = (int16_t)htole16((uint16_t)output->batch[i]);
    output->data_bytes += count * sizeof *output->batch;
    return dsc_write_all(output->file.fd, output->batch, count * sizeof *output->batch);
}

void dsc_sound_flush(struct dsc_sound_output *output)
{
    const size_t count = output->batched;
    output->batched = 0;
    if (output->card != NULL) {
        if (!dsc_card_write(output->card, output->batch, count))
            exit(dsc_finish());
    } else if (output->encoder != NULL ? !dsc_encoder_write(output->encoder, output->batch, count)
                                       : !write_plain(output, count)) {
        give_up(output);
    }
}

size_t dsc_sound_write(struct dsc_sound_output *output, const float *samples, size_t count)
{
    size_t clipped = 0;
    while (count > 0) {
        const size_t room = BATCH_SAMPLES - output->batched;
        const size_t part = count < room ? count : room;
        clipped += dsc_pcm_quantise(samples, part, output->batch + output->batched);
        output->batched += part;
        samples += part;
        count -= part;
        if (output->batched == BATCH_SAMPLES || output->card != NULL)
            dsc_sound_flush(output);
    }
    return clipped;
}

static bool complete_wav(const struct dsc_sound_output *output)
{
    uint8_t header[DSC_WAV_HEADER_BYTES];
    dsc_wav_header(output->rate_hz, output->data_bytes, header);
    return pwrite(output->file.fd, header, sizeof header, output->wav_header_at) >= 0;
}

void dsc_sound_finish(struct dsc_sound_output *output, bool keep)
{
    dsc_sound_flush(output);
    if (output->card != NULL)
        dsc_card_close(output->card);
    else if ((output->encoder != NULL && !dsc_codec_close(output->encoder)) ||
             (output->wav_header_at >= 0 && !complete_wav(output)) ||
             !dsc_staged_close(&output->file, keep))
        give_up(output);
    free(output);
}
