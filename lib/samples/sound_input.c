#include "samples/sound_input.h"

#include "host/diagnostics.h"
#include "samples/sound_card.h"
#include "samples/sound_codec.h"
#include "samples/sound_header.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct dsc_sound_input {
    const char *name;
    struct dsc_sound_format format;
    struct dsc_card *card; /* if set, nothing below is used */

    struct dsc_byte_stream stream;
    bool owns_fd;
    struct dsc_codec *decoder; /* if set, nothing below is used */

    enum dsc_pcm_encoding encoding;
    int64_t claimed_end; /* where a WAV header says that the samples end; -1 once that is past */
};

static size_t frame_bytes(const struct dsc_sound_input *input)
{
    return dsc_pcm_sample_bytes(input->encoding) * input->format.channels;
}

static struct dsc_sound_header read_header(struct dsc_byte_stream *stream, bool expect_raw)
{
    struct dsc_sound_header header = { .kind = DSC_SOUND_UNDECIDED, .wanted = 1 };
    while (header.kind == DSC_SOUND_UNDECIDED) {
        const uint8_t *bytes;
        const size_t count = dsc_stream_peek(stream, header.wanted, &bytes);
        header = dsc_sound_sniff(bytes, count, count < header.wanted, expect_raw);
    }
    return header;
}

static void enter_wav_data(struct dsc_sound_input *input, const struct dsc_sound_header *header)
{
    input->format = header->format;
    input->encoding = header->encoding;
    input->stream.position += (int64_t)header->offset;
    input->claimed_end = header->data_bytes < INT64_MAX / 2
                             ? input->stream.position + (int64_t)header->data_bytes
                             : -1;
}

/* Returns what is wrong, or NULL. */
static const char *recognise(struct dsc_sound_input *input, struct dsc_sound_format raw)
{
    struct dsc_byte_stream *stream = &input->stream;
    const struct dsc_sound_header header = read_header(stream, raw.rate_hz != 0);
    const bool unmarked = header.kind == DSC_SOUND_UNMARKED;
    if (header.kind == DSC_SOUND_BROKEN)
        return header.problem;
    if (unmarked && raw.rate_hz != 0) {
        input->format = raw;
        input->encoding = DSC_PCM_S16;
        input->claimed_end = -1;
        return NULL;
    }
    if (unmarked && stream->held == 0)
        return "it is empty";

    stream->waited_ms = 0; /* that was the writer starting up, not the pace of its sound */
    if (header.kind == DSC_SOUND_PCM) {
        enter_wav_data(input, &header);
        return NULL;
    }
    const char *problem = NULL;
    stream->position = (int64_t)header.offset;
    input->decoder = dsc_decoder_open(stream, unmarked, &input->format, &problem);
    if (input->decoder == NULL && unmarked)
        return "not a sound format that is known; for raw 16-bit samples, add --rate HZ";
    return problem;
}

static bool within_limits(const struct dsc_sound_input *input)
{
    const struct dsc_sound_format format = input->format;
    if (format.rate_hz < DSC_RATE_MIN_HZ || format.rate_hz > DSC_RATE_MAX_HZ)
        dsc_fail(DSC_EXIT_USAGE, "%s: its sample rate is %u Hz; the limits are %d and %d",
                 input->name, format.rate_hz, DSC_RATE_MIN_HZ, DSC_RATE_MAX_HZ);
    else if (format.channels < 1 || format.channels > DSC_CHANNELS_MAX)
        dsc_fail(DSC_EXIT_USAGE, "%s: it has %u channels; the limits are 1 and %d", input->name,
                 format.channels, DSC_CHANNELS_MAX);
    else
        return true;
    return false;
}

struct dsc_sound_input *dsc_sound_open(const char *path, struct dsc_sound_format raw,
                                       struct dsc_stall_handler on_stall)
{
    const bool named = strcmp(path, "-") != 0;
    /* O_NONBLOCK: a FIFO that has no writer yet is waited for like any other silent pipe. */
    const int fd = named ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : STDIN_FILENO;
    if (fd < 0) {
        dsc_fail(DSC_EXIT_USAGE, "%s: %s", path, strerror(errno));
        return NULL;
    }
    struct dsc_sound_input *input = dsc_need_memory(calloc(1, sizeof *input));
    input->name = named ? path : "stdin";
    input->owns_fd = named;
    dsc_stream_start(&input->stream, fd, on_stall);

    const char *problem = recognise(input, raw);
    input->stream.rewindable = false;
    if (input->stream.error != 0)
        problem = strerror(input->stream.error);
    if (problem != NULL && !input->stream.abandoned)
        dsc_fail(DSC_EXIT_USAGE, "%s: %s", input->name, problem);
    if (problem == NULL && within_limits(input))
        return input;
    dsc_sound_close(input);
    return NULL;
}

