/* A station's one transmitter: calls and speech wait their turn in a queue. */
#include "call/band.h"
#include "call/complete.h"
#include "dscsim/engine/station.h"

#include "call/encode.h"
#include "call/validate.h"
#include "dscsim/engine/timers.h"
#include "link/frame.h"

#include <math.h>
#include <string.h>

struct dsc_call station_compose(const struct station *station, enum dsc_type type)
{
    struct dsc_call call = { .type = type, .band = station->settings->band };
    call.from = station->identity;
    if (!dsc_type_is_distress(type) && type != DSC_TYPE_ALL_SHIPS && type != DSC_TYPE_AREA)
        call.to = dsc_mmsi(station->role.peer);
    return call;
}

/* By dead reckoning on a plane, which is close enough for the hours that a run lasts. */
static struct dsc_position position_at(const struct sim_settings *settings, int64_t t_ms)
{
    const struct dsc_position *start = &settings->position;
    if (!start->known || settings->speed_kn == 0 || t_ms == 0)
        return *start;
    const double radians = M_PI / 180;
    double run_deg = settings->speed_kn * (double)t_ms / HOUR_MS / 60;
    double lat_deg = start->lat_deg + run_deg * cos(settings->course_deg * radians);
    double lon_deg = start->lon_deg +
                     run_deg * sin(settings->course_deg * radians) / cos(start->lat_deg * radians);
    return dsc_position_at(fmax(-90, fmin(90, lat_deg)), remainder(lon_deg, 360));
}

void station_locate(const struct station *station, struct dsc_call *call)
{
    const struct sim_settings *settings = station->settings;
    call->position = position_at(settings, settings->fix_utc_ms ? 0 : station->now_ms);
    if (call->position.known)
        call->utc_minutes = dsc_utc_minutes(
            settings->fix_utc_ms ? settings->fix_utc_ms : settings->start_utc_ms + station->now_ms);
}

bool settings_allow(const struct sim_settings *settings, const struct dsc_call *call,
                    struct dsc_buffer *problem)
{
    struct dsc_problems problems = { 0 };
    bool is_allowed = dsc_validate(call, settings->edition, DSC_CLASS_ANY, &problems) &&
                      dsc_validate_frequency(call, settings->calling_hz / 1000.0, settings->edition,
                                             DSC_CLASS_ANY, &problems);
    return is_allowed || dsc_complain(problem, "%s", problems.at[0].text);
}

bool edition_allows(const struct sim_settings *settings, const struct dsc_call *call,
                    struct dsc_buffer *problem)
{
    if (settings->edition == DSC_EDITION_EITHER)
        return true;
    struct dsc_call whole = *call;
    dsc_call_complete(&whole);
    return settings_allow(settings, &whole, problem);
}

/* NULL when the queue is full, which only a flood of live calls can bring about. */
static struct transmission *enqueue(struct station *station, struct sending how)
{
    if (station->queued == STATION_QUEUE) {
        station_note(station, EVENT_GIVE_UP, "has too many answers waiting to send another",
                     how.clause);
        return NULL;
    }
    station_set_timer(station, how.timer, NEVER);
    struct transmission *transmission = &station->queue[station->queued++];
    *transmission = (struct transmission){ .how = how, .ready_ms = station->now_ms + how.delay_ms };
    transmission->signal.hz = how.hz;
    transmission->signal.continues_attempt = how.continues_attempt;
    transmission->signal.sender = station->index;
    return transmission;
}

static enum priority priority_of(const struct dsc_call *call)
{
    if (call->type == DSC_TYPE_TEST || call->type == DSC_TYPE_TEST_ACK)
        return PRIORITY_ROUTINE;
    switch (call->category) {
    case DSC_CATEGORY_DISTRESS:
        return call->type == DSC_TYPE_DISTRESS ? PRIORITY_ALERT : PRIORITY_DISTRESS;
    case DSC_CATEGORY_URGENCY:
        return PRIORITY_URGENCY;
    case DSC_CATEGORY_SAFETY:
        return PRIORITY_SAFETY;
    default:
        return PRIORITY_ROUTINE;
    }
}

/* M.541 recommends 3.6 exempts distress, urgency and safety calls, but not tests. An operator who
 * acknowledges one lets the channel clear all the same, or nobody would hear it. */
static enum channel_access access_of(const struct station *station, const struct dsc_call *call)
{
    if (follows_annex_4(station->settings))
        return priority_of(call) == PRIORITY_ALERT ? ACCESS_SOON : ACCESS_IN_TURN;
    bool is_answer = call->eos == DSC_EOS_BQ || call->type == DSC_TYPE_DISTRESS_ACK;
    return priority_of(call) == PRIORITY_ROUTINE || is_answer ? ACCESS_WHEN_FREE : ACCESS_AT_ONCE;
}

