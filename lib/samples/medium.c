#include "samples/medium.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

enum { REPORTS_MAX = 10, REPORT_MAX_BYTES = 2048 };

bool dsc_medium_open(struct dsc_medium *medium, const char *path, struct dsc_buffer *problem)
{
    /* O_NONBLOCK: a FIFO that has no writer yet is waited for like any other silent pipe. */
    const int fd = path != NULL ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : STDIN_FILENO;
    if (fd < 0) {
        dsc_put(problem, strerror(errno));
        return false;
    }
    dsc_medium_close(medium);
    medium->owns_fd = path != NULL;
    dsc_stream_open(&medium->stream, fd, medium->request.on_stall);
    return true;
}

void dsc_medium_close(struct dsc_medium *medium)
{
    if (medium->owns_fd)
        close(medium->stream.fd);
    dsc_stream_close(&medium->stream);
}

void dsc_medium_report(struct dsc_medium *medium, enum dsc_exit status, const char *format, ...)
{
    /* Input that was given up on always looks cut short. */
    if (medium->request.quiet || medium->stream.abandoned)
        return;
    dsc_raise_exit_status(status);
    if (medium->reports > REPORTS_MAX)
        return;
    char text[REPORT_MAX_BYTES] = "more faults follow, and are not listed";
    if (medium->reports++ < REPORTS_MAX) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
    }
    dsc_warn("%s: %s", medium->name, text);
}

static void put_for_shell(struct dsc_buffer *text, const char *word)
{
    const char *const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./";
    if (word[strspn(word, plain)] == '\0') {
        dsc_put(text, word);
        return;
    }
    dsc_put_char(text, '\'');
    for (; *word != '\0'; word++)
        if (*word == '\'')
            dsc_put(text, "'\\''");
        else
            dsc_put_char(text, *word);
    dsc_put_char(text, '\'');
}

void dsc_put_conversion_advice(struct dsc_buffer *problem, const struct dsc_medium *medium)
{
    dsc_put(problem, "; convert it: ffmpeg -loglevel error -i ");
    if (medium->path != NULL && strchr(medium->path, ':') != NULL)
        dsc_put(problem, "file:"); /* or ffmpeg takes the name for a protocol's */
    put_for_shell(problem, medium->path != NULL ? medium->path : "FILE");
    dsc_put(problem, " -f wav - | dscdemod");
}

bool dsc_nothing_follows(struct dsc_part *part)
{
    (void)part;
    return false;
}
