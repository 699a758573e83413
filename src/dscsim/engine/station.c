/* A station's life cycle, timers and receiver. */
#include "dscsim/engine/station.h"

#include "call/band.h"
#include "call/geography.h"
#include "call/parse.h"
#include "dscsim/engine/timers.h"

#include <stdlib.h>
#include <string.h>

/* Typical equipment is taken to need this fraction of the time that it is allowed. */
enum { TYPICAL_SHARE = 5 };

struct station *station_create(const struct role *role, const struct sim_settings *settings)
{
    struct station *station = calloc(1, sizeof *station);
    if (!station)
        return NULL;
    station->role = *role;
    station->identity = dsc_mmsi(role->mmsi);
    station->settings = settings;
    station->state = malloc(role->procedure->state_size + 1);
    station->queue = malloc(STATION_QUEUE * sizeof *station->queue);
    if (station->state && station->queue)
        return station;
    station_destroy(station);
    return NULL;
}

void station_destroy(struct station *station)
{
    if (!station)
        return;
    free(station->state);
    free(station->queue);
    free(station);
}

void station_start(struct station *station, int64_t now_ms)
{
    const struct procedure *procedure = station->role.procedure;
    memset(station->state, 0, procedure->state_size);
    station_cancel_all(station);
    station->phase = AT_REST;
    station->started_ms = station->now_ms = station->sent_ms = station->sent_end_ms = now_ms;
    station->engaged_total_ms = 0;
    station->listening_hz = station->carrier_hz = station->engaged_hz = 0;
    station->success_ms = NEVER;
    if (procedure->start)
        procedure->start(station);
}

void station_report(const struct station *station, struct sim_event event)
{
    if (!station->sink.take)
        return;
    event.t_ms = station->now_ms;
    event.station = station->index;
    station->sink.take(station->sink.context, &event);
}

void station_note(const struct station *station, enum event_kind kind, const char *text,
                  const char *clause)
{
    station_report(station, (struct sim_event){ .kind = kind, .text = text, .clause = clause });
}

static void report_signal(const struct station *station, enum event_kind kind,
                          const struct signal *signal, const char *text, const char *clause)
{
    struct sim_event event = { .kind = kind, .text = text, .clause = clause, .hz = signal->hz };
    event.signal = signal;
    station_report(station, event);
}

static bool is_for(const struct station *station, const struct dsc_call *call)
{
    if (dsc_same_station(call->from, station->identity))
        return false; /* its own transmitter */
    if (call->area.known)
        return dsc_area_contains(&call->area, &station->settings->position);
    return call->format == DSC_FORMAT_DISTRESS || call->format == DSC_FORMAT_ALL_SHIPS ||
           dsc_same_station(call->to, station->identity);
}

bool signal_read_call(const struct signal *signal, enum dsc_band usual_band, struct dsc_call *call)
{
    struct dsc_parsed parsed;
    dsc_parse(&signal->sequence, signal->band, &parsed);
    *call = parsed.call;
    enum dsc_band band = dsc_call_band(call);
    call->band = band == DSC_BAND_UNKNOWN ? usual_band : band;
    return parsed.status != DSC_STATUS_DAMAGED && call->from.known;
}

bool signal_has_lost_position(const struct signal *signal)
{
    struct dsc_parsed parsed;
    dsc_parse(&signal->sequence, signal->band, &parsed);
    const struct dsc_span *span = dsc_span_of(&parsed.spans, DSC_FIELD_POSITION);
    if (!span)
        return parsed.status == DSC_STATUS_DAMAGED && dsc_type_is_distress(parsed.call.type);
    for (size_t i = 0; i < span->count; i++)
        if (signal->sequence.call.at[span->start + i] == DSC_LOST)
            return true;
    return false;
}

bool station_offer_call(struct station *station, const struct reception *reception,
                        const struct dsc_call *call)
{
    const struct procedure *procedure = station->role.procedure;
    station->reception = reception;
    station->accepted = false;
    if (procedure->on_call && (!reception->is_unchecked || procedure->takes_unchecked))
        procedure->on_call(station, call);
    station->reception = NULL;
    return station->accepted;
}

