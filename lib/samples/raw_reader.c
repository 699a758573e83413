#include "samples/raw_reader.h"

#include "samples/byte_step.h"

#include <stdlib.h>

struct raw_reader {
    struct dsc_part part;
    struct dsc_medium *medium;
    enum dsc_pcm_encoding encoding;
    size_t frame_bytes;
    struct dsc_byte_step step;
    bool out_of_step;
};

size_t dsc_raw_read(struct dsc_byte_stream *stream, enum dsc_pcm_encoding encoding,
                    struct dsc_part *part, float *samples, size_t frames)
{
    const unsigned channels = part->facts.channels;
    const size_t frame_bytes = dsc_pcm_sample_bytes(encoding) * channels;
    const uint8_t *bytes;
    const size_t ready = dsc_stream_peek(stream, frame_bytes, &bytes) / frame_bytes;
    if (frames > ready)
        frames = ready;
    dsc_pcm_decode_stream(&part->scale, encoding, bytes, frames * channels, samples);
    stream->position += (int64_t)(frames * frame_bytes);
    return frames;
}

uint64_t dsc_raw_skip(struct dsc_byte_stream *stream, size_t frame_bytes, uint64_t frames)
{
    const int64_t left = dsc_stream_size(stream) - stream->position;
    const uint64_t present = left > 0 ? (uint64_t)left / frame_bytes : 0;
    if (frames > present)
        frames = present;
    stream->position += (int64_t)(frames * frame_bytes);
    return frames;
}

/* The step is not put right, since nothing tells how many bytes were lost. A wrong guess would
 * cross I and Q, or give one radio's calls to another. */
static void check_step(struct raw_reader *raw, const uint8_t *bytes, size_t frames)
{
    if (raw->out_of_step ||
        !dsc_byte_step_feed(&raw->step, bytes, frames * raw->part.facts.channels))
        return;
    raw->out_of_step = true;
    dsc_medium_report(raw->medium, DSC_EXIT_REFUSED,
                      "at %.1f s the samples are out of step, and cannot be heard: a byte was "
                      "lost, or they are not little-endian",
                      raw->medium->heard_s);
}

static size_t read_raw(struct dsc_part *part, float *samples, size_t frames)
{
    struct raw_reader *raw = (struct raw_reader *)part;
    const struct dsc_source_request *request = &raw->medium->request;
    struct dsc_byte_stream *stream = &raw->medium->stream;
    const uint8_t *bytes;
    dsc_stream_peek(stream, raw->frame_bytes, &bytes);
    frames = dsc_raw_read(stream, raw->encoding, part, samples, frames);
    check_step(raw, bytes, frames);
    if (frames > 0 && request->on_raw_bytes != NULL)
        request->on_raw_bytes(request->raw_context, bytes, frames * raw->frame_bytes);
    return frames;
}

static uint64_t skip_raw(struct dsc_part *part, uint64_t frames)
{
    const struct raw_reader *raw = (struct raw_reader *)part;
    return dsc_raw_skip(&raw->medium->stream, raw->frame_bytes, frames);
}

static void destroy_raw(struct dsc_part *part)
{
    free(part);
}

struct dsc_part *dsc_raw_reader_create(struct dsc_medium *medium, enum dsc_pcm_encoding encoding,
                                       struct dsc_sample_facts facts)
{
    static const struct dsc_part_reader reader = { read_raw, skip_raw, dsc_nothing_follows,
                                                   destroy_raw };
    struct raw_reader *raw = dsc_need_memory(malloc(sizeof *raw));
    *raw = (struct raw_reader){ .part = { .reader = &reader, .facts = facts },
                                .medium = medium,
                                .encoding = encoding,
                                .frame_bytes = dsc_pcm_sample_bytes(encoding) * facts.channels,
                                .step = { .sample_bytes = dsc_pcm_sample_bytes(encoding),
                                          .samples_a_second = facts.rate_hz * facts.channels } };
    return &raw->part;
}
