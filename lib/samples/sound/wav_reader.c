/* WAV, RF64 and BW64. Plain samples are converted here, and compressed ones by libsndfile. */
#include "base/count.h"
#include "base/problem.h"
#include "samples/bytes.h"
#include "samples/raw_reader.h"
#include "samples/sound/marks.h"
#include "samples/sound/riff.h"
#include "samples/sound/sound_readers.h"
#include "samples/sound/splice.h"

#include <stdlib.h>

enum {
    TAG_INTEGER = 1,
    TAG_FLOAT = 3,
    TAG_MPEG = 0x50,
    TAG_MP3 = 0x55,
    TAG_EXTENSIBLE = 0xFFFE,
    EXTENSIBLE_BYTES = 26, /* through the real format tag */

    /* libsndfile counts some codecs' samples in an int, so it gets this much at a time. */
    BATCH_BYTES = 1 << 26,
    PIECE_BYTES = 1 << 12,
};

struct wav_reader {
    struct dsc_part part;
    struct dsc_riff riff;
    enum dsc_pcm_encoding encoding;
    size_t frame_bytes;

    /* Only for compressed samples. */
    struct dsc_splice splice;
    bool header_given;
    uint64_t batch_bytes;
    uint64_t given_bytes;
    uint64_t decoded_frames;
};

static size_t read_plain(struct dsc_part *part, float *samples, size_t frames)
{
    struct wav_reader *wav = (struct wav_reader *)part;
    frames = dsc_riff_ready(&wav->riff, wav->frame_bytes, frames);
    if (frames == 0)
        return 0;
    return dsc_raw_read(wav->riff.stream, wav->encoding, part, samples, frames);
}

/* It stops at the claimed end, where metadata or another file may begin. */
static uint64_t skip_plain(struct dsc_part *part, uint64_t frames)
{
    const struct wav_reader *wav = (struct wav_reader *)part;
    struct dsc_byte_stream *stream = wav->riff.stream;
    const int64_t left = wav->riff.claimed_end - stream->position;
    if (wav->riff.ended)
        return 0;
    if (left >= 0 && frames > (uint64_t)left / wav->frame_bytes)
        frames = (uint64_t)left / wav->frame_bytes;
    return dsc_raw_skip(stream, wav->frame_bytes, frames);
}

static size_t header_bytes(const struct wav_reader *wav)
{
    return 28 + wav->riff.format_bytes + wav->riff.format_bytes % 2;
}

static void put_chunk_head(struct dsc_buffer *file, const char *marks, uint64_t size)
{
    uint8_t bytes[4];
    dsc_store_little_endian(bytes, sizeof bytes, size);
    dsc_put(file, marks);
    dsc_put_bytes(file, (const char *)bytes, sizeof bytes);
}

static bool next_piece(void *context, struct dsc_buffer *file)
{
    struct wav_reader *wav = context;
    if (!wav->header_given) {
        const size_t format_bytes = wav->riff.format_bytes + wav->riff.format_bytes % 2;
        put_chunk_head(file, "RIFF", header_bytes(wav) - 8 + wav->batch_bytes);
        put_chunk_head(file, "WAVEfmt ", format_bytes);
        dsc_put_bytes(file, (const char *)wav->riff.format, format_bytes);
        put_chunk_head(file, "data", wav->batch_bytes);
        return wav->header_given = true;
    }
    const uint64_t left = wav->batch_bytes - wav->given_bytes;
    if (left == 0)
        return false;
    const size_t count =
        dsc_riff_ready(&wav->riff, 1, left < PIECE_BYTES ? (size_t)left : PIECE_BYTES);
    const uint8_t *bytes;
    dsc_stream_peek(wav->riff.stream, count, &bytes);
    dsc_put_bytes(file, (const char *)bytes, count);
    wav->riff.stream->position += (int64_t)count;
    wav->given_bytes += count;
    return count > 0;
}

