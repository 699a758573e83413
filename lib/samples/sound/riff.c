#include "samples/sound/riff.h"

#include "base/count.h"
#include "base/problem.h"
#include "samples/bytes.h"
#include "samples/sdr/sdr_chunks.h"
#include "samples/sound/marks.h"

enum {
    MARK_BYTES = 12,
    CHUNK_HEAD_BYTES = 8,
    FORMAT_MIN_BYTES = 16,
    STREAMING_MIN = 0x7FFF0000, /* lengths from here up are what writers take for "unknown" */
};

static uint64_t chunk_bytes(const uint8_t *head)
{
    const uint64_t size = dsc_little_endian(head + 4, 4);
    return CHUNK_HEAD_BYTES + size + size % 2;
}

/* A KiwiSDR's first time stamp is stale, so the second is taken, from after the first samples. */
static void read_kiwi_stamp(struct dsc_riff *riff, struct dsc_medium *medium)
{
    const int64_t samples_bytes = riff->claimed_end - riff->stream->position;
    const uint64_t bytes_per_s = dsc_little_endian(riff->format + 8, 4);
    if (samples_bytes <= 0 || samples_bytes > UINT16_MAX || bytes_per_s == 0 ||
        !medium->named.facts.has_time)
        return;
    const size_t body_at = (size_t)samples_bytes + CHUNK_HEAD_BYTES;
    const uint8_t *bytes;
    if (dsc_stream_peek(riff->stream, body_at + DSC_KIWI_BYTES, &bytes) >=
            body_at + DSC_KIWI_BYTES &&
        dsc_marked(bytes + samples_bytes, "kiwi"))
        dsc_read_kiwi_stamp(bytes + body_at, (double)samples_bytes / (double)bytes_per_s,
                            &medium->named.facts, &riff->sdr);
}

bool dsc_riff_init(struct dsc_riff *riff, struct dsc_medium *medium, struct dsc_buffer *problem)
{
    struct dsc_byte_stream *stream = &medium->stream;
    *riff = (struct dsc_riff){ .stream = stream };
    const int64_t limit = stream->position + DSC_STREAM_HEADER_MAX;
    uint64_t long_length = UINT64_MAX;
    bool kiwi = false;
    const uint8_t *head;
    for (stream->position += MARK_BYTES;; stream->position += (int64_t)chunk_bytes(head)) {
        if (dsc_stream_peek(stream, CHUNK_HEAD_BYTES, &head) < CHUNK_HEAD_BYTES)
            return dsc_complain(problem, "it ends inside its WAV header");
        if (dsc_marked(head, "data"))
            break;
        if (stream->position + (int64_t)chunk_bytes(head) + CHUNK_HEAD_BYTES > limit)
            return dsc_complain(problem, "the WAV header is longer than 8 MiB");
        const size_t size = (size_t)dsc_little_endian(head + 4, 4);
        if (dsc_stream_peek(stream, CHUNK_HEAD_BYTES + size, &head) < CHUNK_HEAD_BYTES + size)
            return dsc_complain(problem, "it ends inside its WAV header");
        const uint8_t *body = head + CHUNK_HEAD_BYTES;
        if (dsc_marked(head, "fmt ")) {
            if (size < FORMAT_MIN_BYTES)
                return dsc_complain(problem, "the WAV header's format chunk is too short");
            riff->format_bytes = size < sizeof riff->format ? size : sizeof riff->format;
            memcpy(riff->format, body, riff->format_bytes);
        } else if (dsc_marked(head, "ds64") && size >= 16) {
            long_length = dsc_little_endian(body + 8, 8);
        } else if (dsc_marked(head, "auxi")) {
            riff->has_auxi = true;
            dsc_read_auxi(body, size, &riff->sdr);
        } else if (dsc_marked(head, "kiwi")) {
            kiwi = riff->sdr.iq = true;
        }
    }
    if (riff->format_bytes == 0)
        return dsc_complain(problem, "the WAV header has no format chunk before its data");

    const uint64_t size = dsc_little_endian(head + 4, 4);
    const uint64_t length = size == UINT32_MAX ? long_length : size;
    stream->position += CHUNK_HEAD_BYTES;
    riff->claimed_end = length < INT64_MAX / 2 ? stream->position + (int64_t)length : -1;
    if (kiwi)
        read_kiwi_stamp(riff, medium);
    if (riff->sdr.iq && !kiwi && stream->is_file && size < STREAMING_MIN &&
        riff->claimed_end > dsc_stream_size(stream))
        dsc_medium_report(medium, DSC_EXIT_OK,
                          "it is cut short: its header promises %lld more bytes",
                          (long long)(riff->claimed_end - dsc_stream_size(stream)));
    return true;
}

