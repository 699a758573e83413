/* A coast station's telephone calls on VHF, in both directions: M.689 Annex 1. */
#include "dscsim/procedures/phone/phone.h"

enum { CHANNEL_FREE = COAST_BAND_TIMERS, QUEUE_EXPIRED, CARRIER_LOST };

static void engage(struct station *station, const char *clause)
{
    const struct phone_coast *self = station->state;
    station_engage(station, working_channel_hz(&self->offer, station->identity), clause);
    station_tune(station, working_channel_hz(&self->offer, self->offer.to), NULL);
}

/* The inbound table counts this first wait from the end of the call, and the second from its start.
 */
static void start(struct station *station)
{
    if (!station->role.initiates || !phone_coast_take_subscriber(station))
        return;
    engage(station, "M.689 3.1.2");
    phone_coast_call_ship(
        station,
        (struct sending){ .clause = "M.689 3.1.4", .wait_ms = VHF_ACK_WAIT_MS, .from_end = true });
}

static void hold_in_queue(struct station *station)
{
    if (station_timer_runs(station, QUEUE_EXPIRED))
        return; /* the ship has only asked again */
    station_note(station, EVENT_QUEUE, "stores the ship and the number", "M.689 2.3.2.1");
    station_set_timer(station, QUEUE_EXPIRED, QUEUE_HOLD_MS);
    /* Not before the ship has had its answer, and its chance to ask again. */
    int64_t wait_ms = station->settings->busy_ms - station->now_ms;
    int64_t soonest_ms = CALLS_IN_ATTEMPT * VHF_ACK_WAIT_MS;
    station_set_timer(station, CHANNEL_FREE, wait_ms > soonest_ms ? wait_ms : soonest_ms);
}

static void hear_request(struct station *station, const struct dsc_call *call)
{
    const struct phone_coast *self = station->state;
    if (!phone_coast_take_request(station, call))
        return;
    bool again = station->phase == COAST_OFFERED;
    if (!again) {
        station_cancel_all(station);
        station->phase = COAST_OFFERED;
        engage(station, "M.689 2.2.2");
        station_set_timer(station, COAST_GUARD, VHF_GUARD_MS);
    }
    station_send(station, &self->offer,
                 (struct sending){ .hz = DSC_CHANNEL_70_HZ,
                                   .delay_ms = phone_ack_ms(station),
                                   .clause = again ? "M.689 2.3.1.2" : "M.689 2.2.2" });
}

static void ring_back(struct station *station)
{
    struct phone_coast *self = station->state;
    station_cancel(station, QUEUE_EXPIRED);
    station_cancel(station, COAST_QUEUE_PROMISED);
    station->phase = COAST_RINGING_BACK;
    self->offer.type = DSC_TYPE_PHONE;
    self->offer.eos = DSC_EOS_RQ;
    self->calls = 0;
    engage(station, "M.689 2.3.2.2");
    station_set_timer(station, COAST_GUARD, RING_BACK_GUARD_MS);
    phone_coast_call_ship(
        station, (struct sending){ .clause = "M.689 2.3.2.2", .wait_ms = VHF_ACK_WAIT_MS });
}

static void unanswered(struct station *station)
{
    struct phone_coast *self = station->state;
    bool ringing_back = station->phase == COAST_RINGING_BACK;
    const char *clause = ringing_back ? "M.689 2.3.2.3" : "M.689 3.1.5";
    if (self->calls == CALLS_IN_ATTEMPT && ringing_back)
        return; /* the ship may yet appear on the working channel */
    station_note(station, EVENT_TIMEOUT, "has no acknowledgement", clause);
    if (self->calls == CALLS_IN_ATTEMPT) {
        phone_coast_abandon(station, clause);
        return;
    }
    self->first_call_ms = station->sent_ms;
    phone_coast_call_ship(station,
                          (struct sending){ .clause = clause, .wait_ms = VHF_ACK_WAIT_MS });
}