static bool start_batch(struct wav_reader *wav, struct dsc_buffer *problem)
{
    dsc_splice_close(&wav->splice);
    wav->header_given = false;
    wav->given_bytes = wav->decoded_frames = 0;
    return dsc_splice_open(&wav->splice, problem);
}

static size_t read_coded(struct dsc_part *part, float *samples, size_t frames)
{
    struct wav_reader *wav = (struct wav_reader *)part;
    for (;;) {
        /* Some codecs make up samples to the length in the header, once the bytes have run out. */
        size_t count = dsc_decoder_read(wav->splice.decoder, samples, frames);
        const uint64_t real_frames =
            dsc_decoder_frames(wav->splice.decoder) * wav->given_bytes / wav->batch_bytes;
        if (wav->splice.exhausted && wav->decoded_frames + count > real_frames)
            count =
                real_frames > wav->decoded_frames ? (size_t)(real_frames - wav->decoded_frames) : 0;
        wav->decoded_frames += count;
        if (count > 0 || wav->given_bytes < wav->batch_bytes)
            return count;
        if (!start_batch(wav, NULL))
            return 0;
    }
}

static void destroy_wav(struct dsc_part *part)
{
    dsc_splice_close(&((struct wav_reader *)part)->splice);
    free(part);
}

static uint64_t format_tag(const struct dsc_riff *riff)
{
    const uint64_t tag = dsc_little_endian(riff->format, 2);
    const bool extended = tag == TAG_EXTENSIBLE && riff->format_bytes >= EXTENSIBLE_BYTES;
    return extended ? dsc_little_endian(riff->format + 24, 2) : tag;
}

static bool find_plain_encoding(struct wav_reader *wav)
{
    static const struct {
        uint32_t tag;
        enum dsc_pcm_encoding encoding;
    } plain[] = { { TAG_INTEGER, DSC_PCM_U8 },  { TAG_INTEGER, DSC_PCM_S16 },
                  { TAG_INTEGER, DSC_PCM_S24 }, { TAG_INTEGER, DSC_PCM_S32 },
                  { TAG_FLOAT, DSC_PCM_F32 },   { TAG_FLOAT, DSC_PCM_F64 } };
    const size_t sample_bytes = (size_t)(dsc_little_endian(wav->riff.format + 14, 2) + 7) / 8;
    wav->frame_bytes = sample_bytes * wav->part.facts.channels;
    for (size_t i = 0; i < DSC_COUNT(plain); i++) {
        wav->encoding = plain[i].encoding;
        if (plain[i].tag == format_tag(&wav->riff) &&
            dsc_pcm_sample_bytes(wav->encoding) == sample_bytes &&
            dsc_little_endian(wav->riff.format + 12, 2) <= wav->frame_bytes)
            return true;
    }
    return false;
}

/* The format chunk gives the rate twice. Audio that has it wrong still sounds wrong to its owner.
 */
static void check_rate(const struct wav_reader *wav, struct dsc_medium *medium)
{
    const double implied_hz =
        (double)dsc_little_endian(wav->riff.format + 8, 4) / (double)wav->frame_bytes;
    const double rate_hz = wav->part.facts.rate_hz;
    if (wav->part.facts.iq && implied_hz > 0 &&
        (implied_hz > 1.01 * rate_hz || implied_hz < 0.99 * rate_hz))
        dsc_medium_report(medium, DSC_EXIT_OK,
                          "its header gives a rate of %.0f Hz, but bytes a second for %.0f Hz; "
                          "--rate overrides the first",
                          rate_hz, implied_hz);
}

static bool start_coded(struct wav_reader *wav, struct dsc_buffer *problem)
{
    static const struct dsc_part_reader reader = { .read = read_coded, .destroy = destroy_wav };
    const uint64_t block_bytes = dsc_little_endian(wav->riff.format + 12, 2);
    const uint64_t step = block_bytes > 0 ? 2 * block_bytes : 2; /* a chunk's length is even */
    wav->part.reader = &reader;
    wav->batch_bytes = BATCH_BYTES / step * step;
    wav->splice = (struct dsc_splice){ .next_piece = next_piece,
                                       .context = wav,
                                       .length = (int64_t)(header_bytes(wav) + wav->batch_bytes) };
    if (!start_batch(wav, problem))
        return dsc_blame(problem, "this WAV, of format 0x%04x, cannot be read: ",
                         (unsigned)format_tag(&wav->riff));
    wav->part.facts.channels = dsc_decoder_facts(wav->splice.decoder).channels;
    return true;
}