static bool is_metadata(const uint8_t *head)
{
    static const char *const names[] = { "LIST", "id3 ", "ID3 ", "JUNK", "PEAK", "bext", "cue ",
                                         "smpl", "iXML", "auxi", "_PMX", "fact", "kiwi" };
    for (size_t i = 0; i < DSC_COUNT(names); i++)
        if (dsc_marked(head, names[i]))
            return true;
    return false;
}

/* The samples end here only if what follows says so itself: metadata, or the next file from `cat`.
 * Otherwise the header was written before the length was known. */
static void pass_claimed_end(struct dsc_riff *riff)
{
    struct dsc_byte_stream *stream = riff->stream;
    size_t offset = (size_t)(riff->claimed_end - stream->position);
    riff->claimed_end = -1;
    const uint8_t *bytes;
    if (dsc_stream_peek(stream, offset + 1, &bytes) > offset && bytes[offset] == 0 &&
        (stream->position + (int64_t)offset) % 2 != 0)
        offset++;

    while (dsc_stream_peek(stream, offset + CHUNK_HEAD_BYTES, &bytes) >=
           offset + CHUNK_HEAD_BYTES) {
        const uint8_t *head = bytes + offset;
        if (dsc_marked(head, "data")) {
            stream->position += (int64_t)offset + CHUNK_HEAD_BYTES;
            riff->claimed_end = stream->position + (int64_t)dsc_little_endian(head + 4, 4);
            return;
        }
        if (!is_metadata(head)) {
            riff->ended = dsc_mark_at(stream, offset).kind != DSC_MARK_NONE;
            stream->position += riff->ended ? (int64_t)offset : 0;
            return;
        }
        stream->position += (int64_t)(offset + chunk_bytes(head));
        offset = 0;
    }
}

/* Where the next WAV file may begin among these bytes, of which `ready` are to hand; or `count`. */
static size_t find_next_file(const uint8_t *bytes, size_t count, size_t ready)
{
    for (size_t from = 0; from < count; from++) {
        const uint8_t *found = memchr(bytes + from, 'R', count - from);
        if (found == NULL)
            break;
        from = (size_t)(found - bytes);
        if (memcmp(found, "RIFF", ready - from < 4 ? ready - from : 4) == 0)
            return from;
    }
    return count;
}

size_t dsc_riff_ready(struct dsc_riff *riff, size_t unit_bytes, size_t most)
{
    struct dsc_byte_stream *stream = riff->stream;
    while (!riff->ended && riff->claimed_end >= 0 &&
           riff->claimed_end - stream->position < (int64_t)unit_bytes)
        pass_claimed_end(riff);
    if (riff->ended)
        return 0;

    const uint8_t *bytes;
    const size_t ready = dsc_stream_peek(stream, unit_bytes, &bytes);
    size_t units = ready / unit_bytes < most ? ready / unit_bytes : most;
    const int64_t claimed = (riff->claimed_end - stream->position) / (int64_t)unit_bytes;
    if (claimed > 0 && (int64_t)units > claimed)
        units = (size_t)claimed;

    /* A file that was streamed or cut short does not say where the next one begins. */
    const size_t suspect = find_next_file(bytes, units * unit_bytes, ready);
    if (units == 0 || suspect >= unit_bytes)
        return suspect / unit_bytes;
    riff->ended = dsc_mark_at(stream, suspect).kind == DSC_MARK_WAV;
    stream->position += riff->ended ? (int64_t)suspect : 0;
    return riff->ended ? 0 : 1;
}
