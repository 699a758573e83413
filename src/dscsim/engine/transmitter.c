/* A station's one transmitter: calls and speech wait their turn in a queue. */
#include "call/band.h"
#include "call/complete.h"
#include "dscsim/engine/station.h"

#include "call/encode.h"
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

void station_locate(const struct station *station, struct dsc_call *call)
{
    call->position = station->settings->position;
    if (call->position.known)
        call->utc_minutes = dsc_utc_minutes(station->settings->start_utc_ms + station->now_ms);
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
    transmission->signal.sender = station->index;
    return transmission;
}

/* M.541 recommends 3.6 exempts distress, urgency and safety calls, but not tests. An operator who
 * acknowledges one lets the channel clear all the same, or nobody would hear it. */
static bool has_priority(const struct dsc_call *call)
{
    return call->category != DSC_CATEGORY_ROUTINE && call->type != DSC_TYPE_TEST &&
           call->eos != DSC_EOS_BQ && call->type != DSC_TYPE_DISTRESS_ACK;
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
    struct encoded_call encoded = {
        .band = whole.band, .type = whole.type, .to = whole.to, .has_priority = has_priority(&whole)
    };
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
    queued->defers = !call->has_priority && frequency_is_calling(how.hz);
}

void station_send(struct station *station, const struct dsc_call *call, struct sending how)
{
    struct encoded_call encoded = station_encode(station, call);
    station_send_encoded(station, &encoded, how);
}

void station_say(struct station *station, enum speech speech, struct sending how)
{
    if (!how.length_ms)
        how.length_ms = speech_info(speech)->length_s * SECOND_MS;
    struct transmission *queued = station->symbols_only ? NULL : enqueue(station, how);
    if (!queued)
        return;
    queued->signal.speech = speech;
    queued->defers = how.defers;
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
