/* A station whose operator acknowledges distress calls: a coast station (M.541 Annex 1, 3.3, and
 * Annex 4, 1), or the ship that a man-overboard device calls (Annex 5, 4). */
#include "dscsim/procedures/distress/traffic.h"

#include "call/reply.h"

enum { ALARMED = 1 };
enum { ACKNOWLEDGE = 1, ACKNOWLEDGED, RELAY, RELAYED };

/* In which the casualty gives its message, and has it acknowledged. */
enum { RELAY_AFTER_MS = MINUTE_MS };

struct rescuer {
    struct dsc_call latest;
    struct frequency_list heard_on;
    bool has_relayed, has_answered, in_control, is_cancelled;
};

static int64_t operator_delay_ms(const struct station *station)
{
    const struct sim_settings *settings = station->settings;
    if (!is_coast_station(station->identity))
        return settings->recover_ms;
    if (settings->delay_ms != USUAL)
        return settings->delay_ms;
    if (settings->band == DSC_BAND_VHF)
        return OPERATOR_MS;
    return station_random_ms(station, HF_DISTRESS_ACK_MIN_MS, HF_DISTRESS_ACK_MAX_MS);
}

static void raise_alarm(struct station *station, const struct dsc_call *call)
{
    struct rescuer *self = station->state;
    int32_t hz = station->reception->signal->hz;
    bool is_coast = is_coast_station(station->identity);
    station_accept(station, call->type == DSC_TYPE_DISTRESS ? "M.541 A4 1.1"
                            : is_coast                      ? "M.541 A4 1.4"
                                                            : "M.541 A5 1");
    self->latest = *call;
    self->is_cancelled = false;

    int64_t delay_ms = station->phase == AT_REST ? operator_delay_ms(station) : NEVER;
    if (delay_ms < NEVER) {
        station->phase = ALARMED;
        self->heard_on.count = 0;
        station_set_timer(station, ACKNOWLEDGE, delay_ms);
        station_tune(station, dsc_voice_frequency_hz(hz),
                     is_coast ? "M.541 A1 3.3.1" : "M.541 A1 3.3.4");
    }
    frequency_list_add(&self->heard_on, hz);
}

static struct distress distress_of(const struct rescuer *self)
{
    return (struct distress){ self->latest, .hz = self->heard_on.hz[0] };
}

/* A cancellation, by DSC or by voice, ends the distress and its traffic. */
static void stand_down(struct station *station)
{
    struct rescuer *self = station->state;
    if (self->is_cancelled || (station->phase != ALARMED && !traffic_follows(station)))
        return;
    struct distress distress = distress_of(self);
    self->is_cancelled = true;
    station->phase = AT_REST;
    station_note(station, EVENT_DONE, "stands down", "M.541 A3 1.7.1");
    traffic_end(station, &distress);
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    const struct rescuer *self = station->state;
    if (call->type == DSC_TYPE_DISTRESS && !is_coast_station(station->identity)) {
        station_accept(station, "M.541 A3 1.2"); /* it leaves the answer to a coast station */
    } else if (call->type == DSC_TYPE_DISTRESS || call->type == DSC_TYPE_DISTRESS_RELAY) {
        raise_alarm(station, call);
    } else if (call->type == DSC_TYPE_DISTRESS_CANCEL) {
        station_accept(station, "M.541 A3 1.7.1");
        station_succeed(station);
        if (dsc_same_station(call->from, dsc_call_casualty(&self->latest)))
            stand_down(station);
    }
}

/* On every frequency that brought the call (Annex 4, 6.1.1). */
static void acknowledge(struct station *station)
{
    const struct rescuer *self = station->state;
    const char *clause = self->latest.type == DSC_TYPE_DISTRESS ? "M.541 A1 3.3.2"
                         : is_coast_station(station->identity)  ? "M.541 A1 3.4.3"
                                                                : "M.541 A5 4";
    struct dsc_call ack;
    dsc_reply(&self->latest, &ack);
    ack.from = station->identity;
    station_note(station, EVENT_OPERATOR, "acknowledges by hand", "M.541 A1 3.3");
    for (size_t i = 0; i < self->heard_on.count; i++)
        station_send(
            station, &ack,
            (struct sending){ .hz = self->heard_on.hz[i],
                              .clause = clause,
                              .timer = i + 1 == self->heard_on.count ? ACKNOWLEDGED : NO_TIMER,
                              .from_end = true });
}

static void on_speech(struct station *station, enum speech speech)
{
    struct rescuer *self = station->state;
    struct distress distress = distress_of(self);
    if (traffic_follows(station) && speech == SPEECH_CANCELLATION)
        stand_down(station);
    if (!traffic_follows(station) || self->in_control || self->is_cancelled)
        return;
    if (!self->has_answered && (speech == SPEECH_MAYDAY || speech == SPEECH_MAYDAY_RELAY)) {
        self->has_answered = true;
        traffic_say(station, SPEECH_HELP_COMING, &distress,
                    (struct sending){ .delay_ms = OPERATOR_MS, .clause = "RR 32.23" });
    }
    self->in_control = station->role.relays ? self->has_relayed && speech == SPEECH_HELP_COMING
                                            : self->has_answered;
    if (self->in_control)
        traffic_control(station, &distress);
}

/* The call, and then the message (Annex 4, 1.3). */
static void relay(struct station *station, int timer)
{
    struct rescuer *self = station->state;
    struct distress relay = { traffic_relay_of(station, &self->latest),
                              .hz = self->heard_on.hz[0] };
    self->has_relayed = true;
    if (timer == RELAYED) {
        traffic_say(station, SPEECH_MAYDAY_RELAY, &relay,
                    (struct sending){ .delay_ms = OPERATOR_MS, .clause = "M.541 A4 1.3" });
        return;
    }
    station_note(station, EVENT_OPERATOR, "finds that more help is needed", "M.541 A4 1.3");
    station_send(
        station, &relay.call,
        (struct sending){
            .hz = relay.hz, .clause = "M.541 A4 1.3", .timer = RELAYED, .from_end = true });
}

static void on_timer(struct station *station, int timer)
{
    struct rescuer *self = station->state;
    if (timer == ACKNOWLEDGE) {
        acknowledge(station);
    } else if (timer == ACKNOWLEDGED) {
        station->phase = AT_REST;
        if (station->role.relays && !self->has_relayed)
            station_set_timer(station, RELAY, RELAY_AFTER_MS);
    } else {
        relay(station, timer);
    }
}

const struct procedure RESCUER_PROCEDURE = {
    .clause = "M.541 A1 3.3",
    .state_size = sizeof(struct rescuer),
    .on_call = on_call,
    .on_speech = on_speech,
    .on_timer = on_timer,
};
