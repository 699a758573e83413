#include "dscsim/live/live.h"

#include "base/timestamp.h"
#include "call/band.h"
#include "dscsim/views/event_text.h"
#include "host/clock.h"
#include "host/input.h"
#include "host/output.h"
#include "host/stop.h"
#include "link/frame.h"

#include <limits.h>
#include <math.h>

struct live {
    struct station *station;
    struct sim_settings settings;
    struct dsc_input *input;
    struct dsc_buffer text;
    int64_t origin_ms; /* on the monotonic clock */
    bool verbose;

    /* A call that has been read, and is heard at its last bit; NEVER when there is none. */
    struct signal arriving;
    double arriving_snr_db;
    int64_t arrival_ms;
};

static void log_event(void *context, const struct sim_event *event)
{
    struct live *live = context;
    if (!live->verbose && event->kind != EVENT_GIVE_UP)
        return;
    dsc_put_timestamp_seconds(&live->text, dsc_utc_now_ms());
    dsc_put_char(&live->text, ' ');
    wording_put_event(&live->text, event, WITH_NATURE);
    dsc_warn("%s (%s)", dsc_buffer_text(&live->text), event->clause);
    dsc_buffer_clear(&live->text);
}

/* The line has no at=, which would make dscmod put silence before it. */
static void transmit(struct live *live, struct transmission *queued)
{
    struct transmission on_air;
    station_transmit(live->station, queued, &on_air);
    struct dsc_symbol_line line = wording_symbol_line(&on_air.signal);
    line.attributes.has_time = true;
    line.attributes.time_ms = dsc_utc_now_ms();
    dsc_put_symbol_line(&live->text, &line);
    dsc_write_record(&live->text);
    station_report(live->station, (struct sim_event){ .kind = EVENT_SEND,
                                                      .clause = on_air.how.clause,
                                                      .hz = on_air.signal.hz,
                                                      .signal = &on_air.signal });
}

/* Does whatever is due, and returns when the next thing is. */
static int64_t catch_up(struct live *live)
{
    struct station *station = live->station;
    for (;;) {
        struct transmission *next = station_next_transmission(station);
        int64_t timer_ms = station_next_due_ms(station);
        int64_t send_ms = next ? next->ready_ms : NEVER;
        send_ms = send_ms > station->sent_end_ms ? send_ms : station->sent_end_ms;

        if (timer_ms <= station->now_ms)
            station_fire_next_timer(station);
        else if (send_ms <= station->now_ms)
            transmit(live, next);
        else
            return timer_ms < send_ms ? timer_ms : send_ms;
    }
}

/* A receiver gives a line once its call has ended, but another live station as it begins. */
static int64_t still_to_come_ms(const struct signal *signal,
                                const struct dsc_attributes *attributes)
{
    int64_t age_ms = dsc_utc_now_ms() - attributes->time_ms;
    if (!attributes->has_time || !signal->band || age_ms < 0)
        return 0;
    struct dsc_call call = wording_call(signal);
    double airtime_s = dsc_airtime_s(&signal->sequence, dsc_call_dots(&call), signal->band);
    return llround(airtime_s * SECOND_MS) - age_ms;
}

static int64_t clock_ms(const struct live *live)
{
    return dsc_monotonic_ms() - live->origin_ms;
}

static void listen_until(struct live *live, int64_t next_ms)
{
    struct dsc_symbol_line line;
    dsc_input_set_deadline(live->input, next_ms < NEVER ? live->origin_ms + next_ms : INT64_MAX);
    if (!dsc_input_symbol_line(live->input, &line) || line.alarm)
        return;
    const struct dsc_attributes *attributes = &line.attributes;
    live->arriving = (struct signal){ .sequence = line.sequence,
                                      .band = attributes->band,
                                      .hz = frequency_heard(attributes->freq_khz.value) };
    live->arriving_snr_db = attributes->snr_db.known ? attributes->snr_db.value : INFINITY;
    live->arrival_ms = clock_ms(live) + still_to_come_ms(&live->arriving, attributes);
}

static void sleep_until(const struct live *live, int64_t moment_ms)
{
    int64_t wait_ms = moment_ms - clock_ms(live);
    if (wait_ms > 0)
        dsc_wait_readable(-1, wait_ms < INT_MAX ? (int)wait_ms : INT_MAX);
}

static void wait_until(struct live *live, int64_t next_ms)
{
    struct station *station = live->station;
    if (live->arrival_ms < NEVER || dsc_input_ended(live->input))
        sleep_until(live, next_ms < live->arrival_ms ? next_ms : live->arrival_ms);
    else
        listen_until(live, next_ms);
    station->now_ms = clock_ms(live);
    live->settings.start_utc_ms = dsc_utc_now_ms() - station->now_ms; /* the clock may be set */
    if (live->arrival_ms <= station->now_ms) {
        live->arrival_ms = NEVER;
        station_hear_call(station, &(struct reception){ &live->arriving, live->arriving_snr_db });
    }
}

static bool is_over(const struct live *live)
{
    const struct station *station = live->station;
    bool has_heard_all = dsc_input_ended(live->input) && live->arrival_ms == NEVER;
    return dsc_stop_requested() || (has_heard_all && station->queued == 0) ||
           (station->role.initiates && station_at_rest(station));
}

void live_run(const struct role *role, const struct sim_settings *settings, bool verbose)
{
    struct live live = { .settings = *settings,
                         .input = dsc_input_create(NULL, 0),
                         .verbose = verbose,
                         .arrival_ms = NEVER };
    struct station *station = live.station = dsc_need_memory(station_create(role, &live.settings));
    station->sink = (struct event_sink){ log_event, &live };
    station->symbols_only = true;
    dsc_catch_stop_signals();

    live.origin_ms = dsc_monotonic_ms();
    live.settings.start_utc_ms = dsc_utc_now_ms();
    station_start(station);
    for (int64_t next_ms = catch_up(&live); !is_over(&live); next_ms = catch_up(&live))
        wait_until(&live, next_ms);
    station_destroy(station);
    dsc_input_destroy(live.input);
    dsc_buffer_free(&live.text);
}
