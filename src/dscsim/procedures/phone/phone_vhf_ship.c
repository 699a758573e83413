/* A ship's telephone calls on VHF, in both directions: M.689 Annex 1. */
#include "dscsim/procedures/phone/phone.h"

#include "call/reply.h"

#include <string.h>

enum { QUEUE_EXPIRED = SHIP_BAND_TIMERS, RUNG, MOVE, KEY_UP, KEY_DOWN, CARRIER_LOST };

static void hear_ack(struct station *station, const struct dsc_call *ack)
{
    bool queued = ack->tc2 == DSC_TC2_QUEUE;
    station_cancel(station, SHIP_UNANSWERED);
    if (ack->tc1 != DSC_TC1_UNABLE) {
        station_accept(station, "M.689 2.2.5");
        station->phase = SHIP_MOVING;
        phone_ship_assign(station, ack);
        station_set_timer(station, MOVE, station_reaction_ms(station, SHIP_RETUNE_MS));
    } else if (queued) {
        station_accept(station, "M.689 2.2.6");
        station->phase = SHIP_QUEUED;
        station_note(station, EVENT_WAIT, "waits to be rung back", "M.689 2.2.6");
        station_set_timer(station, QUEUE_EXPIRED, QUEUE_HOLD_MS);
    } else {
        station_accept(station, "M.689 2.2.7");
        phone_ship_failed(station, OPERATOR_MS, "M.689 2.2.7");
    }
}

static void acknowledge(struct station *station, const struct dsc_call *call, struct sending how)
{
    struct dsc_call ack;
    dsc_reply(call, &ack);
    station_cancel_all(station);
    phone_ship_assign(station, call);
    how.hz = DSC_CHANNEL_70_HZ;
    station_send(station, &ack, how);
}

/* The timing table counts the 5 s of 2.3.2.5 from the start of the acknowledgement. */
static void hear_ring_back(struct station *station, const struct dsc_call *call)
{
    const char *clause = station->phase == SHIP_RUNG_BACK ? "M.689 2.3.2.5" : "M.689 2.3.2.4";
    station_accept(station, clause);
    station->phase = SHIP_RUNG_BACK;
    acknowledge(station, call,
                (struct sending){ .delay_ms = station_reaction_ms(station, RING_BACK_ACK_MS),
                                  .clause = clause,
                                  .timer = MOVE,
                                  .wait_ms = LISTEN_ON_MS });
}

static void hear_inbound(struct station *station, const struct dsc_call *call)
{
    struct phone_ship *self = station->state;
    bool again = station->phase == SHIP_RINGING;
    station_accept(station, again ? "M.689 3.3.1" : "M.689 3.2.1");
    if (phone_ship_refuses(station, call))
        return;

    self->request = *call;
    self->request.from = station->identity;
    self->request.to = call->from;
    station->phase = SHIP_RINGING;
    int64_t ring_ms = phone_ring_ms(station);
    ring_ms = ring_ms < LISTEN_ON_MS ? LISTEN_ON_MS : ring_ms;
    acknowledge(station, call,
                (struct sending){ .delay_ms = phone_ack_ms(station),
                                  .clause = again ? "M.689 3.3.1" : "M.689 3.2.2",
                                  .timer = RUNG,
                                  .wait_ms = ring_ms < NO_ANSWER_MS ? ring_ms : NO_ANSWER_MS,
                                  .from_end = true });
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    const struct phone_ship *self = station->state;
    int phase = station->phase;
    bool about_request = dsc_same_station(call->from, self->request.to) &&
                         strcmp(call->number, self->request.number) == 0;
    bool offers = call->type == DSC_TYPE_PHONE && call->rx.kind == DSC_ELEMENT_VHF_CHANNEL;

    if (call->type == DSC_TYPE_PHONE_ACK && phase == SHIP_CALLING && about_request)
        hear_ack(station, call);
    else if (offers && about_request && phase >= SHIP_CALLING && phase <= SHIP_RUNG_BACK)
        hear_ring_back(station, call);
    else if (offers && !station->role.initiates &&
             (phase == AT_REST || (phase == SHIP_RINGING && about_request)))
        hear_inbound(station, call);
    else
        phone_ship_on_call(station, call);
}

