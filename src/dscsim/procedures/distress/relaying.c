/* A relay that an operator has decided on, such as for a vessel that cannot call: M.541 Annex 3,
 * 1.4.1, and Annex 4, 1.3. */
#include "dscsim/procedures/distress/traffic.h"

enum { RELAYING = 1 };
enum { UNANSWERED = 1 };

static struct dsc_call relay_for_ship(const struct station *station)
{
    const struct sim_settings *settings = station->settings;
    struct dsc_call seen = { .type = DSC_TYPE_DISTRESS_RELAY,
                             .band = settings->band,
                             .nature = settings->nature };
    if (!settings->unidentified)
        seen.casualty = dsc_mmsi(settings->ship);
    station_locate(station, &seen);
    return traffic_relay_of(station, &seen);
}

static void start(struct station *station)
{
    struct distress *relay = station->state;
    *relay = (struct distress){ relay_for_ship(station), station->settings->frequencies.hz[0] };
    station_note(station, EVENT_OPERATOR, "sees a vessel in distress that cannot call",
                 "M.541 A3 1.4.1");
    station->phase = RELAYING;
    traffic_send_relay(station, relay, 0, UNANSWERED);
    station_tune(station, dsc_voice_frequency_hz(relay->hz), NULL);
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    const struct distress *relay = station->state;
    if (station->phase != RELAYING || !traffic_answers_relay(call, &relay->call))
        return;
    station_accept(station, "M.541 A1 3.4.3");
    station_cancel(station, UNANSWERED);
    station->phase = AT_REST;
    station_succeed(station);
    traffic_say(station, SPEECH_MAYDAY_RELAY, relay,
                (struct sending){ .delay_ms = OPERATOR_MS, .clause = "M.541 A3 1.4.1" });
}

static void on_timer(struct station *station, int timer)
{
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
