#include "host/stop.h"

#include "host/diagnostics.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

static atomic_bool requested;

/* A flag alone would miss a signal that comes between its test and the poll. */
static int wake_pipe[2] = { -1, -1 };

static void note_stop(int signal_number)
{
    (void)signal_number;
    const int saved_errno = errno;
    requested = true;
    const ssize_t ignored = write(wake_pipe[1], "", 1);
    (void)ignored;
    errno = saved_errno;
}

void dsc_catch_stop_signals(void)
{
    if (pipe(wake_pipe) != 0)
        dsc_die(DSC_EXIT_FAILED, "cannot prepare for signals: %s", strerror(errno));
    struct sigaction action = { .sa_handler = note_stop,
                                .sa_flags = (int)(SA_RESETHAND | SA_RESTART) };
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool dsc_stop_requested(void)
{
    return requested;
}

enum dsc_wait dsc_wait_readable(int fd, int timeout_ms)
{
    return dsc_wait_either_readable(fd, -1, timeout_ms);
}

enum dsc_wait dsc_wait_either_readable(int fd, int other_fd, int timeout_ms)
{
    struct pollfd watched[] = { { .fd = fd, .events = POLLIN },
                                { .fd = other_fd, .events = POLLIN },
                                { .fd = wake_pipe[0], .events = POLLIN } };
    int ready = 0;
    do
        ready = poll(watched, 3, timeout_ms);
    while (ready < 0 && errno == EINTR);
    if (requested)
        return DSC_WAIT_STOPPED;
    return ready == 0 ? DSC_WAIT_TIMED_OUT : DSC_WAIT_READY;
}
