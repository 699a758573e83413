/* MP3 and MP2: the frames of one rate and number of channels, without what lies between them. */
#include "samples/sound/marks.h"
#include "samples/sound/mpeg_frame.h"
#include "samples/sound/sound_readers.h"
#include "samples/sound/splice.h"

#include <stdlib.h>

enum { PADDING_FRAMES_MAX = 4 };

struct mpeg_reader {
    struct dsc_part part;
    struct dsc_medium *medium;
    struct dsc_splice splice;
    struct dsc_mpeg_frame first;
    size_t given_bytes; /* the frame that the stream is at, if the decoder has had it */
    uint64_t frames;
    uint64_t stated_frames; /* with the Info frame that states them; 0 if there is none */
};

static bool same_stream(const void *context, const uint8_t *head)
{
    const struct mpeg_reader *mpeg = context;
    const struct dsc_mpeg_frame frame = dsc_mpeg_frame(head);
    return frame.bytes > 0 && frame.layer == mpeg->first.layer &&
           frame.rate_hz == mpeg->first.rate_hz && frame.mono == mpeg->first.mono;
}

/* Leaves the frame that was given. If it was cut short, the next file begins inside it. */
static bool find_frame(struct mpeg_reader *mpeg)
{
    struct dsc_byte_stream *stream = &mpeg->medium->stream;
    const size_t given = mpeg->given_bytes;
    mpeg->given_bytes = 0;
    const uint8_t *bytes;
    if (dsc_stream_peek(stream, given + DSC_MPEG_HEAD_BYTES, &bytes) >=
            given + DSC_MPEG_HEAD_BYTES &&
        same_stream(mpeg, bytes + given)) {
        stream->position += (int64_t)given;
        return true;
    }
    if (given == 0)
        return false;
    stream->position++;
    const struct dsc_gap gap = { .known_bytes = given - 1,
                                 .resumes = same_stream,
                                 .context = mpeg };
    if (dsc_pass_gap(mpeg->medium, gap).kind != DSC_MARK_MPEG)
        return false;
    dsc_stream_peek(stream, DSC_MPEG_HEAD_BYTES, &bytes);
    return same_stream(mpeg, bytes);
}

static bool next_frame(void *context, struct dsc_buffer *file)
{
    struct mpeg_reader *mpeg = context;
    struct dsc_byte_stream *stream = &mpeg->medium->stream;
    if (!find_frame(mpeg) || (mpeg->stated_frames > 0 && mpeg->frames == mpeg->stated_frames))
        return false;
    const uint8_t *bytes;
    dsc_stream_peek(stream, DSC_MPEG_HEAD_BYTES, &bytes);
    const struct dsc_mpeg_frame frame = dsc_mpeg_frame(bytes);
    if (dsc_stream_peek(stream, frame.bytes, &bytes) < frame.bytes)
        return false;
    /* An encoder that could not go back writes its Info frame last, where it flushes the decoder.
     * So one begins another file only in a stream that began with one. */
    uint64_t following = 0;
    const bool is_info = dsc_mpeg_info_frame(bytes, frame, &following);
    if (is_info && mpeg->stated_frames > 0)
        return false;
    if (is_info && mpeg->frames == 0 && following > 0)
        mpeg->stated_frames = following + 1;
    dsc_put_bytes(file, (const char *)bytes, frame.bytes);
    mpeg->given_bytes = frame.bytes;
    mpeg->frames++;
    return true;
}

/* The decoder has no use for the encoder's padding, so it may stop a frame or two early. If it
 * stops earlier than that, the rest is left for a new decoder. */
static void leave(struct mpeg_reader *mpeg)
{
    if (mpeg->splice.exhausted)
        return;
    if (mpeg->stated_frames > 0 && mpeg->stated_frames - mpeg->frames <= PADDING_FRAMES_MAX)
        while (next_frame(mpeg, &mpeg->splice.recent))
            continue;
    else
        dsc_medium_report(mpeg->medium, DSC_EXIT_OK, "a frame near %.1f s cannot be decoded",
                          mpeg->medium->heard_s);
    mpeg->medium->stream.position += (int64_t)mpeg->given_bytes;
}

static size_t read_mpeg(struct dsc_part *part, float *samples, size_t frames)
{
    struct mpeg_reader *mpeg = (struct mpeg_reader *)part;
    const size_t count = dsc_decoder_read(mpeg->splice.decoder, samples, frames);
    if (count == 0)
        leave(mpeg);
    return count;
}

static void destroy_mpeg(struct dsc_part *part)
{
    dsc_splice_close(&((struct mpeg_reader *)part)->splice);
    free(part);
}

struct dsc_part *dsc_mpeg_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem)
{
    static const struct dsc_part_reader reader = { .read = read_mpeg, .destroy = destroy_mpeg };
    const uint8_t *bytes;
    dsc_stream_peek(&medium->stream, DSC_MPEG_HEAD_BYTES, &bytes);
    struct mpeg_reader *mpeg = dsc_need_memory(malloc(sizeof *mpeg));
    /* libsndfile stops at a length that it estimates from the file's, and scans the whole file if
     * it has no estimate. That of an endless file is never too short. */
    *mpeg = (struct mpeg_reader){
        .part.reader = &reader,
        .medium = medium,
        .splice = { .next_piece = next_frame, .context = mpeg, .length = DSC_SPLICE_ENDLESS },
        .first = dsc_mpeg_frame(bytes),
    };
    if (!dsc_splice_open(&mpeg->splice, problem)) {
        destroy_mpeg(&mpeg->part);
        return NULL;
    }
    mpeg->part.facts = dsc_decoder_facts(mpeg->splice.decoder);
    return &mpeg->part;
}
