#include "host/watchdog.h"

#include "host/diagnostics.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

enum { NAP_MS = 100 };

static struct {
    int64_t limit_ms;
    const char *name;
    const char *problem;
    atomic_bool called_off;
} watchdog;

/* Naps are counted, not the clock, so that a process that was suspended blames nobody. */
static void *watch(void *unused)
{
    for (int64_t waited_ms = 0; !watchdog.called_off; waited_ms += NAP_MS) {
        if (waited_ms >= watchdog.limit_ms) {
            dsc_warn("%s: %s", watchdog.name, watchdog.problem);
            _exit(DSC_EXIT_FAILED); /* the library's own clean-up would hang as well */
        }
        nanosleep(&(struct timespec){ .tv_nsec = NAP_MS * 1000000L }, NULL);
    }
    return unused;
}

void dsc_watchdog_start(int64_t limit_ms, const char *name, const char *problem)
{
    watchdog.limit_ms = limit_ms;
    watchdog.name = name;
    watchdog.problem = problem;
    pthread_t thread;
    if (pthread_create(&thread, NULL, watch, NULL) == 0)
        pthread_detach(thread);
}

void dsc_watchdog_call_off(void)
{
    watchdog.called_off = true;
}
