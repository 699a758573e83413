#include "dscdec/digest/activity.h"

#include "base/count.h"
#include "host/diagnostics.h"

#include <stdlib.h>

enum { PERIOD_COUNT = 16384 };

struct period {
    struct activity activity;
    struct stretch calls;   /* from the first to the last */
    struct stretch silence; /* the longest that is known between them */
};

struct activity_log {
    int64_t period_ms;
    bool begun;
    struct stretch calls;
    struct period *periods; /* a ring */
};

uint64_t activity_total(const struct activity *activity)
{
    uint64_t total = 0;
    for (enum rank rank = 0; rank < RANK_COUNT; rank++)
        total += activity->calls[rank];
    return total;
}

static void add_activity(struct activity *sum, const struct activity *more)
{
    for (enum rank rank = 0; rank < RANK_COUNT; rank++)
        sum->calls[rank] += more->calls[rank];
}

/* Each length is a multiple of the one before, so that periods merge whole. */
static int64_t next_length_ms(int64_t length_ms)
{
    static const int64_t round_ms[] = { 5 * MINUTE_MS, 15 * MINUTE_MS, 30 * MINUTE_MS, HOUR_MS,
                                        3 * HOUR_MS };
    for (size_t i = 0; i < DSC_COUNT(round_ms); i++)
        if (round_ms[i] > length_ms)
            return round_ms[i];
    return 2 * length_ms;
}

static int64_t periods_in(struct stretch stretch, int64_t period_ms)
{
    return periods_since_1970(stretch.to_ms, period_ms) -
           periods_since_1970(stretch.from_ms, period_ms) + 1;
}

static struct period *period_at(const struct activity_log *log, int64_t utc_ms)
{
    return &log->periods[(uint64_t)periods_since_1970(utc_ms, log->period_ms) % PERIOD_COUNT];
}

/* Steps through the periods that hold calls, in order; `*index` starts at 0. */
static const struct period *next_period(const struct activity_log *log, int64_t *index)
{
    while (log->begun && *index < periods_in(log->calls, log->period_ms)) {
        const struct period *period =
            period_at(log, log->calls.from_ms + (*index)++ * log->period_ms);
        if (activity_total(&period->activity) > 0)
            return period;
    }
    return NULL;
}

struct activity_log *activity_create(void)
{
    struct activity_log *log = dsc_need_memory(calloc(1, sizeof *log));
    log->period_ms = MINUTE_MS;
    log->periods = dsc_need_memory(calloc(PERIOD_COUNT, sizeof *log->periods));
    return log;
}

void activity_destroy(struct activity_log *log)
{
    free(log->periods);
    free(log);
}

static void keep_longer(struct stretch *longest, int64_t from_ms, int64_t to_ms)
{
    if (to_ms - from_ms > longest->to_ms - longest->from_ms)
        *longest = (struct stretch){ from_ms, to_ms };
}

static struct stretch spanning(struct stretch a, struct stretch b)
{
    return (struct stretch){ a.from_ms < b.from_ms ? a.from_ms : b.from_ms,
                             a.to_ms > b.to_ms ? a.to_ms : b.to_ms };
}

/* `more` is one call, or a period that lies wholly before or after. */
static void merge(struct period *period, const struct period *more)
{
    if (activity_total(&period->activity) == 0) {
        *period = *more;
        return;
    }
    const struct stretch broken = period->silence;
    if (more->calls.from_ms > broken.from_ms && more->calls.from_ms < broken.to_ms) {
        period->silence.to_ms = more->calls.from_ms;
        keep_longer(&period->silence, more->calls.to_ms, broken.to_ms);
    }
    keep_longer(&period->silence, period->calls.to_ms, more->calls.from_ms);
    keep_longer(&period->silence, more->calls.to_ms, period->calls.from_ms);
    keep_longer(&period->silence, more->silence.from_ms, more->silence.to_ms);
    period->calls = spanning(period->calls, more->calls);
    add_activity(&period->activity, &more->activity);
}

static void lengthen_periods(struct activity_log *log)
{
    const struct activity_log old = *log;
    log->period_ms = next_length_ms(old.period_ms);
    log->periods = dsc_need_memory(calloc(PERIOD_COUNT, sizeof *log->periods));
    int64_t index = 0;
    for (const struct period *period = NULL; (period = next_period(&old, &index));)
        merge(period_at(log, period->calls.from_ms), period);
    free(old.periods);
}

void activity_add(struct activity_log *log, int64_t utc_ms, enum rank rank)
{
    struct period call = { .calls = { utc_ms, utc_ms } };
    call.activity.calls[rank] = 1;
    const struct stretch all = log->begun ? spanning(log->calls, call.calls) : call.calls;
    while (periods_in(all, log->period_ms) > PERIOD_COUNT)
        lengthen_periods(log);
    log->begun = true;
    log->calls = all;
    merge(period_at(log, utc_ms), &call);
}

struct stretch activity_longest_silence(const struct activity_log *log, struct stretch watch)
{
    struct stretch longest = { watch.from_ms, watch.from_ms };
    int64_t quiet_since_ms = watch.from_ms;
    int64_t index = 0;
    for (const struct period *period = NULL; (period = next_period(log, &index));) {
        keep_longer(&longest, quiet_since_ms, period->calls.from_ms);
        keep_longer(&longest, period->silence.from_ms, period->silence.to_ms);
        quiet_since_ms = period->calls.to_ms;
    }
    keep_longer(&longest, quiet_since_ms, watch.to_ms);
    return longest;
}

size_t activity_bars(const struct activity_log *log, struct stretch watch, struct activity *bars,
                     size_t count_max, struct stretch *first)
{
    if (log->begun)
        watch = spanning(watch, log->calls);
    int64_t bar_ms = log->period_ms;
    while (periods_in(watch, bar_ms) > (int64_t)count_max)
        bar_ms = next_length_ms(bar_ms);
    first->from_ms = periods_since_1970(watch.from_ms, bar_ms) * bar_ms;
    first->to_ms = first->from_ms + bar_ms;

    const size_t count = (size_t)periods_in(watch, bar_ms);
    memset(bars, 0, count * sizeof *bars);
    int64_t index = 0;
    for (const struct period *period = NULL; (period = next_period(log, &index));)
        add_activity(&bars[(period->calls.from_ms - first->from_ms) / bar_ms], &period->activity);
    return count;
}
