#include "host/diagnostics.h"

#include "base/buffer.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MESSAGE_MAX_BYTES = 4096 };

static const struct dsc_place NOWHERE = { 0 };

static const char *program_name = "dsc";
static enum dsc_exit gravest_status = DSC_EXIT_OK;
static int message_fd = STDERR_FILENO;
static bool progress_shown;

void dsc_set_program_name(const char *name)
{
    program_name = name;
}

void dsc_hush_libraries(void)
{
    if (message_fd != STDERR_FILENO)
        return;
    const int kept_fd = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    const int null_fd = kept_fd < 0 ? -1 : open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (null_fd < 0)
        return;
    message_fd = kept_fd;
    dup2(null_fd, STDERR_FILENO);
    close(null_fd);
}

bool dsc_messages_reach_terminal(void)
{
    return isatty(message_fd);
}

void dsc_show_progress(const char *text)
{
    if (!dsc_messages_reach_terminal())
        return;
    struct dsc_buffer line = { 0 };
    dsc_put_printable(&line, text);
    dprintf(message_fd, "\r%s\033[K", dsc_buffer_text(&line));
    dsc_buffer_free(&line);
    progress_shown = *text != '\0';
}

void dsc_clear_progress(void)
{
    if (progress_shown)
        dsc_show_progress("");
}

__attribute__((format(printf, 2, 0))) static void report(struct dsc_place place, const char *format,
                                                         va_list arguments)
{
    char message[MESSAGE_MAX_BYTES];
    vsnprintf(message, sizeof message, format, arguments);

    struct dsc_buffer line = { 0 };
    if (place.file) {
        dsc_put_printable(&line, place.file);
        if (place.line > 0)
            dsc_put_format(&line, ":%lu", place.line);
        dsc_put(&line, ": ");
        if (place.object > 0)
            dsc_put_format(&line, "object %lu: ", place.object);
    }
    dsc_put_printable(&line, message);
    const char *text = dsc_buffer_text(&line);
    dsc_clear_progress();
    dprintf(message_fd, "%s: %s\n", program_name, line.failed ? "out of memory" : text);
    dsc_buffer_free(&line);
}

/* Only the variadic function itself can start its list of arguments. */
#define REPORT(place, format)                                                                      \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        report(place, format, arguments);                                                          \
        va_end(arguments);                                                                         \
    } while (0)

void dsc_warn(const char *format, ...)
{
    REPORT(NOWHERE, format);
}

void dsc_warn_at(struct dsc_place place, const char *format, ...)
{
    REPORT(place, format);
}

void dsc_refuse(struct dsc_place place, const char *format, ...)
{
    if (place.torn)
        return;
    REPORT(place, format);
    dsc_raise_exit_status(DSC_EXIT_REFUSED);
}

void dsc_fail(enum dsc_exit status, const char *format, ...)
{
    REPORT(NOWHERE, format);
    dsc_raise_exit_status(status);
}

void dsc_die(enum dsc_exit status, const char *format, ...)
{
    REPORT(NOWHERE, format);
    exit((int)status);
}

void dsc_usage_error(const char *format, ...)
{
    REPORT(NOWHERE, format);
    dprintf(message_fd, "Try '%s --help'.\n", program_name);
    exit(DSC_EXIT_USAGE);
}

void *dsc_need_memory(void *allocation)
{
    if (!allocation)
        dsc_die(DSC_EXIT_FAILED, "out of memory");
    return allocation;
}

void dsc_raise_exit_status(enum dsc_exit status)
{
    if (status > gravest_status)
        gravest_status = status;
}

enum dsc_exit dsc_exit_status(void)
{
    return gravest_status;
}
