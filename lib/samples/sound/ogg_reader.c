/* Vorbis and Opus: the pages of one link in an Ogg chain (RFC 3533). */
#include "base/problem.h"
#include "samples/bytes.h"
#include "samples/sound/marks.h"
#include "samples/sound/sound_readers.h"
#include "samples/sound/splice.h"

#include <stdlib.h>

enum {
    /* Places in the head of a page. */
    FLAGS = 5,
    GRANULE = 6,
    SERIAL = 14,
    SEQUENCE = 18,
    CHECKSUM = 22,
    SEGMENTS = 26,
    HEAD_BYTES = 27,

    FIRST_PAGE = 2,
    LAST_PAGE = 4,
};

struct page {
    const uint8_t *bytes;
    size_t head_bytes;
    size_t size;
};

struct ogg_reader {
    struct dsc_part part;
    struct dsc_medium *medium;
    struct dsc_splice splice;
    uint32_t crc_table[256];
    uint32_t serial;
    uint32_t next_sequence;
    bool past_first_pages;
    bool in_sound; /* a server's stream jumps from its headers to the present */
    uint8_t last_page[HEAD_BYTES + 2];
};

static void make_crc_table(uint32_t table[256])
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        table[byte] = byte << 24;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] << 1 ^ (table[byte] >> 31 != 0 ? 0x04C11DB7 : 0);
    }
}

static uint32_t checksum(const struct ogg_reader *ogg, const uint8_t *page, size_t size)
{
    uint32_t crc = 0;
    for (size_t i = 0; i < size; i++)
        crc = crc << 8 ^ ogg->crc_table[crc >> 24 ^ (i >= CHECKSUM && i < SEGMENTS ? 0 : page[i])];
    return crc;
}

/* The size that the page at the stream's position claims, or 0; and whether it is all there. */
static bool whole_page(const struct ogg_reader *ogg, struct page *page)
{
    struct dsc_byte_stream *stream = &ogg->medium->stream;
    *page = (struct page){ 0 };
    if (dsc_stream_peek(stream, HEAD_BYTES, &page->bytes) < HEAD_BYTES ||
        !dsc_marked(page->bytes, "OggS"))
        return false;
    page->size = page->head_bytes = HEAD_BYTES + (size_t)page->bytes[SEGMENTS];
    if (dsc_stream_peek(stream, page->size, &page->bytes) < page->size)
        return false;
    for (size_t i = HEAD_BYTES; i < page->head_bytes; i++)
        page->size += page->bytes[i];
    return dsc_stream_peek(stream, page->size, &page->bytes) >= page->size &&
           checksum(ogg, page->bytes, page->size) == dsc_little_endian(page->bytes + CHECKSUM, 4);
}

/* Moves to a whole page, unless the input ends or turns to another format first. A page that is
 * damaged is missed by its number, and one that is cut short is no fault. */
static bool find_page(const struct ogg_reader *ogg, struct page *page)
{
    while (!whole_page(ogg, page)) {
        const size_t known = page->size > 0 ? page->size - 1 : 0;
        ogg->medium->stream.position += page->size > 0;
        if (dsc_pass_gap(ogg->medium, (struct dsc_gap){ .known_bytes = known }).kind !=
            DSC_MARK_OGG)
            return false;
        const uint8_t *bytes;
        if (dsc_stream_peek(&ogg->medium->stream, HEAD_BYTES, &bytes) < HEAD_BYTES) {
            ogg->medium->stream.position += HEAD_BYTES;
            return false;
        }
    }
    return true;
}

static bool begins_sound(const struct page *page)
{
    const uint8_t *packet = page->bytes + page->head_bytes;
    return (page->bytes[FLAGS] & FIRST_PAGE) != 0 && page->size >= page->head_bytes + 8 &&
           (dsc_marked(packet, "\1vorbis") || dsc_marked(packet, "OpusHead"));
}

static void check_sequence(struct ogg_reader *ogg, const struct page *page)
{
    const uint32_t sequence = (uint32_t)dsc_little_endian(page->bytes + SEQUENCE, 4);
    if (ogg->in_sound && sequence != ogg->next_sequence)
        dsc_medium_report(ogg->medium, DSC_EXIT_REFUSED,
                          "some sound is missing or damaged near %.1f s", ogg->medium->heard_s);
    ogg->next_sequence = sequence + 1;
    ogg->in_sound = ogg->in_sound || (int64_t)dsc_little_endian(page->bytes + GRANULE, 8) > 0;
}

