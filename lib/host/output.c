#include "host/output.h"

#include "host/diagnostics.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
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

/* Whether standard output appends to a file whose last line was left unfinished. In a file opened
 * with `>`, such a line is the caller's own, as in `{ printf 'north: '; dscdec; } >report`.
 * Standard output is seldom open for reading, so the file is opened again. */
static bool appends_to_half_a_line(void)
{
    struct stat status;
    if (fstat(STDOUT_FILENO, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0 ||
        !(fcntl(STDOUT_FILENO, F_GETFL) & O_APPEND))
        return false;
    const int fd = open("/proc/self/fd/1", O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return false;
    /* Unlike fstat(), this waits for another program's write to finish before it gives the end. */
    const off_t end = lseek(fd, status.st_size - 1, SEEK_HOLE);
    char last = '\n';
    const bool is_read =
        pread(fd, &last, 1, (end > status.st_size ? end : status.st_size) - 1) == 1;
    close(fd);
    return is_read && last != '\n';
}

void dsc_flush_records(void)
{
    if (!dsc_write_all(STDOUT_FILENO, queue, queued_bytes))
        die_of_output();
    queued_bytes = 0;
}

void dsc_queue_record(struct dsc_buffer *record)
{
    static bool begun;
    if (!begun && record->length > 0 && appends_to_half_a_line())
        queue[queued_bytes++] = '\n';
    begun |= record->length > 0;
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