static void hear_ack(struct station *station, const struct dsc_call *ack)
{
    const struct phone_coast *self = station->state;
    station_cancel(station, COAST_UNANSWERED);
    if (ack->tc1 == DSC_TC1_UNABLE) {
        station_accept(station, "M.689 3.2.5");
        phone_coast_abandon(station, "M.689 3.2.5");
    } else if (station->phase == COAST_RINGING_BACK) {
        station_accept(station, "M.689 2.3.2.6");
    } else {
        station_accept(station, "M.689 3.2.4");
        station->phase = COAST_OFFERED;
        station_note(station, EVENT_RING, "gives the caller the ringing tone", "M.689 3.2.4");
        int64_t first_call_ms = self->calls == 1 ? station->sent_ms : self->first_call_ms;
        station_set_timer(station, COAST_GUARD, first_call_ms + INBOUND_GUARD_MS - station->now_ms);
    }
}

static bool is_simplex(const struct station *station)
{
    const struct phone_coast *self = station->state;
    return self->offer.tc1 == DSC_TC1_FM;
}

static void on_carrier(struct station *station)
{
    int64_t limit_ms = is_simplex(station) ? SIMPLEX_CARRIER_LOSS_MS : CARRIER_LOSS_MS;
    if (station->phase == COAST_DIALLED || station->phase == COAST_TALKING)
        station_set_timer(station, CARRIER_LOST, station->carrier_heard ? NEVER : limit_ms);
}

static void hear_start(struct station *station)
{
    const struct phone_coast *self = station->state;
    const char *clause = self->subscriber_waits                 ? "M.689 3.4"
                         : station->phase == COAST_RINGING_BACK ? "M.689 2.3.2.6"
                                                                : "M.689 2.3.1.1";
    station_accept(station, clause);
    station_cancel_all(station);
    station_succeed(station);
    if (self->subscriber_waits)
        phone_coast_connect(station, "connects the caller; charging starts", clause);
    else
        phone_coast_dial(station, clause);
    on_carrier(station);
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    int phase = phone_coast_is_serving(station, call) ? station->phase : AT_REST;
    bool awaits_ack = phase == COAST_CALLING || phase == COAST_RINGING_BACK;
    bool is_ack = call->type == DSC_TYPE_PHONE_ACK;
    /* 3.3.1 has the ship open the working channel with its acknowledgement once more. */
    bool starts = call->type == DSC_TYPE_PHONE_START ||
                  (is_ack && station->reception->signal->hz == station->listening_hz);

    if (call->type == DSC_TYPE_PHONE)
        hear_request(station, call);
    else if (starts && (awaits_ack || phase == COAST_OFFERED))
        hear_start(station);
    else if (is_ack && awaits_ack)
        hear_ack(station, call);
    else
        phone_coast_on_call(station, call);
}

static void guard_expires(struct station *station)
{
    const struct phone_coast *self = station->state;
    const char *clause = self->subscriber_waits                 ? "M.689 3.3.2"
                         : station->phase == COAST_RINGING_BACK ? "M.689 2.3.2.3"
                                                                : "M.689 2.3.1.2";
    station_note(station, EVENT_TIMEOUT, "has no call on the working channel", clause);
    phone_coast_abandon(station, clause);
}

static void on_timer(struct station *station, int timer)
{
    switch (timer) {
    case COAST_UNANSWERED:
        unanswered(station);
        break;
    case COAST_GUARD:
        guard_expires(station);
        break;
    case COAST_QUEUE_PROMISED:
        hold_in_queue(station);
        break;
    case CHANNEL_FREE:
        ring_back(station);
        break;
    case QUEUE_EXPIRED:
        station_note(station, EVENT_TIMEOUT, "erases the request after 15 min", "M.689 2.3.2.2");
        phone_coast_abandon(station, "M.689 2.3.2.2");
        break;
    case CARRIER_LOST:
        if (is_simplex(station))
            station_note(station, EVENT_TIMEOUT, "has had no carrier for 45 s", "M.689 2.4.4.2");
        else
            station_note(station, EVENT_TIMEOUT, "has had no carrier for 5 s", "M.689 2.4.4.1");
        phone_coast_clear(station);
        break;
    default:
        phone_coast_on_timer(station, timer);
    }
}

const struct procedure VHF_PHONE_COAST_PROCEDURE = {
    .clause = "M.689 3",
    .state_size = sizeof(struct phone_coast),
    .start = start,
    .on_call = on_call,
    .on_carrier = on_carrier,
    .on_timer = on_timer,
    .obey = phone_coast_hang_up,
};
