/* A ship that hears another's alert on HF: M.541 Annex 1, 3.4, and Annex 3, 6.1.4. */
#include "dscsim/procedures/distress/traffic.h"

enum { LISTENING = 1, RELAYING };
enum { UNANSWERED = 1, REASSURE };

struct bystander {
    struct distress alert;
    bool coast_knows;
};

static void hear_alert(struct station *station, const struct dsc_call *call)
{
    struct bystander *self = station->state;
    station_accept(station, "M.541 A3 6.1.4");
    self->alert = (struct distress){ *call, .hz = station->reception->signal->hz };
    if (self->coast_knows) {
        station_set_timer(station, REASSURE, OPERATOR_MS);
    } else if (station->phase == AT_REST) {
        station->phase = LISTENING;
        station_set_timer(station, UNANSWERED, RELAY_WAIT_MS);
        station_tune(station, dsc_voice_frequency_hz(self->alert.hz), "M.541 A3 6.1.4");
    }
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    struct bystander *self = station->state;
    if (call->type == DSC_TYPE_DISTRESS) {
        hear_alert(station, call);
        return;
    }
    bool relay_answered = call->type == DSC_TYPE_DISTRESS_RELAY_ACK;
    bool over = call->type == DSC_TYPE_DISTRESS_ACK || call->type == DSC_TYPE_DISTRESS_CANCEL;
    if (!(relay_answered || over) || !dsc_same_station(call->casualty, self->alert.call.from))
        return;

    station_accept(station, relay_answered ? "M.541 A1 3.4.3" : "M.541 A3 6.1.4");
    station_cancel(station, UNANSWERED);
    station->phase = AT_REST;
    if (relay_answered) {
        self->coast_knows = true;
        station_succeed(station);
        station_set_timer(station, REASSURE, OPERATOR_MS);
    }
}

static void send_relay(struct station *station)
{
    const struct bystander *self = station->state;
    station_note(station, EVENT_TIMEOUT,
                 station->phase == LISTENING ? "has heard no acknowledgement in 5 min"
                                             : "has no acknowledgement of the relay",
                 "M.541 A1 3.4.2");
    station->phase = RELAYING;

    struct distress relay = { traffic_relay_of(station, &self->alert.call), .hz = self->alert.hz };
    traffic_send_relay(station, &relay, 0, UNANSWERED);
}

static void on_speech(struct station *station, enum speech speech)
{
    const struct bystander *self = station->state;
    if (speech != SPEECH_MAYDAY || !self->coast_knows)
        return;
    struct distress relay = { traffic_relay_of(station, &self->alert.call), .hz = self->alert.hz };
    traffic_say(station, SPEECH_MAYDAY_RELAY, &relay,
                (struct sending){ .delay_ms = OPERATOR_MS, .clause = "M.541 A3 6.1.5" });
}

static void on_timer(struct station *station, int timer)
{
    const struct bystander *self = station->state;
    if (timer == UNANSWERED)
        send_relay(station);
    else
        traffic_say(station, SPEECH_HELP_COMING, &self->alert,
                    (struct sending){ .clause = "M.541 A1 3.3.4" });
}

const struct procedure RELAY_PROCEDURE = {
    .clause = "M.541 A1 3.4",
    .state_size = sizeof(struct bystander),
    .on_call = on_call,
    .on_speech = on_speech,
    .on_timer = on_timer,
};
