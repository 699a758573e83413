#include "dscsim/live/console.h"

#include "host/output.h"
#include "host/stop.h"
#include "text/lines.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Each `echo ack >fifo` is a writer that comes and goes, so the next is given this long. */
enum { NEXT_WRITER_MS = 5000, READ_BYTES = 4096 };

struct console {
    struct dsc_place place;
    int fd, screen_fd;
    bool is_fifo;
    bool is_at_end; /* of what one writer wrote, whose last line may lack its ending */
    bool is_in_long_line;
    int64_t gone_ms;
    struct dsc_lines *lines;
    struct dsc_bytes unread;
    char block[READ_BYTES];
};

/* Without O_NONBLOCK, opening a FIFO would hold up the station until somebody wrote to it. */
static int open_commands(const char *path)
{
    int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (fd < 0)
        dsc_die(DSC_EXIT_USAGE, "--operator %s: %s", path, strerror(errno));
    return fd;
}

struct console *console_create(const char *path)
{
    int fd = open_commands(path);
    struct stat file;
    if (fstat(fd, &file) != 0 || S_ISDIR(file.st_mode))
        dsc_die(DSC_EXIT_USAGE, "--operator %s: expected a terminal, a FIFO or a file", path);
    int screen_fd = isatty(fd) ? open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC) : -1;
    struct console *console = dsc_need_memory(malloc(sizeof *console));
    *console = (struct console){ .place.file = path,
                                 .fd = fd,
                                 .screen_fd = screen_fd < 0 ? STDERR_FILENO : screen_fd,
                                 .is_fifo = S_ISFIFO(file.st_mode),
                                 .gone_ms = INT64_MAX,
                                 .lines = dsc_need_memory(dsc_lines_create()) };
    return console;
}

void console_destroy(struct console *console)
{
    if (!console)
        return;
    if (console->fd >= 0)
        close(console->fd);
    if (console->screen_fd != STDERR_FILENO)
        close(console->screen_fd);
    dsc_lines_destroy(console->lines);
    free(console);
}

bool console_is_terminal(const struct console *console)
{
    return console->screen_fd != STDERR_FILENO;
}

/* A FIFO is opened anew, so that it is quiet until its next writer. A shell's own pipe has no name
 * and no next writer. */
static void meet_end(struct console *console, int64_t now_ms)
{
    bool has_name = console->is_fifo && strncmp(console->place.file, "/dev/", 5) != 0 &&
                    strncmp(console->place.file, "/proc/", 6) != 0;
    int fd = has_name ? open(console->place.file, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
    close(console->fd);
    console->fd = fd;
    console->is_at_end = true;
    console->gone_ms = now_ms + (fd >= 0 ? NEXT_WRITER_MS : 0);
}

/* False when there is nothing to read. Only a read shows that a FIFO has a silent new writer. */
static bool read_block(struct console *console, int64_t now_ms)
{
    if (console->fd < 0)
        return false;
    bool is_ready = dsc_wait_readable(console->fd, 0) == DSC_WAIT_READY;
    if (!is_ready && console->gone_ms == INT64_MAX)
        return false;
    ssize_t count = read(console->fd, console->block, sizeof console->block);
    if (count > 0 || (count < 0 && (errno == EAGAIN || errno == EINTR)))
        console->gone_ms = INT64_MAX;
    else if (is_ready)
        meet_end(console, now_ms);
    if (count > 0)
        console->unread = (struct dsc_bytes){ console->block, console->block + count };
    return count > 0 || console->is_at_end;
}

static bool take_line(struct console *console, struct dsc_line *line)
{
    if (!console->is_at_end)
        return dsc_lines_take(console->lines, &console->unread, line);
    if (dsc_lines_finish(console->lines, line))
        return true;
    console->is_at_end = false;
    dsc_lines_destroy(console->lines);
    console->lines = dsc_need_memory(dsc_lines_create());
    return false;
}

char *console_line(struct console *console, int64_t now_ms)
{
    struct dsc_line line;
    bool has_read = false; /* once a turn, so that a flood cannot hold up the station */
    for (;;) {
        if (!take_line(console, &line)) {
            if (has_read || !read_block(console, now_ms))
                return NULL;
            has_read = true;
            continue;
        }
        bool is_rest = console->is_in_long_line;
        console->is_in_long_line = line.continues;
        console->place.line += !is_rest;
        if (line.fault == DSC_LINE_INTACT && !is_rest)
            return line.text;
        if (!is_rest)
            dsc_refuse(console->place, "not text in UTF-8, UTF-16 or Windows-1252");
    }
}

struct dsc_place console_place(const struct console *console)
{
    return console->place;
}

int console_fd(const struct console *console)
{
    return console->fd;
}

int64_t console_gone_ms(const struct console *console)
{
    return console->gone_ms;
}

/* A screen that has gone away is no reason to stop the station. */
void console_show(struct console *console, struct dsc_buffer *text)
{
    if (text->length > 0)
        dsc_write_all(console->screen_fd, text->data, text->length);
    dsc_buffer_clear(text);
}
