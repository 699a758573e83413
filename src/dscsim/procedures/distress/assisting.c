/* A ship that acknowledges by voice: another's alert on VHF or MF (M.541 Annex 3, 1.2), or a coast
 * station's relay (1.5). Where no coast station has heard the alert, it may relay it to one (1.4).
 */
#include "dscsim/procedures/distress/traffic.h"

enum { DEFERRING = 1, ANSWERING, RELAYING };
enum { ANSWER = 1, ANSWERED, RELAY };

/* Plausible figures: 1.2 says only "a short interval", in which a coast station may answer first.
 */
enum {
    VHF_DEFER_MS = MINUTE_MS,
    MF_DEFER_MS = 3 * MINUTE_MS,
    AFTER_MESSAGE_MS = 15 * SECOND_MS,
    RELAY_AFTER_MS = 40 * SECOND_MS, /* in which the casualty gives its message */
};

struct assisting {
    struct distress heard, relay;
    bool coast_knows, has_answered;
};

static const char *clause_of(const struct dsc_call *heard)
{
    return heard->type == DSC_TYPE_DISTRESS ? "M.541 A3 1.2" : "M.541 A3 1.5";
}

static void hear_distress(struct station *station, const struct dsc_call *call)
{
    struct assisting *self = station->state;
    station_accept(station, clause_of(call));
    self->heard = (struct distress){ *call, .hz = station->reception->signal->hz };
    self->coast_knows |= is_coast_station(call->from);
    if (station->phase != AT_REST || self->has_answered)
        return;
    station->phase = DEFERRING;
    station_tune(station, dsc_voice_frequency_hz(self->heard.hz), clause_of(call));
    if (!self->coast_knows)
        station_note(station, EVENT_WAIT, "leaves a coast station time to answer", "M.541 A3 1.2");
    station_set_timer(station, ANSWER, call->band == DSC_BAND_HF ? MF_DEFER_MS : VHF_DEFER_MS);
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    struct assisting *self = station->state;
    if (call->type == DSC_TYPE_DISTRESS || call->type == DSC_TYPE_DISTRESS_RELAY) {
        hear_distress(station, call);
    } else if (call->type == DSC_TYPE_DISTRESS_ACK) {
        station_accept(station, "M.541 A3 1.2");
        self->coast_knows = true;
    } else if (station->phase == RELAYING && traffic_answers_relay(call, &self->relay.call)) {
        station_accept(station, "M.541 A1 3.4.3");
        station_cancel(station, RELAY);
        station->phase = AT_REST;
        station_succeed(station);
        traffic_say(station, SPEECH_MAYDAY_RELAY, &self->relay,
                    (struct sending){ .delay_ms = OPERATOR_MS, .clause = "M.541 A3 1.4" });
    }
}

static void on_speech(struct station *station, enum speech speech)
{
    if (station->phase == DEFERRING && (speech == SPEECH_MAYDAY || speech == SPEECH_MAYDAY_RELAY))
        station_set_timer(station, ANSWER, AFTER_MESSAGE_MS);
}

static void answered(struct station *station)
{
    struct assisting *self = station->state;
    self->has_answered = true;
    if (self->coast_knows || !station->role.relays) {
        station->phase = AT_REST;
        station_succeed(station);
        return;
    }
    station->phase = RELAYING;
    station_note(station, EVENT_OPERATOR, "will relay to a coast station, never to all ships",
                 "M.541 A3 1.4");
    self->relay =
        (struct distress){ traffic_relay_of(station, &self->heard.call), .hz = self->heard.hz };
    traffic_send_relay(station, &self->relay, RELAY_AFTER_MS, RELAY);
}

static void on_timer(struct station *station, int timer)
{
    const struct assisting *self = station->state;
    if (timer == ANSWER) {
        station->phase = ANSWERING;
        traffic_say(station, SPEECH_HELP_COMING, &self->heard,
                    (struct sending){ .clause = clause_of(&self->heard.call),
                                      .timer = ANSWERED,
                                      .from_end = true });
    } else if (timer == ANSWERED) {
        answered(station);
    } else {
        station_note(station, EVENT_TIMEOUT, "has no acknowledgement of the relay",
                     "M.541 A1 3.4.1");
        traffic_send_relay(station, &self->relay, 0, RELAY);
    }
}

const struct procedure ASSISTING_PROCEDURE = {
    .clause = "M.541 A3 1.2",
    .state_size = sizeof(struct assisting),
    .on_call = on_call,
    .on_speech = on_speech,
    .on_timer = on_timer,
};
