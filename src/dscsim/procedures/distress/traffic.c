#include "dscsim/procedures/distress/traffic.h"

#include "call/complete.h"
#include "call/reply.h"

/* Long enough for the ships that can help to have acknowledged. */
enum { SILENCE_AFTER_MS = MINUTE_MS };

void traffic_say(struct station *station, enum speech speech, const struct distress *distress,
                 struct sending how)
{
    how.hz = dsc_voice_frequency_hz(distress->hz);
    how.defers = true;
    station_say_about(station, speech, &distress->call, how);
}

void traffic_control(struct station *station, const struct distress *distress)
{
    traffic_say(station, SPEECH_SILENCE, distress,
                (struct sending){ .delay_ms = SILENCE_AFTER_MS, .clause = "Göteborg 29" });
    traffic_say(station, SPEECH_SILENCE_ENDS, distress,
                (struct sending){ .delay_ms = SILENCE_AFTER_MS + station->settings->silence_ms,
                                  .clause = "Göteborg 30" });
}

static bool will_say(const struct station *station, enum speech speech)
{
    for (size_t i = 0; i < station->queued; i++)
        if (station->queue[i].signal.speech == speech)
            return true;
    return false;
}

void traffic_end(struct station *station, const struct distress *distress)
{
    bool is_silent = will_say(station, SPEECH_SILENCE_ENDS) && !will_say(station, SPEECH_SILENCE);
    station_cancel_all(station);
    if (is_silent)
        traffic_say(station, SPEECH_SILENCE_ENDS, distress,
                    (struct sending){ .delay_ms = OPERATOR_MS, .clause = "Göteborg 30" });
}

struct dsc_call traffic_casualty_of(const struct sim_settings *settings)
{
    struct dsc_call seen = { .type = DSC_TYPE_DISTRESS_RELAY,
                             .band = settings->band,
                             .nature = settings->nature };
    if (!settings->unidentified)
        seen.casualty = dsc_mmsi(settings->ship);
    return seen;
}

struct dsc_call traffic_relay_of(const struct station *station, const struct dsc_call *about)
{
    struct dsc_call relay = dsc_distress_follow_up(about, DSC_TYPE_DISTRESS_RELAY);
    relay.from = station->identity;
    if (!is_coast_station(station->identity))
        relay.to = dsc_mmsi(station->role.peer);
    else if (relay.band == DSC_BAND_HF)
        relay.area = dsc_area_around(&relay.position, DSC_AREA_DEFAULT_RANGE_NM);
    dsc_call_complete(&relay);
    return relay;
}

void traffic_send_relay(struct station *station, const struct distress *relay, int64_t delay_ms,
                        int timer)
{
    int64_t wait_ms = station_random_ms(station, ALERT_REPEAT_MIN_MS, ALERT_REPEAT_MAX_MS);
    station_send(station, &relay->call,
                 (struct sending){ .hz = relay->hz,
                                   .delay_ms = delay_ms,
                                   .clause = "M.541 A1 3.4.1",
                                   .timer = timer,
                                   .wait_ms = wait_ms });
}

bool traffic_answers_relay(const struct dsc_call *call, const struct dsc_call *relay)
{
    return call->type == DSC_TYPE_DISTRESS_RELAY_ACK && dsc_same_station(call->to, relay->from) &&
           dsc_same_event(call, relay);
}
