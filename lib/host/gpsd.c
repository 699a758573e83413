#include "host/gpsd.h"

#include "host/diagnostics.h"

#include <stdlib.h>

#if DSC_WITH_GPSD

#include "base/number.h"
#include "host/clock.h"
#include "host/stop.h"

#include <gps.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#if GPSD_API_MAJOR_VERSION < 9
#error "libgps 3.20 or later is needed; or build with WITH_GPSD=0"
#endif

enum {
    FIX_LIFETIME_MS = (23 * 60 + 30) * 60 * 1000, /* M.493 12.7 */
    RECONNECT_MS = 500,
    REPORT_WAIT_US = 200000, /* how soon the thread notices that it is not wanted */
    HOST_MAX_BYTES = 256,
};

static const double KNOTS_PER_METRE_PER_S = 3600.0 / 1852.0;

enum link { CONNECTING, CONNECTED, BROKEN };

struct dsc_gpsd {
    char host[HOST_MAX_BYTES];
    char port[sizeof "65535"];
    char explanation[2 * HOST_MAX_BYTES];

    pthread_mutex_t lock; /* guards all below */
    pthread_cond_t changed;
    enum link link;
    bool has_fix;
    struct dsc_fix fix;
    bool closed;
};

static bool set_address(struct dsc_gpsd *gpsd, const char *address)
{
    const bool bracketed = *address == '[';
    const bool bare_ipv6 = !bracketed && strchr(address, ':') != strrchr(address, ':');
    const char *host = address + bracketed;
    const size_t length = bare_ipv6 ? strlen(host) : strcspn(host, bracketed ? "]" : ":");
    if (length >= sizeof gpsd->host || (bracketed && host[length] != ']'))
        return false;
    const char *rest = host + length + bracketed;
    int64_t port = 0;
    if (*rest != '\0' &&
        (*rest != ':' || !dsc_parse_integer(rest + 1, &port) || port < 1 || port > UINT16_MAX))
        return false;

    snprintf(gpsd->host, sizeof gpsd->host, "localhost");
    snprintf(gpsd->port, sizeof gpsd->port, DEFAULT_GPSD_PORT);
    if (length > 0)
        snprintf(gpsd->host, sizeof gpsd->host, "%.*s", (int)length, host);
    if (port > 0)
        snprintf(gpsd->port, sizeof gpsd->port, "%u", (unsigned)(uint16_t)port);
    return true;
}

static bool read_fix(const struct gps_fix_t *report, struct dsc_fix *fix)
{
    if (report->mode < MODE_2D || !(fabs(report->latitude) <= 90) ||
        !(fabs(report->longitude) <= 180))
        return false;
    const int64_t reported_ms =
        (int64_t)report->time.tv_sec * 1000 + report->time.tv_nsec / 1000000;
    *fix = (struct dsc_fix){ .lat_deg = report->latitude,
                             .lon_deg = report->longitude,
                             .utc_ms = reported_ms > 0 ? reported_ms : dsc_utc_now_ms(),
                             .speed_kn = report->speed * KNOTS_PER_METRE_PER_S,
                             .course_deg = report->track };
    return true;
}

/* Hands over the state of the link and, unless it is NULL, a report. False once closed. */
static bool publish(struct dsc_gpsd *gpsd, enum link link, const struct gps_fix_t *report)
{
    pthread_mutex_lock(&gpsd->lock);
    gpsd->link = link;
    if (report && read_fix(report, &gpsd->fix))
        gpsd->has_fix = true;
    const bool wanted = !gpsd->closed;
    pthread_cond_signal(&gpsd->changed);
    pthread_mutex_unlock(&gpsd->lock);
    return wanted;
}

static void follow_connection(struct dsc_gpsd *gpsd)
{
    struct gps_data_t data = { 0 };
    if (gps_open(gpsd->host, gpsd->port, &data) != 0)
        return;
    bool alive = gps_stream(&data, WATCH_ENABLE | WATCH_JSON, NULL) == 0;
    while (alive) {
        data.set = 0;
        alive = (!gps_waiting(&data, REPORT_WAIT_US) || gps_read(&data, NULL, 0) >= 0) &&
                publish(gpsd, CONNECTED, data.set & LATLON_SET ? &data.fix : NULL);
    }
    gps_close(&data);
}

