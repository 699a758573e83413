/* A call that nobody acknowledges: an urgency or safety message for all ships or for an area (M.541
 * Annexes 3 and 4, 2 and 3), a call to a group, or whatever else an operator sends once. */
#include "dscsim/procedures/procedures.h"

enum { ANNOUNCED = 1 };

static bool is_urgent(const struct dsc_call *call)
{
    return call->category == DSC_CATEGORY_URGENCY;
}

static bool announces(const struct dsc_call *call)
{
    return !call_is_routine(call) && call->rx.kind;
}

static const char *sending_clause(const struct station *station, const struct dsc_call *call)
{
    if (!announces(call))
        return "M.541 A2 2";
    if (is_coast_station(station->identity))
        return is_urgent(call) ? "M.541 A4 2.1" : "M.541 A4 3.1";
    return is_urgent(call) ? "M.541 A3 2.1" : "M.541 A3 3.1";
}

void announcement_speak(struct station *station, const struct dsc_call *call)
{
    station_say_about(station, is_urgent(call) ? SPEECH_PAN_PAN : SPEECH_SECURITE, call,
                      (struct sending){ .hz = working_channel_hz(call, station->identity),
                                        .delay_ms = OPERATOR_MS,
                                        .clause = sending_clause(station, call) });
}

static struct dsc_call compose(const struct station *station)
{
    const struct sim_settings *settings = station->settings;
    bool hf = settings->band == DSC_BAND_HF;
    struct dsc_call call = station_compose(station, hf ? DSC_TYPE_AREA : DSC_TYPE_ALL_SHIPS);
    call.category = settings->category;
    if (hf)
        call.area = dsc_area_around(&settings->position, DSC_AREA_DEFAULT_RANGE_NM);
    working_channel_offer(settings, 0, &call);
    return call;
}

static void start(struct station *station)
{
    const struct sim_settings *settings = station->settings;
    struct dsc_call *call = station->state;
    if (!station->role.initiates)
        return;

    *call = station->role.opening ? *station->role.opening : compose(station);
    station_send(station, call,
                 (struct sending){ .hz = frequency_of_call(settings, call),
                                   .clause = sending_clause(station, call),
                                   .timer = announces(call) && call->eos != DSC_EOS_BQ ? ANNOUNCED
                                                                                       : NO_TIMER,
                                   .from_end = true });
}

static void on_timer(struct station *station, int timer)
{
    if (timer == ANNOUNCED)
        announcement_speak(station, station->state);
}

bool is_announcement(const struct dsc_call *call)
{
    return call->type == DSC_TYPE_ALL_SHIPS || call->type == DSC_TYPE_AREA ||
           call->type == DSC_TYPE_GROUP ||
           (call->type == DSC_TYPE_INDIVIDUAL && call->eos == DSC_EOS_END);
}

/* It is not acknowledged. */
static void on_call(struct station *station, const struct dsc_call *call)
{
    if (!is_announcement(call))
        return;
    const char *clause = call_is_routine(call)                 ? "M.541 A2 2.2.1"
                         : is_coast_station(station->identity) ? "M.541 A1 4.1"
                         : is_urgent(call)                     ? "M.541 A3 2.2"
                                                               : "M.541 A3 3.2";
    station_accept(station, clause);
    station_tune(station, working_channel_hz(call, call->from), clause);
    station_succeed(station);
}

const struct procedure ANNOUNCEMENT_PROCEDURE = {
    .clause = "M.541 A1 4",
    .state_size = sizeof(struct dsc_call),
    .takes_unchecked = true,
    .start = start,
    .on_call = on_call,
    .on_timer = on_timer,
};