/* The call on the working channel is in by 5 s after the handset is lifted (Appendix 1). */
static void ringing_ends(struct station *station)
{
    if (phone_ring_ms(station) > NO_ANSWER_MS) {
        station->phase = AT_REST;
        station_note(station, EVENT_TIMEOUT, "nobody answers in 1 min", "M.689 3.3.1");
        return;
    }
    station->phase = SHIP_MOVING;
    station_note(station, EVENT_OPERATOR, "the user lifts the handset", "M.689 3.3.1");
    station_set_timer(station, MOVE, station_reaction_ms(station, SHIP_RETUNE_MS - VHF_TRANSIT_MS));
}

/* In simplex the carrier is on only for a moment, now and then (2.4.1). */
static void key_carrier(struct station *station, const char *clause)
{
    const struct phone_ship *self = station->state;
    station->carrier_hz = self->send_hz;
    station_report(station, (struct sim_event){ .kind = EVENT_CARRIER,
                                                .text = "keys its carrier",
                                                .clause = clause,
                                                .hz = self->send_hz });
    if (self->request.tc1 == DSC_TC1_FM) {
        station_set_timer(station, KEY_UP, CARRIER_MIN_MS);
        station_set_timer(station, KEY_DOWN, station->settings->keying_ms);
    }
}

static void move_to_working_channel(struct station *station)
{
    const struct phone_ship *self = station->state;
    const char *clause = station->phase == SHIP_RUNG_BACK ? "M.689 2.3.2.5"
                         : station->role.initiates        ? "M.689 2.2.5"
                                                          : "M.689 3.3.1";
    station->phase = SHIP_WORKING;
    station_tune(station, self->listen_hz, NULL);
    key_carrier(station, clause);

    struct dsc_call start = self->request;
    start.type = DSC_TYPE_PHONE_START;
    start.eos = DSC_EOS_END;
    phone_ship_name_channel(station, &start);
    station_send(station, &start, (struct sending){ .hz = self->send_hz, .clause = clause });
    if (station->symbols_only)
        phone_ship_talk(station);
}

static void on_carrier(struct station *station)
{
    if (station->phase == SHIP_WORKING)
        station_set_timer(station, CARRIER_LOST, station->carrier_heard ? NEVER : CARRIER_LOSS_MS);
}

static void on_timer(struct station *station, int timer)
{
    switch (timer) {
    case QUEUE_EXPIRED:
        station_note(station, EVENT_TIMEOUT, "has not been rung back in 15 min", "M.689 2.3.2.7");
        phone_ship_failed(station, OPERATOR_MS, "M.689 2.3.2.7");
        break;
    case RUNG:
        ringing_ends(station);
        break;
    case MOVE:
        move_to_working_channel(station);
        break;
    case KEY_UP:
        station->carrier_hz = 0;
        break;
    case KEY_DOWN:
        key_carrier(station, "M.689 2.4.1");
        break;
    case CARRIER_LOST:
        station_note(station, EVENT_TIMEOUT, "has had no carrier for 5 s", "M.689 2.4.5");
        phone_ship_leave(station, "leaves the working channel", "M.689 2.5.6");
        break;
    default:
        phone_ship_on_timer(station, timer);
    }
}

const struct procedure VHF_PHONE_SHIP_PROCEDURE = {
    .clause = "M.689 2",
    .state_size = sizeof(struct phone_ship),
    .start = phone_ship_start,
    .on_call = on_call,
    .on_speech = phone_ship_on_speech,
    .on_carrier = on_carrier,
    .on_timer = on_timer,
    .obey = phone_ship_hang_up,
};
