#include "samples/sdr/tar.h"

#include "samples/bytes.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    NAME_BYTES = 100,
    SIZE_AT = 124,
    SIZE_BYTES = 12,
    TYPE_AT = 156,
    MAGIC_AT = 257,
    PREFIX_AT = 345,
    PREFIX_BYTES = 155,
    BLOCK_BYTES = 512,
    EXTENSION_MAX_BYTES = 4096,
};

static const int64_t SIZE_MAX_BYTES = INT64_C(1) << 50;

bool dsc_is_tar(struct dsc_byte_stream *stream)
{
    const uint8_t *header;
    return dsc_stream_peek(stream, BLOCK_BYTES, &header) >= BLOCK_BYTES &&
           dsc_marked(header + MAGIC_AT, "ustar");
}

/* In octal; or, from GNU tar above 8 GiB, in binary. */
static int64_t size_in(const uint8_t *header)
{
    if (header[SIZE_AT] >= 0x80)
        return (int64_t)dsc_big_endian(header + SIZE_AT + SIZE_BYTES - 7, 7);
    char text[SIZE_BYTES + 1] = "";
    memcpy(text, header + SIZE_AT, SIZE_BYTES);
    return strtoll(text, NULL, 8);
}

/* A GNU long name, or the records of a pax header: "30 path=name\n". Both describe the next entry.
 */
static void read_extension(struct dsc_byte_stream *stream, char type, int64_t size,
                           struct dsc_tar_entry *entry)
{
    char text[EXTENSION_MAX_BYTES + 1] = "";
    const uint8_t *bytes;
    if (size > EXTENSION_MAX_BYTES || dsc_stream_peek(stream, (size_t)size, &bytes) < (size_t)size)
        return;
    memcpy(text, bytes, (size_t)size);
    if (type == 'L') {
        snprintf(entry->name, sizeof entry->name, "%.*s", DSC_TAR_NAME_SIZE - 1, text);
        return;
    }
    for (char *rest = text; rest != NULL;) {
        const char *record = strsep(&rest, "\n");
        record += strspn(record, "0123456789");
        if (strncmp(record, " path=", 6) == 0)
            snprintf(entry->name, sizeof entry->name, "%.*s", DSC_TAR_NAME_SIZE - 1, record + 6);
        else if (strncmp(record, " size=", 6) == 0)
            entry->size = strtoll(record + 6, NULL, 10);
    }
}

bool dsc_tar_find_file(struct dsc_byte_stream *stream, int64_t position,
                       struct dsc_tar_entry *entry)
{
    *entry = (struct dsc_tar_entry){ 0 };
    for (stream->position = position; dsc_is_tar(stream);) {
        const uint8_t *header;
        dsc_stream_peek(stream, BLOCK_BYTES, &header);
        const char type = (char)header[TYPE_AT];
        const bool is_file = type == '0' || type == '\0';
        const int64_t size = is_file && entry->size > 0 ? entry->size : size_in(header);
        if (size < 0 || size > SIZE_MAX_BYTES)
            return false;
        stream->position += BLOCK_BYTES;
        const int64_t next =
            stream->position + (size + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES;
        if (is_file) {
            const bool has_prefix = header[MAGIC_AT + 5] == '\0' && header[PREFIX_AT] != '\0';
            if (entry->name[0] == '\0')
                snprintf(entry->name, sizeof entry->name, "%.*s%s%.*s",
                         has_prefix ? PREFIX_BYTES : 0, (const char *)header + PREFIX_AT,
                         has_prefix ? "/" : "", NAME_BYTES, (const char *)header);
            entry->size = size;
            entry->next = next;
            return true;
        }
        if (type == 'x' || type == 'L')
            read_extension(stream, type, size, entry);
        else
            *entry = (struct dsc_tar_entry){ 0 };
        stream->position = next;
    }
    return false;
}