static bool next_page(void *context, struct dsc_buffer *file)
{
    struct ogg_reader *ogg = context;
    struct page page;
    while (find_page(ogg, &page)) {
        const bool first = (page.bytes[FLAGS] & FIRST_PAGE) != 0;
        if (first && ogg->past_first_pages)
            return false;
        ogg->past_first_pages = !first;
        ogg->medium->stream.position += (int64_t)page.size;
        if (dsc_little_endian(page.bytes + SERIAL, 4) == ogg->serial) {
            check_sequence(ogg, &page);
            dsc_put_bytes(file, (const char *)page.bytes, page.size);
            return true;
        }
        if (begins_sound(&page))
            dsc_medium_report(ogg->medium, DSC_EXIT_REFUSED,
                              "it has several tracks, and only the first is read");
    }
    return false;
}

static size_t read_ogg(struct dsc_part *part, float *samples, size_t frames)
{
    struct ogg_reader *ogg = (struct ogg_reader *)part;
    const size_t count = dsc_decoder_read(ogg->splice.decoder, samples, frames);
    if (count > 0 || ogg->splice.exhausted)
        return count;
    size_t unread_pages = 0;
    for (; next_page(ogg, &ogg->splice.recent); unread_pages++)
        dsc_buffer_clear(&ogg->splice.recent);
    if (unread_pages > 0)
        dsc_medium_report(ogg->medium, DSC_EXIT_REFUSED,
                          "not read to its end: %zu Ogg pages after %.1f s cannot be decoded",
                          unread_pages, ogg->medium->heard_s);
    return 0;
}

static void destroy_ogg(struct dsc_part *part)
{
    dsc_splice_close(&((struct ogg_reader *)part)->splice);
    free(part);
}

/* libsndfile searches back from the end of the file for a last page, which gives it the length. */
static void make_last_page(struct ogg_reader *ogg)
{
    uint8_t *page = ogg->last_page;
    memcpy(page, "OggS", sizeof "OggS");
    page[FLAGS] = LAST_PAGE;
    dsc_store_little_endian(page + GRANULE, 8, UINT64_C(1) << 56);
    dsc_store_little_endian(page + SERIAL, 4, ogg->serial);
    page[SEGMENTS] = page[HEAD_BYTES] = 1;
    dsc_store_little_endian(page + CHECKSUM, 4, checksum(ogg, page, sizeof ogg->last_page));
}

static bool find_sound(struct ogg_reader *ogg, struct dsc_buffer *problem)
{
    struct page page;
    size_t headless_pages = 0;
    bool other_codec = false;
    while (find_page(ogg, &page)) {
        if (begins_sound(&page)) {
            if (headless_pages > 0)
                dsc_medium_report(ogg->medium, DSC_EXIT_REFUSED,
                                  "%zu Ogg pages near %.1f s cannot be decoded", headless_pages,
                                  ogg->medium->heard_s);
            ogg->serial = (uint32_t)dsc_little_endian(page.bytes + SERIAL, 4);
            return true;
        }
        const bool first = (page.bytes[FLAGS] & FIRST_PAGE) != 0;
        if (other_codec && !first)
            break;
        other_codec = first;
        headless_pages += !first;
        ogg->medium->stream.position += (int64_t)page.size;
    }
    return dsc_complain(problem, other_codec ? "it holds neither Vorbis nor Opus"
                                             : "its first page is missing");
}

struct dsc_part *dsc_ogg_reader_create(struct dsc_medium *medium, struct dsc_buffer *problem)
{
    static const struct dsc_part_reader reader = { .read = read_ogg, .destroy = destroy_ogg };
    struct ogg_reader *ogg = dsc_need_memory(malloc(sizeof *ogg));
    *ogg = (struct ogg_reader){ .part.reader = &reader,
                                .medium = medium,
                                .splice = { .next_piece = next_page,
                                            .context = ogg,
                                            .length = DSC_SPLICE_ENDLESS,
                                            .ending = ogg->last_page,
                                            .ending_bytes = sizeof ogg->last_page } };
    make_crc_table(ogg->crc_table);
    if (find_sound(ogg, problem)) {
        make_last_page(ogg);
        if (dsc_splice_open(&ogg->splice, problem)) {
            ogg->part.facts = dsc_decoder_facts(ogg->splice.decoder);
            return &ogg->part;
        }
    }
    destroy_ogg(&ogg->part);
    return NULL;
}
