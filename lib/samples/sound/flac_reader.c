/* FLAC (RFC 9639). Each frame bears its own number, so a new decoder can start at any of them:
 * after damage, or after frames that were skipped. */
#include "base/problem.h"
#include "samples/bytes.h"
#include "samples/sound/marks.h"
#include "samples/sound/sound_readers.h"
#include "samples/sound/splice.h"

#include <stdlib.h>

enum {
    MARK_BYTES = 4,
    BLOCK_HEAD_BYTES = 4,
    LAST_BLOCK = 0x80,
    INFO_AT = MARK_BYTES + BLOCK_HEAD_BYTES,
    PREAMBLE_BYTES = INFO_AT + 34,
    FRAME_HEAD_MAX = 16,
    FRAME_MAX_BYTES = 1 << 22,
    GAP_MAX_S = 600, /* a frame that claims to be further ahead is chance bytes */
};

struct frame {
    uint64_t first_sample;
    uint32_t samples; /* 0 if there is no frame */
};

struct flac_reader {
    struct dsc_part part;
    struct dsc_medium *medium;
    struct dsc_splice splice;
    uint8_t preamble[PREAMBLE_BYTES];
    bool preamble_given;
    uint32_t block_samples;

    struct frame frame; /* at the stream's position */
    struct frame next;  /* after it, once it has been measured */
    size_t frame_bytes; /* up to the next frame, so with any junk; 0 until it has been measured */
    bool frame_given;
    uint64_t sample; /* the number of the next to be read */
};

static uint8_t crc8(const uint8_t *bytes, size_t count)
{
    uint8_t crc = 0;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = (uint8_t)(crc << 1 ^ (crc >= 0x80 ? 7 : 0));
    }
    return crc;
}

/* Section 9.1. */
static struct frame parse_frame_head(const struct flac_reader *flac, const uint8_t *bytes,
                                     size_t count)
{
    const struct frame none = { 0 };
    uint8_t head[FRAME_HEAD_MAX] = { 0 };
    memcpy(head, bytes, count < sizeof head ? count : sizeof head);
    const unsigned size_code = head[2] >> 4, rate_code = head[2] & 15U, stereo_code = head[3] >> 4;
    if (head[0] != 0xFF || (head[1] & 0xFE) != 0xF8 || size_code == 0 || rate_code == 15 ||
        stereo_code > 10 || (stereo_code < 8 ? stereo_code + 1 : 2) != flac->part.facts.channels ||
        (head[3] & 1) != 0 || head[4] == 0xFF)
        return none;

    /* The number is written as in UTF-8. */
    size_t length = 0;
    while ((head[4] << length & 0x80) != 0)
        length++;
    uint64_t number = head[4] & 0x7FU >> length;
    size_t at = 5;
    for (; at < 4 + length; at++)
        number = number << 6 | (head[at] & 0x3FU);

    uint32_t samples = size_code == 1 ? 192 : size_code < 6 ? 144U << size_code : 1U << size_code;
    if (size_code == 6 || size_code == 7) {
        samples = (uint32_t)dsc_big_endian(head + at, size_code - 5) + 1;
        at += size_code - 5;
    }
    at += rate_code == 12 ? 1 : rate_code > 12 ? 2 : 0;
    if (length == 1 || crc8(head, at) != head[at])
        return none;
    return (struct frame){ (head[1] & 1) != 0 ? number : number * flac->block_samples, samples };
}

/* Whether a frame found `distance` bytes on can be the one after the present one. Inside a frame's
 * greatest length only the very next number is believed at once. */
static bool follows(const struct flac_reader *flac, struct frame found, size_t distance)
{
    const uint64_t expected = flac->frame.first_sample + flac->frame.samples;
    if (found.samples == 0 || found.first_sample < expected)
        return false;
    if (flac->frame.samples == 0)
        return distance == 0 || found.samples == flac->block_samples;
    return found.first_sample == expected ||
           (found.samples == flac->frame.samples &&
            (double)(found.first_sample - expected) < GAP_MAX_S * flac->part.facts.rate_hz);
}

/* A frame does not say how long it is. It ends where the next begins, or another file. */
static void measure_frame(struct flac_reader *flac)
{
    struct dsc_byte_stream *stream = &flac->medium->stream;
    const uint8_t *bytes = NULL;
    size_t count = 0, at = 0;
    flac->next = (struct frame){ 0 };
    for (; at < FRAME_MAX_BYTES; at++) {
        if (at + FRAME_HEAD_MAX > count)
            count = dsc_stream_peek(stream, at + FRAME_HEAD_MAX, &bytes);
        if (at >= count)
            break;
        if (bytes[at] == 0xFF) {
            const struct frame found = parse_frame_head(flac, bytes + at, count - at);
            if (follows(flac, found, at)) {
                flac->next = found;
                break;
            }
        } else if (bytes[at] == 'f' || bytes[at] == 'I' || bytes[at] == 'O' || bytes[at] == 'R') {
            const enum dsc_mark_kind kind = dsc_signature_in(bytes + at, count - at).kind;
            if (kind != DSC_MARK_NONE && kind < DSC_MARK_FOREIGN)
                break;
        }
    }
    flac->frame_bytes = at;
}

static void leave_frame(struct flac_reader *flac)
{
    if (flac->frame_bytes == 0)
        measure_frame(flac);
    flac->medium->stream.position += (int64_t)flac->frame_bytes;
    flac->frame = flac->next;
    flac->frame_bytes = 0;
    flac->frame_given = false;
}