void station_hear_call(struct station *station, const struct reception *reception)
{
    const struct procedure *procedure = station->role.procedure;
    const struct signal *signal = reception->signal;
    struct dsc_call call;
    if (!signal_read_call(signal, station->settings->band, &call) || reception->is_damaged) {
        report_signal(station, EVENT_IGNORE, signal, "damaged", "M.493 10.3");
        return;
    }
    if (!is_for(station, &call)) {
        report_signal(station, EVENT_IGNORE, signal, "for another station", "M.493 5");
        return;
    }
    if (station_offer_call(station, reception, &call))
        return;
    if (reception->is_unchecked)
        report_signal(station, EVENT_IGNORE, signal, "its ECC was inferred", "M.493 10.3");
    else
        report_signal(station, EVENT_IGNORE, signal, "no action due", procedure->clause);
}

void station_accept(struct station *station, const char *clause)
{
    const struct reception *reception = station->reception;
    const char *doubt = reception->is_damaged     ? "damaged"
                        : reception->is_unchecked ? "its ECC was inferred"
                                                  : NULL;
    station->accepted = true;
    report_signal(station, EVENT_RECEIVE, reception->signal, doubt, clause);
}

void station_hear_speech(struct station *station, const struct signal *signal, const char *clause)
{
    report_signal(station, EVENT_RECEIVE, signal, NULL, clause);
    if (station->role.procedure->on_speech)
        station->role.procedure->on_speech(station, signal->speech);
}

void station_sense_carrier(struct station *station, bool present)
{
    if (present == station->carrier_heard)
        return;
    station->carrier_heard = present;
    if (station->role.procedure->on_carrier)
        station->role.procedure->on_carrier(station);
}

void station_tune(struct station *station, int32_t hz, const char *clause)
{
    station->listening_hz = hz;
    station->carrier_heard = true; /* so that its absence comes as news */
    if (clause)
        station_report(station,
                       (struct sim_event){
                           .kind = EVENT_TUNE, .text = "listens", .clause = clause, .hz = hz });
}

void station_set_timer(struct station *station, int timer, int64_t wait_ms)
{
    if (timer == NO_TIMER || (wait_ms >= NEVER && !station_timer_runs(station, timer)))
        return;
    station->due_ms[timer] = station->now_ms + (wait_ms > 0 ? wait_ms : 0);
    int64_t first_ms = NEVER;
    int next = NO_TIMER;
    for (int other = 1; other < STATION_TIMERS; other++) {
        if (station->due_ms[other] < first_ms) {
            first_ms = station->due_ms[other];
            next = other;
        }
    }
    station->next_timer = next;
}

bool station_timer_runs(const struct station *station, int timer)
{
    return station->due_ms[timer] < NEVER;
}

void station_fire_next_timer(struct station *station)
{
    int timer = station->next_timer;
    station_set_timer(station, timer, NEVER);
    station->role.procedure->on_timer(station, timer);
}

void station_cancel(struct station *station, int timer)
{
    station_set_timer(station, timer, NEVER);
    size_t kept = 0;
    for (size_t i = 0; i < station->queued; i++)
        if (station->queue[i].how.timer != timer)
            station->queue[kept++] = station->queue[i];
    station->queued = kept;
}

void station_cancel_all(struct station *station)
{
    for (int timer = 0; timer < STATION_TIMERS; timer++)
        station->due_ms[timer] = NEVER;
    station->next_timer = NO_TIMER;
    station->queued = 0;
}

int64_t station_latest_ms(const struct station *station, int64_t limit_ms)
{
    const struct sim_settings *settings = station->settings;
    int64_t unit_ms = settings->band == DSC_BAND_HF ? HF_WAIT_UNIT_MS : VHF_WAIT_UNIT_MS;
    return limit_ms - (follows_annex_4(settings) ? (PRIORITY_ROUTINE + 1) * unit_ms : 0);
}

int64_t station_reaction_ms(const struct station *station, int64_t limit_ms)
{
    return station->settings->worst ? station_latest_ms(station, limit_ms)
                                    : limit_ms / TYPICAL_SHARE;
}

int64_t station_random_ms(const struct station *station, int64_t min_ms, int64_t max_ms)
{
    if (station->settings->worst)
        return max_ms;
    return min_ms + dsc_random_below(station->random, (uint32_t)(max_ms - min_ms + 1));
}

void station_succeed(struct station *station)
{
    if (station->success_ms == NEVER && !station->role.is_incidental)
        station->success_ms = station->now_ms;
}

bool station_owes_a_call(const struct station *station)
{
    return station->queued > 0 || station_timer_runs(station, station->role.procedure->call_timer);
}

bool station_at_rest(const struct station *station)
{
    return station->phase == AT_REST && station->queued == 0 && !station->carrier_hz &&
           !station->engaged_hz && station->next_timer == NO_TIMER;
}