struct dsc_sound_input *dsc_sound_open_card(const char *name, struct dsc_sound_format wanted)
{
    struct dsc_sound_input *input = dsc_need_memory(calloc(1, sizeof *input));
    input->format = wanted;
    input->card = dsc_card_open(name, DSC_CARD_CAPTURE, &input->format);
    input->name = dsc_card_name(input->card);
    return input;
}

void dsc_sound_close(struct dsc_sound_input *input)
{
    if (input->card != NULL)
        dsc_card_close(input->card);
    if (input->decoder != NULL)
        dsc_codec_close(input->decoder);
    if (input->owns_fd)
        close(input->stream.fd);
    dsc_stream_free(&input->stream);
    free(input);
}

struct dsc_sound_facts dsc_sound_facts(const struct dsc_sound_input *input)
{
    return (struct dsc_sound_facts){ .name = input->name,
                                     .format = input->format,
                                     .waited_ms = input->stream.waited_ms };
}

double dsc_sound_share_read(const struct dsc_sound_input *input)
{
    const int64_t size = dsc_stream_size(&input->stream);
    return size > 0 ? (double)input->stream.position / (double)size : -1;
}

/* The samples end here only if what follows says so itself: metadata, or the next file from `cat`.
 * Otherwise the header was written before the length was known. False if reading cannot go on. */
static bool pass_claimed_end(struct dsc_sound_input *input)
{
    struct dsc_byte_stream *stream = &input->stream;
    int64_t resume = stream->position;
    stream->position += stream->position % 2;
    input->claimed_end = -1;

    const uint8_t *bytes;
    while (dsc_stream_peek(stream, DSC_WAV_CHUNK_HEAD_BYTES, &bytes) >= DSC_WAV_CHUNK_HEAD_BYTES) {
        const uint64_t metadata = dsc_wav_metadata_bytes(bytes);
        if (metadata == 0 && memcmp(bytes, "RIFF", 4) != 0)
            break;
        if (metadata == 0) {
            const struct dsc_sound_header next = read_header(stream, true);
            if (next.kind != DSC_SOUND_PCM || next.format.rate_hz != input->format.rate_hz ||
                next.format.channels != input->format.channels) {
                dsc_fail(DSC_EXIT_REFUSED, "%s: a second WAV file follows, in another format",
                         input->name);
                return false;
            }
            enter_wav_data(input, &next);
            return true;
        }
        resume = stream->position += (int64_t)metadata;
    }
    stream->position = resume;
    return true;
}

static size_t read_pcm(struct dsc_sound_input *input, float *samples, size_t frames)
{
    struct dsc_byte_stream *stream = &input->stream;
    const uint8_t *bytes;
    while (stream->position == input->claimed_end) {
        /* Read ahead from here, so that a pipe still holds the byte that may be padding. */
        dsc_stream_peek(stream, 1 + DSC_WAV_CHUNK_HEAD_BYTES, &bytes);
        if (!pass_claimed_end(input))
            return 0;
    }
    const size_t size = frame_bytes(input);
    const size_t ready = dsc_stream_peek(stream, size, &bytes) / size;
    if (frames > ready)
        frames = ready;
    const int64_t claimed = (input->claimed_end - stream->position) / (int64_t)size;
    if (claimed > 0 && (int64_t)frames > claimed)
        frames = (size_t)claimed;

    dsc_pcm_decode(input->encoding, bytes, frames * input->format.channels, samples);
    stream->position += (int64_t)(frames * size);
    return frames;
}

size_t dsc_sound_read(struct dsc_sound_input *input, float *samples, size_t frames)
{
    if (input->card != NULL)
        return dsc_card_read(input->card, samples, frames);

    const size_t count = input->decoder != NULL ? dsc_decoder_read(input->decoder, samples, frames)
                                                : read_pcm(input, samples, frames);
    if (count > 0 || input->stream.abandoned)
        return count;
    const char *problem = input->decoder != NULL ? dsc_decoder_problem(input->decoder) : NULL;
    if (input->stream.error != 0)
        problem = strerror(input->stream.error);
    if (problem != NULL)
        dsc_fail(DSC_EXIT_REFUSED, "%s: not read to its end: %s", input->name, problem);
    return 0;
}

bool dsc_sound_seek(struct dsc_sound_input *input, uint64_t frame)
{
    if (input->decoder != NULL)
        return dsc_decoder_seek(input->decoder, frame);
    const int64_t position = input->stream.position + (int64_t)(frame * frame_bytes(input));
    if (!input->stream.is_file || (input->claimed_end >= 0 && position > input->claimed_end))
        return false;
    input->stream.position = position;
    return true;
}