/* The thread frees the object: it may be inside a connect() that nobody should wait for. */
static void *follow(void *argument)
{
    struct dsc_gpsd *gpsd = argument;
    for (follow_connection(gpsd); publish(gpsd, BROKEN, NULL); follow_connection(gpsd))
        nanosleep(&(struct timespec){ .tv_nsec = RECONNECT_MS * 1000000L }, NULL);
    pthread_cond_destroy(&gpsd->changed);
    pthread_mutex_destroy(&gpsd->lock);
    free(gpsd);
    return NULL;
}

/* With every signal blocked, so that they go to the program and a dead socket raises no SIGPIPE. */
static int start_thread(struct dsc_gpsd *gpsd)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_t thread;
    const int error = pthread_create(&thread, NULL, follow, gpsd);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error ? error : pthread_detach(thread);
}

struct dsc_gpsd *dsc_gpsd_open(const char *address)
{
    struct dsc_gpsd *gpsd = dsc_need_memory(calloc(1, sizeof *gpsd));
    if (!set_address(gpsd, address ? address : "")) {
        free(gpsd);
        dsc_usage_error("--gpsd '%s': expected HOST or HOST:PORT, with a port from 1 to 65535",
                        address);
    }
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&gpsd->changed, &monotonic);
    pthread_condattr_destroy(&monotonic);
    pthread_mutex_init(&gpsd->lock, NULL);
    const int error = start_thread(gpsd);
    if (error)
        dsc_die(DSC_EXIT_FAILED, "cannot follow gpsd: %s", strerror(error));
    return gpsd;
}

void dsc_gpsd_close(struct dsc_gpsd *gpsd)
{
    if (!gpsd)
        return;
    pthread_mutex_lock(&gpsd->lock);
    gpsd->closed = true;
    pthread_mutex_unlock(&gpsd->lock);
}

static enum dsc_gpsd_state current_state(const struct dsc_gpsd *gpsd)
{
    if (!gpsd->has_fix)
        return gpsd->link == CONNECTED ? DSC_GPSD_NO_FIX : DSC_GPSD_UNREACHABLE;
    if (dsc_utc_now_ms() - gpsd->fix.utc_ms > FIX_LIFETIME_MS)
        return DSC_GPSD_STALE;
    return gpsd->link == CONNECTED ? DSC_GPSD_FIX : DSC_GPSD_LOST;
}

enum dsc_gpsd_state dsc_gpsd_fix(struct dsc_gpsd *gpsd, int wait_ms, struct dsc_fix *fix)
{
    const int64_t deadline_ms = dsc_monotonic_ms() + wait_ms;
    const struct timespec deadline = { .tv_sec = (time_t)(deadline_ms / 1000),
                                       .tv_nsec = (long)(deadline_ms % 1000) * 1000000 };
    pthread_mutex_lock(&gpsd->lock);
    bool waiting = wait_ms > 0;
    while (waiting && gpsd->link != BROKEN && current_state(gpsd) != DSC_GPSD_FIX)
        waiting = pthread_cond_timedwait(&gpsd->changed, &gpsd->lock, &deadline) == 0 &&
                  !dsc_stop_requested();
    const enum dsc_gpsd_state state = current_state(gpsd);
    *fix = gpsd->fix;
    pthread_mutex_unlock(&gpsd->lock);
    return state;
}

const char *dsc_gpsd_explain(struct dsc_gpsd *gpsd, enum dsc_gpsd_state state)
{
    static const char *const phrases[] = {
        [DSC_GPSD_FIX] = "has a fix",
        [DSC_GPSD_LOST] = "has gone away",
        [DSC_GPSD_UNREACHABLE] = "cannot be reached",
        [DSC_GPSD_NO_FIX] = "has no fix",
        [DSC_GPSD_STALE] = "has only a fix older than 23.5 hours",
    };
    snprintf(gpsd->explanation, sizeof gpsd->explanation, "gpsd at %s:%s %s", gpsd->host,
             gpsd->port, phrases[state]);
    return gpsd->explanation;
}

#else

struct dsc_gpsd *dsc_gpsd_open(const char *address)
{
    (void)address;
    dsc_die(DSC_EXIT_USAGE, "--gpsd: this build was made without libgps");
}

void dsc_gpsd_close(struct dsc_gpsd *gpsd)
{
    (void)gpsd;
}

/* Nothing was ever opened to call these two with. */

enum dsc_gpsd_state dsc_gpsd_fix(struct dsc_gpsd *gpsd, int wait_ms, struct dsc_fix *fix)
{
    (void)gpsd, (void)wait_ms, (void)fix;
    abort();
}

const char *dsc_gpsd_explain(struct dsc_gpsd *gpsd, enum dsc_gpsd_state state)
{
    (void)gpsd, (void)state;
    abort();
}

#endif
