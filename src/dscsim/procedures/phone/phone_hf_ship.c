/* A ship's telephone calls on MF/HF, in both directions: Report 1161, Annex I. */
#include "dscsim/procedures/phone/phone.h"

enum { TEST_UNANSWERED = SHIP_BAND_TIMERS, NO_CONNECTION };

/* The test call names the frequency, as M.493 Table 4.10.2 has it. */
static void test_channel(struct station *station, const struct dsc_call *ack)
{
    struct phone_ship *self = station->state;
    station_cancel(station, SHIP_UNANSWERED);
    station->phase = SHIP_MOVING;
    phone_ship_assign(station, ack);
    station_tune(station, self->listen_hz, "Rep.1161 2.2.1.4");

    self->request.position.known = false;
    self->request.rx = ack->rx;
    self->request.tx = ack->tx;
    station_send(station, &self->request,
                 (struct sending){ .hz = self->send_hz,
                                   .delay_ms = station_reaction_ms(station, SHIP_RETUNE_MS),
                                   .clause = "Rep.1161 2.3.1",
                                   .timer = TEST_UNANSWERED,
                                   .wait_ms = HF_ACK_WAIT_MS });
}

static void hear_offer(struct station *station, const struct dsc_call *ack)
{
    if (ack->tc1 == DSC_TC1_UNABLE) {
        station_accept(station, "Rep.1161 2.2.3");
        /* The timing table has the new call where the test would have been. */
        phone_ship_failed(station, station->settings->worst ? SHIP_RETUNE_MS : OPERATOR_MS,
                          "Rep.1161 2.2.3");
    } else {
        station_accept(station, "Rep.1161 2.2.1.4");
        test_channel(station, ack);
    }
}

static void hear_verdict(struct station *station, const struct dsc_call *ack)
{
    const struct phone_ship *self = station->state;
    station_cancel(station, TEST_UNANSWERED);
    if (ack->tc1 == DSC_TC1_UNABLE) {
        station_accept(station, "Rep.1161 2.3.5");
        phone_ship_clear(station, "Rep.1161 2.3.5");
    } else if (!working_channel_same(ack, &self->request)) {
        station_accept(station, "Rep.1161 2.3.2.2");
        test_channel(station, ack);
    } else {
        station_accept(station, "Rep.1161 2.3.2.1");
        station->phase = SHIP_WORKING;
        station_succeed(station);
        station_set_timer(station, NO_CONNECTION, NO_ANSWER_MS + HF_ACK_WAIT_MS);
        if (station->symbols_only)
            phone_ship_talk(station);
    }
}

/* A call from the coast is followed by the whole procedure of a call from the ship (3). */
static void hear_inbound(struct station *station, const struct dsc_call *call)
{
    station_accept(station, "Rep.1161 3");
    if (phone_ship_refuses(station, call))
        return;
    station->role.peer = call->from.mmsi;
    phone_ship_call(station, call->number);
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    const struct phone_ship *self = station->state;
    bool is_ack =
        call->type == DSC_TYPE_PHONE_ACK && dsc_same_station(call->from, self->request.to);
    if (is_ack && station->phase == SHIP_CALLING)
        hear_offer(station, call);
    else if (is_ack && station->phase == SHIP_MOVING)
        hear_verdict(station, call);
    else if (call->type == DSC_TYPE_PHONE && is_coast_station(call->from) &&
             station->phase <= SHIP_CALLING && !station->role.initiates)
        hear_inbound(station, call);
    else
        phone_ship_on_call(station, call);
}

static void on_timer(struct station *station, int timer)
{
    const struct phone_ship *self = station->state;
    if (timer < SHIP_BAND_TIMERS) {
        phone_ship_on_timer(station, timer);
    } else if (!self->talking) {
        station_note(station, EVENT_TIMEOUT,
                     timer == TEST_UNANSWERED ? "has no acknowledgement" : "hears no connection",
                     "Rep.1161 2.3.5");
        phone_ship_clear(station, "Rep.1161 2.3.5");
    }
}

const struct procedure HF_PHONE_SHIP_PROCEDURE = {
    .clause = "Rep.1161 2",
    .state_size = sizeof(struct phone_ship),
    .start = phone_ship_start,
    .on_call = on_call,
    .on_speech = phone_ship_on_speech,
    .on_timer = on_timer,
    .obey = phone_ship_hang_up,
};