/* airspyhf_rx fills in its header only on a clean exit. Its samples are cf32. */
static bool assume_format(struct wav_reader *wav, const struct dsc_source_request *request,
                          struct dsc_buffer *problem)
{
    const struct dsc_sample_format format =
        request->has_format ? request->format : (struct dsc_sample_format){ DSC_PCM_F32, true };
    struct dsc_sample_facts *facts = &wav->part.facts;
    facts->rate_hz = request->given.rate_hz;
    facts->iq = format.iq || request->given.iq;
    facts->channels = facts->iq ? 2 : request->given.channels > 0 ? request->given.channels : 1;
    wav->encoding = format.encoding;
    wav->frame_bytes = dsc_pcm_sample_bytes(format.encoding) * facts->channels;
    return facts->rate_hz > 0 ||
           dsc_complain(problem, "its WAV header was never filled in: add --rate HZ, and --format "
                                 "unless it is cf32");
}

/* SDRangel and pcmrecord give audio an auxi chunk too. It is mono, or the same on both sides, as I
 * and Q never are. Silence could be either, and is taken for IQ if it has a dial. */
static void unmask_audio(struct wav_reader *wav)
{
    enum { FRAMES = 256 };
    struct dsc_sample_facts *facts = &wav->part.facts;
    facts->iq = facts->iq && facts->channels != 1;
    if (!facts->iq || facts->channels != 2 || facts->rate_hz > DSC_RATE_MAX_HZ)
        return;
    const size_t size = wav->frame_bytes / 2;
    const uint8_t *bytes;
    if (dsc_stream_peek(wav->riff.stream, 2 * size * FRAMES, &bytes) < 2 * size * FRAMES)
        return;
    bool silent = true;
    for (const uint8_t *frame = bytes; frame < bytes + 2 * size * FRAMES; frame += 2 * size) {
        if (memcmp(frame, frame + size, size) != 0)
            return;
        silent = silent && memcmp(frame, bytes, size) == 0;
    }
    facts->iq = facts->has_dial = silent && facts->has_dial;
}

struct dsc_part *dsc_wav_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem)
{
    static const struct dsc_part_reader reader = { read_plain, skip_plain, NULL, destroy_wav };
    struct wav_reader *wav = dsc_need_memory(calloc(1, sizeof *wav));
    wav->part.reader = &reader;
    struct dsc_part *part = NULL;
    if (dsc_riff_init(&wav->riff, medium, problem)) {
        wav->part.facts = wav->riff.sdr;
        wav->part.facts.channels = (unsigned)dsc_little_endian(wav->riff.format + 2, 2);
        wav->part.facts.rate_hz = (double)dsc_little_endian(wav->riff.format + 4, 4);
        const uint64_t tag = format_tag(&wav->riff);
        if (tag == 0 && wav->part.facts.rate_hz == 0) {
            if (assume_format(wav, &medium->request, problem))
                return &wav->part;
            destroy_wav(&wav->part);
            return NULL;
        }
        if (find_plain_encoding(wav)) {
            if (wav->riff.has_auxi)
                unmask_audio(wav);
            check_rate(wav, medium);
            return &wav->part;
        }
        if ((tag == TAG_MPEG || tag == TAG_MP3) &&
            dsc_pass_gap(medium, (struct dsc_gap){ .may_hold_frame = true }).kind == DSC_MARK_MPEG)
            part = dsc_mpeg_reader_create(medium, problem);
        else if (start_coded(wav, problem))
            return &wav->part;
        else
            dsc_put_conversion_advice(problem, medium);
    }
    destroy_wav(&wav->part);
    return part;
}
