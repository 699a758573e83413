#include "samples/byte_stream.h"

#include "host/clock.h"
#include "host/diagnostics.h"
#include "host/stop.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    READ_BYTES = 1 << 16, /* little enough to stay in the cache */
    WIDE_PIPE_BYTES = 1 << 20,
    STALL_MS = 200, /* longer than the 125 ms between arecord's writes */
};

void dsc_stream_open(struct dsc_byte_stream *stream, int fd, struct dsc_stall_handler on_stall)
{
    struct stat about;
    const bool is_file = fstat(fd, &about) == 0 && S_ISREG(about.st_mode);
    *stream = (struct dsc_byte_stream){ .fd = fd,
                                        .is_file = is_file,
                                        .origin = is_file ? lseek(fd, 0, SEEK_CUR) : 0,
                                        .on_stall = on_stall,
                                        .buffer = dsc_need_memory(malloc(2 * READ_BYTES)),
                                        .capacity = 2 * READ_BYTES };
}

void dsc_stream_close(struct dsc_byte_stream *stream)
{
    free(stream->buffer);
}

void dsc_stream_widen(const struct dsc_byte_stream *stream)
{
    fcntl(stream->fd, F_SETPIPE_SZ, WIDE_PIPE_BYTES);
}

int64_t dsc_stream_size(const struct dsc_byte_stream *stream)
{
    struct stat about;
    return stream->is_file && fstat(stream->fd, &about) == 0 ? about.st_size - stream->origin : -1;
}

static bool wait_for_bytes(struct dsc_byte_stream *stream)
{
    if (stream->is_file)
        return !dsc_stop_requested();
    enum dsc_wait wait = dsc_wait_readable(stream->fd, 0);
    while (wait == DSC_WAIT_TIMED_OUT) {
        const int64_t since_ms = dsc_monotonic_ms();
        wait = dsc_wait_readable(stream->fd, STALL_MS);
        stream->waited_ms += dsc_monotonic_ms() - since_ms;
        if (wait == DSC_WAIT_TIMED_OUT && stream->on_stall.keep_waiting != NULL &&
            !stream->on_stall.keep_waiting(stream->on_stall.context))
            return false;
    }
    return wait == DSC_WAIT_READY;
}

static int64_t end_of_buffer(const struct dsc_byte_stream *stream)
{
    return stream->first + (int64_t)stream->held;
}

/* Lets go of the bytes before the position, unless they could be wanted and not had again. */
static void make_room(struct dsc_byte_stream *stream)
{
    if (stream->is_file || !stream->rewindable) {
        const int64_t used = stream->position - stream->first;
        const size_t dropped = used < (int64_t)stream->held ? (size_t)used : stream->held;
        stream->held -= dropped;
        stream->first += (int64_t)dropped;
        memmove(stream->buffer, stream->buffer + dropped, stream->held);
    }
    if (stream->capacity - stream->held < READ_BYTES) {
        stream->capacity *= 2;
        stream->buffer = dsc_need_memory(realloc(stream->buffer, stream->capacity));
    }
}

static void read_more(struct dsc_byte_stream *stream)
{
    if (!wait_for_bytes(stream)) {
        stream->ended = stream->abandoned = true;
        return;
    }
    make_room(stream);
    uint8_t *room = stream->buffer + stream->held;
    const ssize_t count = stream->is_file ? pread(stream->fd, room, READ_BYTES,
                                                  stream->origin + end_of_buffer(stream))
                                          : read(stream->fd, room, READ_BYTES);
    if (count < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    if (count < 0)
        stream->error = errno;
    if (count <= 0)
        stream->ended = true;
    else
        stream->held += (size_t)count;
}

size_t dsc_stream_peek(struct dsc_byte_stream *stream, size_t wanted, const uint8_t **bytes)
{
    *bytes = stream->buffer;
    const bool behind = stream->position < stream->first;
    if (stream->is_file && (behind || stream->position > end_of_buffer(stream))) {
        stream->first = stream->position;
        stream->held = 0;
        stream->ended = false;
    } else if (behind || (!stream->is_file && stream->rewindable &&
                          stream->position - stream->first > DSC_STREAM_HEADER_MAX))
        return 0;

    while (end_of_buffer(stream) - stream->position < (int64_t)wanted && !stream->ended)
        read_more(stream);
    if (stream->position >= end_of_buffer(stream))
        return 0;
    *bytes = stream->buffer + (stream->position - stream->first);
    return (size_t)(end_of_buffer(stream) - stream->position);
}
