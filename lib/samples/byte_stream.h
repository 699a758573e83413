/* Bytes from a file or a pipe, read ahead so that a header can be looked at before it is used. */
#ifndef DSC_SAMPLES_BYTE_STREAM_H
#define DSC_SAMPLES_BYTE_STREAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The bytes before the first sample, cover art included. */
enum { DSC_STREAM_HEADER_MAX = 8 << 20 };

/* Asked again and again while a pipe is open but silent. False ends the stream. */
struct dsc_stall_handler {
    bool (*keep_waiting)(void *context);
    void *context;
};

struct dsc_byte_stream {
    int64_t position; /* of the next byte; a file's may be set freely, a pipe's see below */
    bool rewindable;  /* while set, a pipe's position may go back, and forward only a few MiB */

    int fd;
    bool is_file;
    bool ended;
    bool abandoned;    /* it was ended by a signal or by the stall handler */
    int error;         /* the errno that ended it, or 0 */
    int64_t waited_ms; /* for a pipe to deliver */
    struct dsc_stall_handler on_stall;

    int64_t origin; /* a file's offset when it was handed over */
    uint8_t *buffer;
    size_t capacity;
    int64_t first; /* the position of buffer[0] */
    size_t held;
};

void dsc_stream_open(struct dsc_byte_stream *stream, int fd, struct dsc_stall_handler on_stall);
void dsc_stream_close(struct dsc_byte_stream *stream);

/* Points at the bytes from `position` on and counts them. They are fewer than `wanted` only at
 * the end, and may be more. */
size_t dsc_stream_peek(struct dsc_byte_stream *stream, size_t wanted, const uint8_t **bytes);

/* Asks a pipe to hold more: the usual 64 KiB last an SDR for only milliseconds. */
void dsc_stream_widen(const struct dsc_byte_stream *stream);

/* A file's present size; -1 for a pipe. */
int64_t dsc_stream_size(const struct dsc_byte_stream *stream);

#endif
