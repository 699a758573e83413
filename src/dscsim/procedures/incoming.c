/* A request that waits for the operator of a live station: M.541 Annex 2, 2.2.3 and 2.3.5, with the
 * options of M.493-16 Annex 4, 3.2.1.2. */
#include "dscsim/procedures/individual_answering.h"

enum { WAITING = 1 };
enum { STALE = 1, AGREED };

struct incoming {
    struct dsc_call request, ack;
    int32_t hz;
    int64_t heard_ms;
};

static const char *clause_of(const struct station *station)
{
    return is_coast_station(station->identity) ? "M.541 A2 2.3.5" : "M.541 A2 2.2.3";
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    struct incoming *self = station->state;
    if (!answering_takes(call))
        return;
    station_accept(station, clause_of(station));
    *self = (struct incoming){ *call, .hz = station->reception->signal->hz,
                               .heard_ms = station->now_ms };
    station->phase = WAITING;
    station_set_timer(station, STALE, ACK_STALE_MS);
}

/* An agreement may be sent again, but a refusal ends the procedure. */
static unsigned orders(const struct station *station)
{
    const struct incoming *self = station->state;
    bool has_traffic = self->request.type == DSC_TYPE_INDIVIDUAL;
    if (station->phase != WAITING)
        return has_traffic && station_timer_runs(station, STALE)
                   ? MAY(ORDER_RESEND) | MAY(ORDER_END)
                   : 0;
    bool may_refuse = has_traffic || self->request.type == DSC_TYPE_POSITION_REQUEST;
    return MAY(ORDER_ACK) | (may_refuse ? MAY(ORDER_UNABLE) : 0) | MAY(ORDER_END);
}

static bool change(const struct station *station, const struct order *order, struct dsc_call *ack,
                   struct dsc_buffer *problem)
{
    if (!order->rx.kind && !order->mode)
        return edition_allows(station->settings, ack, problem);
    if (ack->type != DSC_TYPE_INDIVIDUAL_ACK)
        return dsc_complain(problem, "only an individual call agrees on a channel or a mode");
    bool was_telex = call_is_telex(ack);
    if (order->mode)
        ack->tc1 = order->mode;
    if (order->rx.kind) {
        ack->rx = order->rx;
        ack->tx = order->tx;
    } else if (call_is_telex(ack) != was_telex) {
        working_channel_offer(station->settings, 0, ack);
    }
    return settings_allow(station->settings, ack, problem);
}

static bool obey(struct station *station, const struct order *order, struct dsc_buffer *problem)
{
    struct incoming *self = station->state;
    const struct dsc_call *request = &self->request;
    bool has_traffic = request->type == DSC_TYPE_INDIVIDUAL;
    if (order->kind == ORDER_END) {
        station_cancel_all(station);
        station->phase = AT_REST;
        return true;
    }
    enum reply reply = order->kind == ORDER_UNABLE ? REPLY_UNABLE : REPLY_ABLE;
    bool able = order->kind == ORDER_RESEND ||
                answering_compose(station, request, reply, order->reason, &self->ack);
    if (!change(station, order, &self->ack, problem))
        return false;

    int64_t early_ms = self->heard_ms + MANUAL_ACK_MIN_MS - station->now_ms;
    bool waits =
        has_traffic && request->category == DSC_CATEGORY_ROUTINE && early_ms > 0 && !order->at_once;
    if (waits)
        station_note(station, EVENT_WAIT, "leaves 5 s after the call", clause_of(station));
    station_send(station, &self->ack,
                 (struct sending){ .hz = frequency_of_answer(request, self->hz),
                                   .delay_ms = waits ? early_ms : 0,
                                   .clause = clause_of(station),
                                   .timer = able && has_traffic ? AGREED : NO_TIMER,
                                   .from_end = true });
    station->phase = AT_REST;
    if (!able || !has_traffic)
        station_cancel(station, STALE);
    return true;
}

static void on_timer(struct station *station, int timer)
{
    const struct incoming *self = station->state;
    if (timer == AGREED) {
        station_tune(station, working_channel_hz(&self->ack, self->ack.to),
                     is_coast_station(station->identity) ? "M.541 A4 4.5" : "M.541 A3 4.4");
    } else if (station->phase == WAITING) {
        station->phase = AT_REST;
        station_note(station, EVENT_TIMEOUT, "is 5 min late, and should call instead of answering",
                     clause_of(station));
    }
}

static const struct dsc_call *subject(const struct station *station)
{
    const struct incoming *self = station->state;
    return &self->request;
}

const struct procedure INCOMING_PROCEDURE = {
    .clause = "M.541 A2 2.2",
    .state_size = sizeof(struct incoming),
    .takes_unchecked = true,
    .on_call = on_call,
    .on_timer = on_timer,
    .subject = subject,
    .orders = orders,
    .obey = obey,
};
