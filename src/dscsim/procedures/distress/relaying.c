/* A relay that an operator has decided on, such as for a vessel that cannot call: M.541 Annex 3,
 * 1.4.1, and Annex 4, 1.3. */
#include "dscsim/procedures/distress/traffic.h"

enum { RELAYING = 1 };
enum { UNANSWERED = 1, SENT };

static struct dsc_call relay_for_ship(const struct station *station)
{
    struct dsc_call seen = traffic_casualty_of(station->settings);
    station_locate(station, &seen);
    station_note(station, EVENT_OPERATOR, "sees a vessel in distress that cannot call",
                 "M.541 A3 1.4.1");
    return traffic_relay_of(station, &seen);
}

/* Only a ship's relay to one station awaits a call in answer (Annex 1, 3.4.3). */
static bool awaits_answer(const struct station *station, const struct dsc_call *relay)
{
    return relay->eos == DSC_EOS_RQ && !is_coast_station(station->identity);
}

static void start(struct station *station)
{
    struct distress *relay = station->state;
    const struct role *role = &station->role;
    relay->call = role->opening ? *role->opening : relay_for_ship(station);
    relay->hz = station->settings->frequencies.hz[0];
    station->phase = RELAYING;
    station_tune(station, dsc_voice_frequency_hz(relay->hz), NULL);
    if (awaits_answer(station, &relay->call))
        traffic_send_relay(station, relay, role->opening_delay_ms, UNANSWERED);
    else
        station_send(station, &relay->call,
                     (struct sending){ .hz = relay->hz,
                                       .delay_ms = role->opening_delay_ms,
                                       .clause = is_coast_station(station->identity)
                                                     ? "M.541 A4 1.3"
                                                     : "M.541 A3 1.4.1",
                                       .timer = SENT,
                                       .from_end = true });
}

static void stop(struct station *station)
{
    station_cancel_all(station);
    station->phase = AT_REST;
}

static void give_message(struct station *station)
{
    stop(station);
    station_succeed(station);
    traffic_say(station, SPEECH_MAYDAY_RELAY, station->state,
                (struct sending){ .delay_ms = OPERATOR_MS, .clause = "M.541 A3 1.4.1" });
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    const struct distress *relay = station->state;
    bool is_needless = call->type == DSC_TYPE_DISTRESS_CANCEL ||
                       (call->type == DSC_TYPE_DISTRESS_ACK && is_coast_station(call->from) &&
                        !is_coast_station(station->identity) && call->nature == relay->call.nature);
    if (station->phase != RELAYING)
        return;
    if (traffic_answers_relay(call, &relay->call)) {
        station_accept(station, "M.541 A1 3.4.3");
        give_message(station);
    } else if (is_needless && dsc_same_station(call->casualty, relay->call.casualty)) {
        station_accept(station, "M.541 A3 6.1.4");
        stop(station);
        station_note(station, EVENT_DONE, "has no more need to relay", "M.541 A3 6.1.4");
    }
}

static void on_timer(struct station *station, int timer)
{
    if (timer == SENT) {
        give_message(station);
        return;
    }
    station_note(station, EVENT_TIMEOUT, "has no acknowledgement of the relay", "M.541 A1 3.4.1");
    traffic_send_relay(station, station->state, 0, timer);
}

const struct procedure RELAYING_PROCEDURE = {
    .clause = "M.541 A3 1.4.1",
    .state_size = sizeof(struct distress),
    .start = start,
    .on_call = on_call,
    .on_timer = on_timer,
};
