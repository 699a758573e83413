#include "host/output.h"

#include "host/diagnostics.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* POSIX keeps a write to a pipe in one piece only up to this size. */
static char queue[PIPE_BUF];
static size_t queued_bytes;

bool dsc_write_all(int fd, const void *bytes, size_t count)
{
    const char *next = bytes;
    while (count > 0) {
        const ssize_t written = write(fd, next, count);
        if (written >= 0) {
            next += written;
            count -= (size_t)written;
        } else if (errno == EAGAIN) { /* whoever shares the descriptor made it non-blocking */
            poll(&(struct pollfd){ .fd = fd, .events = POLLOUT }, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

static _Noreturn void die_of_output(void)
{
    dsc_die(DSC_EXIT_FAILED, "cannot write to standard output: %s", strerror(errno));
}

void dsc_flush_records(void)
{
    if (!dsc_write_all(STDOUT_FILENO, queue, queued_bytes))
        die_of_output();
    queued_bytes = 0;
}

void dsc_queue_record(struct dsc_buffer *record)
{
    if (record->failed || record->length > sizeof queue - queued_bytes)
        dsc_flush_records();
    if (record->failed)
        dsc_die(DSC_EXIT_FAILED, "out of memory");
    if (record->length > sizeof queue) {
        if (!dsc_write_all(STDOUT_FILENO, record->data, record->length))
            die_of_output();
    } else if (record->length > 0) {
        memcpy(queue + queued_bytes, record->data, record->length);
        queued_bytes += record->length;
    }
    dsc_buffer_clear(record);
}

void dsc_write_record(struct dsc_buffer *record)
{
    dsc_queue_record(record);
    dsc_flush_records();
}

bool dsc_output_wants_colour(void)
{
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(no_colour && *no_colour) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}

int dsc_finish(void)
{
    dsc_flush_records();
    if (fflush(stdout) != 0 || ferror(stdout))
        die_of_output();
    return (int)dsc_exit_status();
}
