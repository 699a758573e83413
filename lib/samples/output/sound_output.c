#include "samples/output/sound_output.h"

#include "base/problem.h"
#include "host/diagnostics.h"
#include "host/output.h"
#include "samples/output/encoder.h"
#include "samples/output/pcm_packing.h"
#include "samples/output/staged_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

enum { BATCH_SAMPLES = 1 << 14 };

struct dsc_sound_output {
    const char *name;
    struct dsc_sample_format format;
    unsigned rate_hz;
    struct dsc_card *card;
    struct dsc_staged_file file;
    struct dsc_encoder *encoder;
    off_t wav_header_at; /* -1 if there is none, or it cannot be written again */
    struct dsc_sigmf_writer *sigmf;
    struct dsc_buffer data_path, meta_path; /* of SigMF */
    uint64_t data_bytes;
    size_t batched;
    union {
        int16_t rounded[BATCH_SAMPLES]; /* for a card or an encoder */
        uint8_t packed[BATCH_SAMPLES * sizeof(float)];
    };
};

/* Empty if it has none. */
static const char *extension_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot != NULL && strchr(dot, '/') == NULL ? dot + 1 : "";
}

static bool has_extension(const char *path, const char *extension)
{
    return strcasecmp(extension_of(path), extension) == 0;
}

static bool same_format(struct dsc_sample_format a, struct dsc_sample_format b)
{
    return a.encoding == b.encoding && a.iq == b.iq;
}

bool dsc_output_form_for(const char *path, const struct dsc_sample_format *format, bool raw,
                         struct dsc_output_form *form, struct dsc_buffer *problem)
{
    static const struct dsc_sample_format s16 = { DSC_PCM_S16, false };
    static const struct dsc_sample_format cf32 = { DSC_PCM_F32, true };
    const char *extension = extension_of(path);
    *form = (struct dsc_output_form){ DSC_CONTAINER_NONE, format != NULL ? *format : s16 };
    if (raw || has_extension(path, "raw"))
        return true;
    if (dsc_sample_format_of_extension(extension, &form->format))
        return format == NULL || same_format(*format, form->format) ||
               dsc_complain(problem, "the name is that of another format than --format");
    if (has_extension(path, "sigmf-meta") || has_extension(path, "sigmf-data")) {
        *form = (struct dsc_output_form){ DSC_CONTAINER_SIGMF, format != NULL ? *format : cf32 };
        return true;
    }
    if (has_extension(path, "sigmf"))
        return dsc_complain(problem, "SigMF is written as a pair of files; name the .sigmf-meta");
    if (has_extension(path, "wav") || (*extension == '\0' && format == NULL)) {
        form->container = DSC_CONTAINER_WAV;
        return form->format.encoding != DSC_PCM_S8 ||
               dsc_complain(problem, "WAV has no signed 8-bit samples; use cu8");
    }
    if (dsc_encoder_named(extension) != 0) {
        form->container = DSC_CONTAINER_ENCODED;
        return same_format(form->format, s16) ||
               dsc_complain(problem, "this --format needs WAV, SigMF or a file with no header");
    }
    return format != NULL || dsc_complain(problem,
                                          "the name must end in one of .wav .raw %s .sigmf-meta, "
                                          "or in a --format such as .cu8",
                                          DSC_ENCODER_EXTENSIONS);
}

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

static void start_wav(struct dsc_sound_output *output)
{
    uint8_t header[DSC_PLAIN_WAV_HEADER_BYTES];
    if (output->format.encoding == DSC_PCM_U8_MID)
        output->format.encoding = DSC_PCM_U8;
    dsc_wav_header(output->format, output->rate_hz, UINT64_MAX, header);
    if ((fcntl(output->file.fd, F_GETFL) & O_APPEND) == 0)
        output->wav_header_at = lseek(output->file.fd, 0, SEEK_CUR);
    if (!dsc_write_all(output->file.fd, header, sizeof header))
        give_up(output);
}

static void start_encoder(struct dsc_sound_output *output)
{
    struct dsc_buffer problem = { 0 };
    output->encoder = dsc_encoder_create(
        output->file.fd, dsc_encoder_named(extension_of(output->name)), output->rate_hz, &problem);
    if (output->encoder == NULL)
        dsc_die(DSC_EXIT_FAILED, "%s: %s", output->name, dsc_buffer_text(&problem));
}

