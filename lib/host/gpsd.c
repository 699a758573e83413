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
    RECONNECT_MS = 500,
    REPORT_WAIT_US = 200000, /* how soon the thread notices that it is not wanted */
    LOOK_AGAIN_MS = 100,
    HOST_MAX_BYTES = 256,
    LINE_SIZE = 256, /* of a longer line, the beginning is enough */
};

static const double KNOTS_PER_METRE_PER_S = 3600.0 / 1852.0;

enum link { CONNECTING, CONNECTED, BROKEN };

struct dsc_gpsd {
    char host[HOST_MAX_BYTES];
    char port[sizeof "65535"];

    pthread_mutex_t lock; /* guards all below */
    pthread_cond_t changed;
    enum link link;
    struct dsc_fixes fixes;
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

/* Monotonic, and still counting while the computer sleeps. */
static int64_t uptime_ms(void)
{
#ifdef CLOCK_BOOTTIME
    struct timespec now;
    if (clock_gettime(CLOCK_BOOTTIME, &now) == 0)
        return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
#endif
    return dsc_monotonic_ms();
}

static enum dsc_fix_quality quality_of(const struct gps_data_t *data)
{
    if (data->fix.mode < MODE_2D)
        return DSC_FIX_VOID;
#if GPSD_API_MAJOR_VERSION < 10
    const int status = data->status;
#else
    const int status = data->fix.status;
#endif
    switch (status) {
    case STATUS_SIM:
        return DSC_FIX_SIMULATED;
    case STATUS_TIME: /* the receiver was told where it is */
        return DSC_FIX_MANUAL;
    case STATUS_DR:
        return DSC_FIX_DEAD_RECKONED;
    default:
        return DSC_FIX_REAL;
    }
}

static void take_line(struct dsc_fixes *fixes, const char *line, const struct gps_data_t *data)
{
    if (*line == '$')
        dsc_fixes_hear(fixes, line, uptime_ms());
    if (*line != '{' || !strstr(line, "\"class\":\"TPV\""))
        return;
    const struct gps_fix_t *report = &data->fix;
    const int64_t utc_ms = (int64_t)report->time.tv_sec * 1000 + report->time.tv_nsec / 1000000;
    const struct dsc_fix fix = { .lat_deg = report->latitude,
                                 .lon_deg = report->longitude,
                                 .utc_ms = utc_ms > 0 ? utc_ms : 0,
                                 .speed_kn = report->speed * KNOTS_PER_METRE_PER_S,
                                 .course_deg = report->track };
    dsc_fixes_report(fixes, data->dev.path, &fix, quality_of(data), uptime_ms());
}

/* Hands over the state of the link, and a line that may be empty. False once closed. */
static bool publish(struct dsc_gpsd *gpsd, enum link link, const char *line,
                    const struct gps_data_t *data)
{
    pthread_mutex_lock(&gpsd->lock);
    gpsd->link = link;
    if (data)
        take_line(&gpsd->fixes, line, data);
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
    /* WATCH_RARE adds the receivers' own sentences; WATCH_NMEA would add made-up ones too. */
    bool alive = gps_stream(&data, WATCH_ENABLE | WATCH_JSON | WATCH_RARE, NULL) == 0;
    while (alive) {
        char line[LINE_SIZE] = "";
        alive =
            (!gps_waiting(&data, REPORT_WAIT_US) || gps_read(&data, line, LINE_SIZE - 1) >= 0) &&
            publish(gpsd, CONNECTED, line, &data);
    }
    gps_close(&data);
}

/* The thread frees the object: it may be inside a connect() that nobody should wait for. */
static void *follow(void *argument)
{
    struct dsc_gpsd *gpsd = argument;
    for (follow_connection(gpsd); publish(gpsd, BROKEN, "", NULL); follow_connection(gpsd))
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

struct dsc_gpsd *dsc_gpsd_create(const char *address)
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

void dsc_gpsd_destroy(struct dsc_gpsd *gpsd)
{
    if (!gpsd)
        return;
    pthread_mutex_lock(&gpsd->lock);
    gpsd->closed = true;
    pthread_mutex_unlock(&gpsd->lock);
}

static bool is_decided(const struct dsc_fix_choice *choice, bool had_time_for_others)
{
    return choice->current && !choice->undecided &&
           (choice->best.quality == DSC_FIX_REAL || had_time_for_others);
}

/* With the lock held. Another device gets one cycle in which to better a fix that is not real. */
static void await_fix(struct dsc_gpsd *gpsd, int wait_ms)
{
    const int64_t deadline_ms = dsc_monotonic_ms() + wait_ms;
    int64_t others_until_ms = INT64_MAX;
    while (gpsd->link != BROKEN && !dsc_stop_requested()) {
        const int64_t now_ms = dsc_monotonic_ms();
        const struct dsc_fix_choice choice = dsc_fixes_choose(&gpsd->fixes, uptime_ms());
        if ((choice.current || choice.undecided) && others_until_ms == INT64_MAX)
            others_until_ms = now_ms + DSC_FIX_PROBATION_MS;
        if (is_decided(&choice, now_ms >= others_until_ms) ||
            now_ms >= deadline_ms + (choice.undecided ? DSC_FIX_PROBATION_MS : 0))
            return;
        const int64_t wake_ms = now_ms + LOOK_AGAIN_MS;
        const struct timespec wake = { .tv_sec = (time_t)(wake_ms / 1000),
                                       .tv_nsec = (long)(wake_ms % 1000) * 1000000 };
        pthread_cond_timedwait(&gpsd->changed, &gpsd->lock, &wake);
    }
}

struct verdict {
    enum dsc_gpsd_state state;
    const char *words;
};

static struct verdict judge(const struct dsc_fix_choice *choice, bool connected, int64_t age_ms)
{
    const struct dsc_held_fix *best = &choice->best;
    const bool has_fix = best->quality != DSC_FIX_VOID;
    const bool holds = has_fix && age_ms <= DSC_FIX_LIFETIME_MS;
    if (!connected && holds)
        return (struct verdict){ DSC_GPSD_LOST, "has gone away" };
    if (!connected && !has_fix)
        return (struct verdict){ DSC_GPSD_UNREACHABLE, "cannot be reached" };
    if (!choice->current && choice->simulator_heard)
        return (struct verdict){ holds ? DSC_GPSD_LOST : DSC_GPSD_SIMULATED,
                                 "has only a simulator's fix" };
    if (!has_fix)
        return (struct verdict){ DSC_GPSD_NO_FIX, "has no fix" };
    if (!holds)
        return (struct verdict){ DSC_GPSD_STALE, "has only a fix older than 23.5 hours" };
    if (!choice->current)
        return (struct verdict){ DSC_GPSD_LOST, "has no fix now" };
    if (best->quality == DSC_FIX_MANUAL)
        return (struct verdict){ DSC_GPSD_DOUBTFUL, "has only a manual position" };
    if (best->quality == DSC_FIX_DEAD_RECKONED)
        return (struct verdict){ DSC_GPSD_DOUBTFUL, "has only a position by dead reckoning" };
    if (!best->time_runs && best->fix.utc_ms != 0 &&
        dsc_utc_now_ms() - best->fix.utc_ms > DSC_FIX_LIFETIME_MS)
        return (struct verdict){ DSC_GPSD_DOUBTFUL,
                                 "repeats one fix, which may be older than 23.5 hours" };
    return (struct verdict){ DSC_GPSD_FIX, NULL };
}

enum dsc_gpsd_state dsc_gpsd_fix(struct dsc_gpsd *gpsd, int wait_ms, struct dsc_fix *fix,
                                 struct dsc_buffer *problem)
{
    pthread_mutex_lock(&gpsd->lock);
    if (wait_ms > 0)
        await_fix(gpsd, wait_ms);
    const int64_t now_ms = uptime_ms();
    const struct dsc_fix_choice choice = dsc_fixes_choose(&gpsd->fixes, now_ms);
    const bool connected = gpsd->link == CONNECTED;
    pthread_mutex_unlock(&gpsd->lock);

    const int64_t age_ms = now_ms - choice.best.taken_ms;
    const struct verdict verdict = judge(&choice, connected, age_ms);
    if (verdict.words)
        dsc_put_format(problem, "gpsd at %s:%s %s", gpsd->host, gpsd->port, verdict.words);
    *fix = choice.best.fix;
    if (fix->utc_ms == 0)
        fix->utc_ms = dsc_utc_now_ms() - age_ms;
    return verdict.state;
}

#else

struct dsc_gpsd *dsc_gpsd_create(const char *address)
{
    (void)address;
    dsc_die(DSC_EXIT_USAGE, "--gpsd: this build was made without libgps");
}

void dsc_gpsd_destroy(struct dsc_gpsd *gpsd)
{
    (void)gpsd;
}

/* Nothing was ever created to call this with. */
enum dsc_gpsd_state dsc_gpsd_fix(struct dsc_gpsd *gpsd, int wait_ms, struct dsc_fix *fix,
                                 struct dsc_buffer *problem)
{
    (void)gpsd, (void)wait_ms, (void)fix, (void)problem;
    abort();
}

#endif
