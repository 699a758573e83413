#include "dscsim/procedures/individual_calling.h"

#include "call/complete.h"
#include "call/tables.h"

enum { CALLING = 1 };

static const char *by_station(const struct station *station, const char *coast, const char *ship)
{
    return is_coast_station(station->identity) ? coast : ship;
}

static const char *first_clause(const struct station *station, const struct dsc_call *request)
{
    if (request->type == DSC_TYPE_TEST)
        return "M.541 A1 5";
    if (request->type == DSC_TYPE_INDIVIDUAL && !call_is_routine(request))
        return "M.541 A1 4.1";
    return by_station(station, "M.541 A2 2.1.3.1",
                      is_coast_station(request->to) ? "M.541 A2 2.3.3" : "M.541 A2 2.4");
}

static void send_request(struct station *station, struct calling *self, int64_t delay_ms,
                         const char *clause)
{
    /* After its last call even a coast station allows for a manual answer. */
    bool soon = ++self->calls < CALLS_IN_ATTEMPT && is_coast_station(station->identity);
    station->phase = CALLING;
    station_send(station, &self->request,
                 (struct sending){ .hz = frequency_of_call(station->settings, &self->request),
                                   .delay_ms = delay_ms,
                                   .clause = clause,
                                   .timer = CALLING_UNANSWERED,
                                   .wait_ms = soon ? COAST_REPEAT_MS : SHIP_REPEAT_MS,
                                   .from_end = true });
}

static void send_afresh(struct station *station, struct calling *self, int64_t delay_ms,
                        const char *clause)
{
    self->calls = 0;
    send_request(station, self, delay_ms, clause);
}

void calling_start(struct station *station, struct calling *self, struct dsc_identity to)
{
    const struct sim_settings *settings = station->settings;
    struct dsc_call *request = &self->request;
    *request = station_compose(station, settings->request);
    request->to = to;
    request->category = settings->category;

    if (station->role.opening) {
        *request = *station->role.opening;
        send_afresh(station, self, 0, first_clause(station, request));
        return;
    }

    /* A coast station chooses the channel unless the ship has a wish (Annex 3, 4.2). */
    bool coast_chooses = is_coast_station(to) && request->category == DSC_CATEGORY_ROUTINE &&
                         !settings->proposes_channel;
    if (request->type == DSC_TYPE_INDIVIDUAL && !coast_chooses)
        working_channel_offer(settings, 0, request);
    dsc_call_complete(request);
    send_afresh(station, self, 0, first_clause(station, request));
}

static void schedule_attempt(struct station *station, const struct calling *self)
{
    int64_t next_ms = station->sent_end_ms + ATTEMPT_PAUSE_MS;
    int64_t day_later_ms = self->attempt_ms[self->attempts % COAST_ATTEMPTS_A_DAY] + DAY_MS;
    if (is_coast_station(station->identity) && self->attempts >= COAST_ATTEMPTS_A_DAY &&
        day_later_ms > next_ms) {
        next_ms = day_later_ms;
        station_note(station, EVENT_WAIT, "has repeated it five times in 24 h", "M.541 A2 2.1.5");
    } else {
        station_note(station, EVENT_WAIT, "leaves 15 min between attempts",
                     by_station(station, "M.541 A2 2.1.5", "M.541 A2 2.3.4"));
    }
    station_set_timer(station, CALLING_NEXT_ATTEMPT, next_ms - station->now_ms);
}

static void unanswered(struct station *station, struct calling *self)
{
    const char *clause = by_station(station, "M.541 A2 2.1.3.1", "M.541 A2 2.3.4");
    station_note(station, EVENT_TIMEOUT, "has no acknowledgement", clause);
    if (self->calls < CALLS_IN_ATTEMPT) {
        self->attempt_ms[self->attempts % COAST_ATTEMPTS_A_DAY] = station->sent_ms;
        send_request(station, self, 0, clause);
    } else if (++self->attempts < station->settings->tries) {
        schedule_attempt(station, self);
    } else {
        station->phase = AT_REST;
        station_note(station, EVENT_GIVE_UP, "gives up", clause);
    }
}

void calling_stop(struct station *station, const struct calling *self, struct dsc_identity called)
{
    if (!dsc_same_station(called, self->request.to))
        return;
    station_cancel(station, CALLING_UNANSWERED);
    station_cancel(station, CALLING_NEXT_ATTEMPT);
    station->phase = AT_REST;
}

/* A ship tries a coast station again; a ship that was called calls back (Annex 3, 4.5). */
static void refused(struct station *station, struct calling *self, const struct dsc_call *ack)
{
    if (ack->type == DSC_TYPE_INDIVIDUAL_ACK && !is_coast_station(ack->from)) {
        station_note(station, EVENT_WAIT, "leaves it to the other to call", "M.541 A2 2.2.6");
    } else if (ack->type == DSC_TYPE_INDIVIDUAL_ACK && !self->tried_later) {
        self->tried_later = true;
        station_note(station, EVENT_WAIT, "will call again in 5 min", "M.541 A3 4.5");
        send_afresh(station, self, SHIP_REPEAT_MS, "M.541 A3 4.5");
    } else {
        station_note(station, EVENT_GIVE_UP, "gives up", "M.541 A3 4.5");
    }
}

static void hear_ack(struct station *station, struct calling *self, const struct dsc_call *ack)
{
    const char *clause = by_station(station, "M.541 A2 2.1.4", "M.541 A2 2.3.7");
    station_accept(station, clause);
    calling_stop(station, self, ack->from);

    bool moved = self->request.rx.kind && !working_channel_same(ack, &self->request);
    if (ack->tc1 == DSC_TC1_UNABLE || ack->position_refused) {
        refused(station, self, ack);
    } else if (moved && !station->settings->accept_other && !self->asked_for_another) {
        self->asked_for_another = true;
        station_note(station, EVENT_OPERATOR, "cannot use that frequency", "M.541 A2 2.3.6");
        working_channel_offer(station->settings, 2, &self->request);
        send_afresh(station, self, OPERATOR_MS, "M.541 A2 2.3.6");
    } else if (ack->type == DSC_TYPE_INDIVIDUAL_ACK) {
        station_succeed(station);
        station_tune(station, working_channel_hz(ack, ack->from), clause);
        if (!call_is_routine(ack))
            announcement_speak(station, ack);
    } else {
        station_succeed(station);
        station_note(station, EVENT_DONE, "has its answer", clause);
    }
}

bool calling_on_call(struct station *station, struct calling *self, const struct dsc_call *call)
{
    bool awaited = station->phase == CALLING && dsc_same_station(call->from, self->request.to) &&
                   call->type == dsc_type_info(self->request.type)->answer;
    if (awaited)
        hear_ack(station, self, call);
    return awaited;
}

void calling_on_timer(struct station *station, struct calling *self, int timer)
{
    if (timer == CALLING_UNANSWERED)
        unanswered(station, self);
    else
        send_afresh(station, self, 0, by_station(station, "M.541 A2 2.1.5", "M.541 A2 2.3.4"));
}
