#include "samples/sound/splice.h"

#include "host/diagnostics.h"

enum {
    ENDING_ZONE_BYTES = 1 << 20,
    KEPT_BYTES = 1 << 14,    /* decoders step back by a frame at most */
    OPENING_BYTES = 1 << 23, /* or to the start, while they open */
};

static size_t read_ending(const struct dsc_splice *splice, int64_t at, uint8_t *into, size_t wanted)
{
    const int64_t ending_at = splice->length - (int64_t)splice->ending_bytes;
    size_t count = 0;
    for (; count < wanted && at < splice->length; count++, at++)
        into[count] = at < ending_at ? 0 : splice->ending[at - ending_at];
    return count;
}

static void forget_before(struct dsc_splice *splice, int64_t at)
{
    struct dsc_buffer *recent = &splice->recent;
    const int64_t dropped = at - splice->recent_at - KEPT_BYTES;
    if (dropped < (splice->decoder != NULL ? KEPT_BYTES : OPENING_BYTES) ||
        dropped > (int64_t)recent->length)
        return;
    recent->length -= (size_t)dropped;
    memmove(recent->data, recent->data + dropped, recent->length);
    splice->recent_at += dropped;
}

static size_t read_at(void *context, int64_t at, uint8_t *into, size_t wanted)
{
    struct dsc_splice *splice = context;
    if (at >= DSC_SPLICE_ENDLESS - ENDING_ZONE_BYTES)
        return read_ending(splice, at, into, wanted);
    forget_before(splice, at);
    struct dsc_buffer *recent = &splice->recent;
    const int64_t offset = at - splice->recent_at;
    if (offset < 0 || offset > (int64_t)recent->length + KEPT_BYTES)
        return 0;

    const size_t from = (size_t)offset;
    while (!splice->exhausted && recent->length < from + (splice->piecemeal ? 1 : wanted)) {
        splice->exhausted = !splice->next_piece(splice->context, recent);
        if (recent->failed)
            dsc_need_memory(NULL);
    }
    if (recent->length <= from)
        return 0;
    const size_t count = recent->length - from < wanted ? recent->length - from : wanted;
    memcpy(into, recent->data + from, count);
    return count;
}

bool dsc_splice_open(struct dsc_splice *splice, struct dsc_buffer *problem)
{
    const struct dsc_virtual_file file = { splice->length, read_at, splice };
    splice->decoder = dsc_decoder_create(file, problem);
    return splice->decoder != NULL;
}

void dsc_splice_close(struct dsc_splice *splice)
{
    dsc_decoder_destroy(splice->decoder);
    dsc_buffer_free(&splice->recent);
    splice->decoder = NULL;
    splice->exhausted = false;
    splice->recent = (struct dsc_buffer){ 0 };
    splice->recent_at = 0;
}
