/*
 *   the caller's thread:   samples -> filter_bank -> handover      handover -> the handlers
 *                                                       |             ^
 *   the tuner's thread:                                 +-> receiver_bank
 *
 * The receivers get the same ticks in the same order however the threads are scheduled, so the
 * calls are the same too, unless live input overflows the handover.
 */
#include "dscdemod/tuner/tuner.h"

#include "dscdemod/tuner/clip_meter.h"
#include "dscdemod/tuner/filter_bank.h"
#include "dscdemod/tuner/handover.h"
#include "dscdemod/tuner/level_meter.h"
#include "dscdemod/tuner/receiver_bank.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

/* The handover holds this long, or with many channels this much. */
enum { BUFFER_S = 10, BUFFER_MAX_BYTES = 96 << 20 };

/* Clipping is reported once it has lasted this long. */
enum { CLIPPING_TICKS = 5 };

struct tuner {
    struct tuner_settings settings;
    struct channel_plan plan;
    struct handover *handover;

    /* These belong to the caller's thread. */
    struct filter_bank *filters;
    struct level_meter *meter; /* only with a handler for levels */
    struct clip_meter clip_meter;
    uint64_t clipped_ticks; /* the latest, without a break */
    size_t job_capacity;
    bool live;
    uint64_t ticks;
    uint64_t dropped; /* the latest ticks, if they found no room */
    bool ended;
    bool has_thread;
    pthread_t thread;

    /* These belong to the tuner's thread. */
    struct receiver_bank *receivers;
    uint64_t next_tick;
};

static double seconds_at(uint64_t tick)
{
    return (double)tick / TUNER_TICKS_PER_S;
}

static void report_call(void *context, const struct heard_call *call)
{
    handover_report(context, &(struct finding){ FINDING_CALL, *call });
}

static void report_near_miss(void *context, const struct heard_call *call)
{
    handover_report(context, &(struct finding){ FINDING_NEAR_MISS, *call });
}

static struct receiver_bank *create_receivers(const struct tuner *tuner, uint64_t first_tick)
{
    return receiver_bank_create(&(struct receiver_bank_settings){
        .plan = &tuner->plan,
        .origin_s = seconds_at(first_tick),
        .measure = tuner->settings.measure,
        .on_call = report_call,
        .on_near_miss = tuner->settings.on_near_miss ? report_near_miss : NULL,
        .context = tuner->handover,
    });
}

/* After a gap the receivers start afresh, so that no call is pieced together across it. */
static void examine_tick(struct tuner *tuner, const struct job *job)
{
    if (job->tick != tuner->next_tick || !tuner->receivers) {
        if (tuner->receivers)
            receiver_bank_finish(tuner->receivers);
        receiver_bank_destroy(tuner->receivers);
        tuner->receivers = create_receivers(tuner, job->tick);
    }
    tuner->next_tick = job->tick + 1;
    if (tuner->receivers) {
        receiver_bank_feed(tuner->receivers, job->samples, job->clipped);
        return;
    }
    const struct heard_call lost = { .at_s = seconds_at(job->tick),
                                     .end_s = seconds_at(job->tick + 1) };
    handover_report(tuner->handover, &(struct finding){ FINDING_LOSS, lost });
}

static void *examine(void *context)
{
    struct tuner *tuner = context;
    const struct job *job = NULL;
    while ((job = handover_next_job(tuner->handover)) != NULL) {
        if (job->kind == JOB_TICK)
            examine_tick(tuner, job);
        else if (tuner->receivers)
            (job->kind == JOB_STALL ? receiver_bank_stall : receiver_bank_finish)(tuner->receivers);
        if (job->kind == JOB_FINISH)
            handover_report(tuner->handover, &(struct finding){ .kind = FINDING_END });
        handover_job_done(tuner->handover);
    }
    return NULL;
}

static void tell_overflow(const struct tuner *tuner, double from_s, double to_s)
{
    if (tuner->settings.on_overflow && to_s > from_s)
        tuner->settings.on_overflow(tuner->settings.context, from_s, to_s - from_s);
}

void tuner_poll(struct tuner *tuner)
{
    const struct tuner_settings *settings = &tuner->settings;
    struct finding finding;
    while (handover_take_finding(tuner->handover, &finding))
        switch (finding.kind) {
        case FINDING_CALL:
            settings->on_call(settings->context, &finding.call);
            break;
        case FINDING_NEAR_MISS:
            settings->on_near_miss(settings->context, &finding.call);
            break;
        case FINDING_LOSS:
            tell_overflow(tuner, finding.call.at_s, finding.call.end_s);
            break;
        case FINDING_END:
            tuner->ended = true;
            break;
        }
}

static void queue_after_gap(struct tuner *tuner, enum job_kind kind, const float complex *samples)
{
    while (handover_room(tuner->handover) == 0) {
        handover_await(tuner->handover, tuner->job_capacity / 2);
        tuner_poll(tuner);
    }
    tell_overflow(tuner, seconds_at(tuner->ticks - tuner->dropped), seconds_at(tuner->ticks));
    tuner->dropped = 0;
    handover_queue(tuner->handover, kind, tuner->ticks, tuner->clipped_ticks > 0, samples);
}