static void start_sigmf(struct dsc_sound_output *output, struct dsc_sigmf_capture capture)
{
    const int stem = (int)(extension_of(output->name) - output->name);
    dsc_put_format(&output->meta_path, "%.*ssigmf-meta", stem, output->name);
    dsc_put_format(&output->data_path, "%.*ssigmf-data", stem, output->name);
    output->name = dsc_buffer_text(&output->data_path);
    output->sigmf = dsc_sigmf_writer_create(dsc_buffer_text(&output->meta_path), capture);
    /* SigMF's unsigned samples are read as an RTL-SDR's are. */
    if (output->format.encoding == DSC_PCM_U8)
        output->format.encoding = DSC_PCM_U8_MID;
}

struct dsc_sound_output *dsc_sound_output_create(const char *path, enum dsc_container container,
                                                 struct dsc_sigmf_capture capture)
{
    const bool named = strcmp(path, "-") != 0;
    struct dsc_sound_output *output = new_output(named ? path : "standard output", capture.rate_hz);
    output->format = capture.format;
    output->file.fd = STDOUT_FILENO;
    if (container == DSC_CONTAINER_SIGMF)
        start_sigmf(output, capture);
    if (named && !dsc_staged_open(&output->file, output->name))
        give_up(output);
    if (isatty(output->file.fd))
        dsc_usage_error("will not write audio to a terminal; use -o FILE, --device NAME or a pipe");
    if (container == DSC_CONTAINER_WAV)
        start_wav(output);
    if (container == DSC_CONTAINER_ENCODED)
        start_encoder(output);
    return output;
}

struct dsc_sound_output *dsc_sound_output_create_on_card(const char *name, unsigned rate_hz)
{
    struct dsc_sound_format format = { .rate_hz = rate_hz, .channels = 1 };
    struct dsc_card *card = dsc_card_create(name, DSC_CARD_PLAYBACK, &format);
    struct dsc_sound_output *output = new_output(dsc_card_name(card), rate_hz);
    output->card = card;
    return output;
}

static size_t packed_bytes(const struct dsc_sound_output *output, size_t count)
{
    return count * dsc_pcm_sample_bytes(output->format.encoding);
}

void dsc_sound_flush(struct dsc_sound_output *output)
{
    const size_t count = output->batched;
    output->batched = 0;
    if (output->card != NULL) {
        if (!dsc_card_write(output->card, output->rounded, count))
            exit(dsc_finish());
        return;
    }
    output->data_bytes += packed_bytes(output, count);
    if (output->encoder != NULL
            ? !dsc_encoder_write(output->encoder, output->rounded, count)
            : !dsc_write_all(output->file.fd, output->packed, packed_bytes(output, count)))
        give_up(output);
}

size_t dsc_sound_write(struct dsc_sound_output *output, const float *samples, size_t count)
{
    size_t clipped = 0;
    while (count > 0) {
        const size_t room = BATCH_SAMPLES - output->batched;
        const size_t part = count < room ? count : room;
        if (output->card != NULL || output->encoder != NULL)
            clipped += dsc_pcm_quantise(samples, part, output->rounded + output->batched);
        else
            clipped += dsc_pcm_pack(output->format.encoding, samples, part,
                                    output->packed + packed_bytes(output, output->batched));
        output->batched += part;
        samples += part;
        count -= part;
        if (output->batched == BATCH_SAMPLES || output->card != NULL)
            dsc_sound_flush(output);
    }
    return clipped;
}

void dsc_sound_annotate(struct dsc_sound_output *output, const struct dsc_annotation *annotation)
{
    if (output->sigmf != NULL)
        dsc_sigmf_annotate(output->sigmf, annotation);
}

struct dsc_card_progress dsc_sound_progress(const struct dsc_sound_output *output)
{
    return dsc_card_progress(output->card);
}

static bool complete_wav(const struct dsc_sound_output *output)
{
    uint8_t header[DSC_PLAIN_WAV_HEADER_BYTES];
    dsc_wav_header(output->format, output->rate_hz, output->data_bytes, header);
    return pwrite(output->file.fd, header, sizeof header, output->wav_header_at) >= 0;
}

void dsc_sound_output_destroy(struct dsc_sound_output *output, bool keep)
{
    dsc_sound_flush(output);
    if (output->card != NULL)
        dsc_card_destroy(output->card);
    else if ((output->encoder != NULL && !dsc_encoder_destroy(output->encoder)) ||
             (output->wav_header_at >= 0 && !complete_wav(output)) ||
             !dsc_staged_close(&output->file, keep))
        give_up(output);
    if (output->sigmf != NULL)
        dsc_sigmf_writer_destroy(output->sigmf, keep);
    dsc_buffer_free(&output->data_path);
    dsc_buffer_free(&output->meta_path);
    free(output);
}