/* One decoder gets frames for as long as their numbers run on. */
static bool next_frame(void *context, struct dsc_buffer *file)
{
    struct flac_reader *flac = context;
    if (!flac->preamble_given) {
        dsc_put_bytes(file, (const char *)flac->preamble, sizeof flac->preamble);
        return flac->preamble_given = true;
    }
    if (flac->frame_given) {
        if (flac->next.first_sample != flac->frame.first_sample + flac->frame.samples)
            return false;
        leave_frame(flac);
    }
    if (flac->frame.samples == 0)
        return false;
    measure_frame(flac);
    const uint8_t *bytes;
    dsc_stream_peek(&flac->medium->stream, flac->frame_bytes, &bytes);
    dsc_put_bytes(file, (const char *)bytes, flac->frame_bytes);
    return flac->frame_given = true;
}

static bool start_decoder(struct flac_reader *flac, struct dsc_buffer *problem)
{
    flac->preamble_given = flac->frame_given = false;
    return dsc_splice_open(&flac->splice, problem);
}

static void stop_decoder(struct flac_reader *flac, bool progressed)
{
    dsc_splice_close(&flac->splice);
    /* A frame that was given but never begun is tried once more, by the next decoder. */
    if (flac->frame.samples > 0 && (!progressed || flac->frame.first_sample < flac->sample))
        leave_frame(flac);
    if (flac->frame.samples > 0 && flac->frame.first_sample > flac->sample)
        dsc_medium_report(
            flac->medium, DSC_EXIT_REFUSED, "%.2f s of sound are missing or damaged at %.1f s",
            (double)(flac->frame.first_sample - flac->sample) / flac->part.facts.rate_hz,
            flac->medium->heard_s);
}

static size_t read_flac(struct dsc_part *part, float *samples, size_t frames)
{
    struct flac_reader *flac = (struct flac_reader *)part;
    for (;;) {
        const bool fresh = flac->splice.decoder == NULL;
        if (fresh && flac->frame.samples == 0)
            return 0;
        if (fresh && flac->frame.first_sample > flac->sample) { /* silence keeps the time */
            if (frames > flac->frame.first_sample - flac->sample)
                frames = (size_t)(flac->frame.first_sample - flac->sample);
            memset(samples, 0, frames * part->facts.channels * sizeof *samples);
            flac->sample += frames;
            return frames;
        }
        const bool running = !fresh || start_decoder(flac, NULL);
        const size_t count = running ? dsc_decoder_read(flac->splice.decoder, samples, frames) : 0;
        flac->sample += count;
        if (count > 0)
            return count;
        stop_decoder(flac, !fresh);
    }
}

static uint64_t skip_flac(struct dsc_part *part, uint64_t frames)
{
    struct flac_reader *flac = (struct flac_reader *)part;
    const uint64_t from = flac->sample;
    while (flac->splice.decoder == NULL && flac->frame.samples > 0 &&
           flac->frame.first_sample == flac->sample &&
           flac->sample + flac->frame.samples - from <= frames) {
        measure_frame(flac);
        if (flac->next.first_sample != flac->sample + flac->frame.samples)
            break;
        flac->sample += flac->frame.samples;
        leave_frame(flac);
    }
    return flac->sample - from;
}

static void destroy_flac(struct dsc_part *part)
{
    dsc_splice_close(&((struct flac_reader *)part)->splice);
    free(part);
}

/* Keeps the stream information (8.2), without a length that may be wrong, and passes the rest. */
static bool read_metadata(struct flac_reader *flac, struct dsc_buffer *problem)
{
    struct dsc_byte_stream *stream = &flac->medium->stream;
    const uint8_t *bytes;
    if (dsc_stream_peek(stream, PREAMBLE_BYTES, &bytes) < PREAMBLE_BYTES)
        return dsc_complain(problem, "it ends inside its header");
    memcpy(flac->preamble, bytes, PREAMBLE_BYTES);
    uint8_t *info = flac->preamble + INFO_AT;
    flac->preamble[MARK_BYTES] = LAST_BLOCK;
    flac->block_samples = (uint32_t)dsc_big_endian(info + 2, 2);
    info[13] &= 0xF0;
    memset(info + 14, 0, PREAMBLE_BYTES - INFO_AT - 14);

    stream->position += MARK_BYTES;
    for (bool last = false; !last;) {
        if (dsc_stream_peek(stream, BLOCK_HEAD_BYTES, &bytes) < BLOCK_HEAD_BYTES)
            break;
        last = (bytes[0] & LAST_BLOCK) != 0;
        stream->position += BLOCK_HEAD_BYTES + (int64_t)dsc_big_endian(bytes + 1, 3);
    }
    return true;
}

struct dsc_part *dsc_flac_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem)
{
    static const struct dsc_part_reader reader = { read_flac, skip_flac, NULL, destroy_flac };
    struct flac_reader *flac = dsc_need_memory(malloc(sizeof *flac));
    *flac = (struct flac_reader){ .part.reader = &reader,
                                  .medium = medium,
                                  .splice = { .next_piece = next_frame,
                                              .context = flac,
                                              .length = DSC_SPLICE_ENDLESS,
                                              .piecemeal = true } };
    if (!read_metadata(flac, problem) || !start_decoder(flac, problem)) {
        destroy_flac(&flac->part);
        return NULL;
    }
    flac->part.facts = dsc_decoder_facts(flac->splice.decoder);
    dsc_splice_close(&flac->splice);
    leave_frame(flac);
    flac->sample = flac->frame.first_sample; /* a server's stream is joined in the middle */
    return &flac->part;
}