static int64_t airtime_ms(const struct station *station, const struct dsc_call *call,
                          const struct dsc_sequence *sequence)
{
    if (station->settings->worst && call->format == DSC_FORMAT_AUTOMATIC)
        return call->band == DSC_BAND_HF ? HF_TRANSIT_MS : VHF_TRANSIT_MS;
    double bits = (double)dsc_bit_count(sequence, dsc_call_dots(call));
    return (int64_t)ceil(bits * SECOND_MS / dsc_modem(call->band)->baud);
}

struct encoded_call station_encode(const struct station *station, const struct dsc_call *call)
{
    struct dsc_call whole = *call;
    dsc_call_complete(&whole);
    struct encoded_call encoded = { .band = whole.band,
                                    .type = whole.type,
                                    .to = whole.to,
                                    .access = access_of(station, &whole),
                                    .priority = priority_of(&whole) };
    if (dsc_encode(&whole, &encoded.sequence))
        encoded.length_ms = airtime_ms(station, &whole, &encoded.sequence);
    return encoded;
}

void station_send_encoded(struct station *station, const struct encoded_call *call,
                          struct sending how)
{
    how.length_ms = call->length_ms;
    struct transmission *queued = call->length_ms ? enqueue(station, how) : NULL;
    if (!queued)
        return;
    queued->signal.sequence = call->sequence;
    queued->signal.band = call->band;
    queued->type = call->type;
    queued->to = call->to;
    queued->priority = call->priority;
    /* A working channel is the station's own, and so is the frequency of an attempt under way. */
    bool is_own = (how.hz && !frequency_is_calling(how.hz)) ||
                  (how.continues_attempt && !station->settings->multi_frequency);
    queued->access = is_own ? ACCESS_AT_ONCE : call->access;
}

void station_send(struct station *station, const struct dsc_call *call, struct sending how)
{
    struct encoded_call encoded = station_encode(station, call);
    station_send_encoded(station, &encoded, how);
}

void station_say_about(struct station *station, enum speech speech, const struct dsc_call *about,
                       struct sending how)
{
    struct signal signal = { speech, .hz = how.hz, .sender = station->index };
    if (about && station->sink.take) {
        signal.sequence = station_encode(station, about).sequence;
        signal.band = about->band;
    }
    if (station->role.is_attended && about)
        station_report(station, (struct sim_event){ .kind = EVENT_PROMPT,
                                                    .clause = how.clause,
                                                    .hz = how.hz,
                                                    .signal = &signal });
    if (!how.length_ms)
        how.length_ms = speech_info(speech)->length_s * SECOND_MS;
    struct transmission *queued = station->symbols_only ? NULL : enqueue(station, how);
    if (!queued)
        return;
    queued->signal = signal;
    queued->access = how.defers ? ACCESS_WHEN_FREE : ACCESS_AT_ONCE;
}

void station_say(struct station *station, enum speech speech, struct sending how)
{
    station_say_about(station, speech, NULL, how);
}

bool station_will_send(const struct station *station, enum dsc_type type, struct dsc_identity to)
{
    for (size_t i = 0; i < station->queued; i++)
        if (station->queue[i].type == type && station->queue[i].to.mmsi == to.mmsi)
            return true;
    return false;
}

struct transmission *station_next_transmission(const struct station *station)
{
    struct transmission *next = NULL;
    for (size_t i = 0; i < station->queued; i++)
        if (!next || station->queue[i].ready_ms < next->ready_ms)
            next = &station->queue[i];
    return next;
}

void station_transmit(struct station *station, struct transmission *queued,
                      struct transmission *on_air)
{
    *on_air = *queued;
    station->queued--;
    size_t behind = station->queued - (size_t)(queued - station->queue);
    memmove(queued, queued + 1, behind * sizeof *queued);

    const struct sending *how = &on_air->how;
    station->sent_ms = station->now_ms;
    station->sent_end_ms = station->now_ms + how->length_ms;
    station_set_timer(station, how->timer, how->wait_ms + (how->from_end ? how->length_ms : 0));
}

void station_engage(struct station *station, int32_t hz, const char *clause)
{
    station_release(station, clause);
    station->carrier_hz = station->engaged_hz = hz;
    station->engaged_since_ms = station->now_ms;
    station_report(station, (struct sim_event){ .kind = EVENT_ENGAGE,
                                                .text = "starts the engaged signal",
                                                .clause = clause,
                                                .hz = hz });
}

void station_release(struct station *station, const char *clause)
{
    if (!station->engaged_hz)
        return;
    station_report(station, (struct sim_event){ .kind = EVENT_RELEASE,
                                                .text = "ends its signal",
                                                .clause = clause,
                                                .hz = station->engaged_hz });
    station->engaged_total_ms += station->now_ms - station->engaged_since_ms;
    station->carrier_hz = station->engaged_hz = 0;
}