static void note_clipping(struct tuner *tuner)
{
    const bool clipped = clip_meter_clipped(&tuner->clip_meter, tuner->ticks);
    tuner->clipped_ticks = clipped ? tuner->clipped_ticks + 1 : 0;
    if (tuner->clipped_ticks == CLIPPING_TICKS && tuner->settings.on_clipping)
        tuner->settings.on_clipping(tuner->settings.context,
                                    seconds_at(tuner->ticks + 1 - CLIPPING_TICKS));
}

/* Once it drops, it goes on until the buffer is nearly empty: one long gap spoils fewer calls than
 * many short ones. */
static void on_tick(void *context, const float complex *samples)
{
    struct tuner *tuner = context;
    note_clipping(tuner);
    const size_t room_wanted = tuner->dropped > 0 ? tuner->job_capacity * 3 / 4 : 1;
    if (tuner->live && handover_room(tuner->handover) < room_wanted) {
        tuner->dropped++;
    } else {
        queue_after_gap(tuner, JOB_TICK, samples);
        if (tuner->meter)
            level_meter_feed(tuner->meter, samples);
    }
    tuner->ticks++;
}

/* Signals are left to the caller's thread, whose reads they must interrupt. */
static bool start_thread(struct tuner *tuner)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    tuner->has_thread = pthread_create(&tuner->thread, NULL, examine, tuner) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return tuner->has_thread;
}

static bool build(struct tuner *tuner)
{
    const struct channel_plan *plan = &tuner->plan;
    tuner->job_capacity = smaller(BUFFER_S * TUNER_TICKS_PER_S,
                                  BUFFER_MAX_BYTES / (plan->tick_length * sizeof(float complex)));
    tuner->handover = handover_create(tuner->job_capacity, plan->tick_length);
    tuner->clip_meter = (struct clip_meter){ .rate_hz = tuner->settings.rate_hz,
                                             .channels = tuner->settings.real ? 1 : 2 };
    tuner->filters =
        filter_bank_create(plan, tuner->settings.rate_hz, tuner->settings.real, on_tick, tuner);
    tuner->receivers = create_receivers(tuner, 0);
    if (tuner->settings.on_level)
        tuner->meter = level_meter_create(plan);
    return tuner->handover && tuner->filters && tuner->receivers &&
           (tuner->meter || !tuner->settings.on_level) && start_thread(tuner);
}

struct tuner *tuner_create(const struct tuner_settings *settings, struct dsc_buffer *problem)
{
    struct tuner *tuner = calloc(1, sizeof *tuner);
    if (tuner && !channel_plan_init(&tuner->plan, settings, problem)) {
        free(tuner);
        return NULL;
    }
    if (tuner) {
        tuner->settings = *settings;
        if (build(tuner))
            return tuner;
    }
    dsc_put(problem, "out of memory");
    tuner_destroy(tuner);
    return NULL;
}

void tuner_destroy(struct tuner *tuner)
{
    if (!tuner)
        return;
    if (tuner->has_thread) {
        handover_close(tuner->handover);
        pthread_join(tuner->thread, NULL);
    }
    receiver_bank_destroy(tuner->receivers);
    filter_bank_destroy(tuner->filters);
    level_meter_destroy(tuner->meter);
    handover_destroy(tuner->handover);
    free(tuner);
}

void tuner_feed(struct tuner *tuner, const float *samples, size_t frames, bool live)
{
    tuner->live = live;
    /* The clip meter remembers only a little, so it must not run far ahead of the filters. */
    while (frames > 0) {
        const size_t count = smaller(frames, (size_t)tuner->settings.rate_hz);
        clip_meter_feed(&tuner->clip_meter, samples, count);
        filter_bank_feed(tuner->filters, samples, count);
        samples += count * tuner->clip_meter.channels;
        frames -= count;
    }
    tuner_poll(tuner);
}

void tuner_stall(struct tuner *tuner)
{
    if (handover_room(tuner->handover) > 0)
        handover_queue(tuner->handover, JOB_STALL, tuner->ticks, false, NULL);
    tuner_poll(tuner);
}

void tuner_report_levels(struct tuner *tuner)
{
    while (!tuner->live && handover_room(tuner->handover) < tuner->job_capacity) {
        handover_await(tuner->handover, tuner->job_capacity);
        tuner_poll(tuner);
    }
    tuner_poll(tuner);
    level_meter_read(tuner->meter, tuner->settings.on_level, tuner->settings.context);
}

void tuner_finish(struct tuner *tuner)
{
    tuner->live = false;
    filter_bank_finish(tuner->filters);
    queue_after_gap(tuner, JOB_FINISH, NULL);
    while (!tuner->ended) {
        handover_await(tuner->handover, SIZE_MAX);
        tuner_poll(tuner);
    }
}

bool tuner_misses_dsc(const struct tuner *tuner)
{
    return tuner->plan.has_dial && tuner->plan.middle_only;
}

void tuner_describe(const struct tuner *tuner, struct dsc_buffer *text)
{
    channel_plan_describe(&tuner->plan, text);
}
