/* The ship's side of a telephone call, where the two bands agree. */
#include "call/complete.h"
#include "dscsim/procedures/phone/phone.h"

#include "call/reply.h"

#include <stdio.h>

static bool on_hf(const struct station *station)
{
    return station->settings->band == DSC_BAND_HF;
}

/* Both timing tables count the wait from the start of the call. */
static void send_request(struct station *station, const char *clause)
{
    struct phone_ship *self = station->state;
    self->calls++;
    station->phase = SHIP_CALLING;
    station_send(station, &self->request,
                 (struct sending){ .hz = frequency_of_call(station->settings, &self->request),
                                   .clause = clause,
                                   .timer = SHIP_UNANSWERED,
                                   .wait_ms = on_hf(station) ? HF_ACK_WAIT_MS : VHF_ACK_WAIT_MS });
}

void phone_ship_call(struct station *station, const char *number)
{
    struct phone_ship *self = station->state;
    struct dsc_call request = station_compose(station, DSC_TYPE_PHONE);
    snprintf(request.number, sizeof request.number, "%s", number);
    if (on_hf(station) && station->settings->proposes_channel) {
        working_channel_offer(station->settings, 0, &request);
    } else if (on_hf(station)) {
        request.position = station->settings->position; /* Rep.1161 2.1.1, note 2 */
        request.position.fine = false;
    } else {
        request.tc1 = station->settings->simplex ? DSC_TC1_FM : DSC_TC1_DUPLEX;
    }
    dsc_call_complete(&request);

    station_cancel_all(station);
    self->request = request;
    self->calls = 0;
    send_request(station, phone_clause(station, "M.689 2.1.2", "Rep.1161 2.1.2"));
}

void phone_ship_start(struct station *station)
{
    if (station->role.initiates)
        phone_ship_call(station, station->settings->number);
}

void phone_ship_failed(struct station *station, int64_t pause_ms, const char *clause)
{
    struct phone_ship *self = station->state;
    station_cancel_all(station);
    if (station->role.initiates && ++self->attempts < station->settings->tries) {
        station->phase = SHIP_PAUSING;
        station_note(station, EVENT_WAIT, "will try again", clause);
        station_set_timer(station, SHIP_NEXT_ATTEMPT, pause_ms);
    } else {
        station->phase = AT_REST;
        station_note(station, EVENT_GIVE_UP, "gives up", clause);
    }
}

static void unanswered(struct station *station)
{
    const struct phone_ship *self = station->state;
    const char *clause = phone_clause(station, "M.689 2.1.3", "Rep.1161 2.1.3");
    station_note(station, EVENT_TIMEOUT, "has no acknowledgement", clause);
    if (self->calls < CALLS_IN_ATTEMPT)
        send_request(station, clause);
    else
        phone_ship_failed(station, ATTEMPT_PAUSE_MS,
                          phone_clause(station, clause, "M.541 A2 2.3.4"));
}

void phone_ship_assign(struct station *station, const struct dsc_call *call)
{
    struct phone_ship *self = station->state;
    self->send_hz = working_channel_hz(call, station->identity);
    self->listen_hz = working_channel_hz(call, call->from);
    self->channel = call->rx;
}

void phone_ship_name_channel(const struct station *station, struct dsc_call *call)
{
    const struct phone_ship *self = station->state;
    if (station->settings->edition != DSC_EDITION_EITHER && !on_hf(station))
        call->rx = self->channel;
}

bool phone_ship_refuses(struct station *station, const struct dsc_call *call)
{
    struct dsc_call ack;
    if (station->settings->reply != REPLY_UNABLE || !dsc_reply(call, &ack))
        return false;
    dsc_reply_unable(&ack, (enum dsc_tc2)station->settings->reason);
    station_send(station, &ack,
                 (struct sending){ .hz = frequency_of_answer(call, station->reception->signal->hz),
                                   .delay_ms = phone_ack_ms(station),
                                   .clause = phone_clause(station, "M.689 3.2.3", "Rep.1161 3") });
    return true;
}

void phone_ship_talk(struct station *station)
{
    struct phone_ship *self = station->state;
    self->talking = true;
    station_set_timer(station, SHIP_HANG_UP, phone_talk_ms(station, PARTY_SHIP));
}

void phone_ship_leave(struct station *station, const char *text, const char *clause)
{
    struct phone_ship *self = station->state;
    self->talking = false;
    station_cancel_all(station);
    station_tune(station, 0, NULL);
    station->carrier_hz = 0;
    station->phase = AT_REST;
    station_note(station, EVENT_DONE, text, clause);
}

static void send_end(struct station *station, const char *clause)
{
    struct phone_ship *self = station->state;
    struct dsc_call end = self->request;
    end.type = DSC_TYPE_PHONE_END;
    end.tc1 = DSC_TC1_END_OF_CALL;
    end.tc2 = DSC_NO_INFORMATION;
    end.eos = DSC_EOS_RQ;
    phone_ship_name_channel(station, &end);
    int64_t wait_ms = on_hf(station) ? HF_END_WAIT_MS : VHF_END_WAIT_MS;
    if (++self->ends == CALLS_IN_ATTEMPT && on_hf(station))
        wait_ms = 0; /* Rep.1161 2.5.3 awaits no answer to the repeat */
    station_send(station, &end,
                 (struct sending){ .hz = self->send_hz,
                                   .clause = clause,
                                   .timer = SHIP_END_UNANSWERED,
                                   .wait_ms = wait_ms,
                                   .from_end = true });
}

void phone_ship_clear(struct station *station, const char *clause)
{
    struct phone_ship *self = station->state;
    station_cancel_all(station);
    station->phase = SHIP_CLEARING;
    station->carrier_hz = on_hf(station) ? 0 : self->send_hz;
    self->ends = 0;
    send_end(station, clause);
}

static void end_unanswered(struct station *station)
{
    const struct phone_ship *self = station->state;
    const char *clause = phone_clause(station, "M.689 2.5.4", "Rep.1161 2.5.3");
    if (self->ends == CALLS_IN_ATTEMPT) {
        phone_ship_leave(station, "takes the call as ended", clause);
        return;
    }
    station_note(station, EVENT_TIMEOUT, "has no acknowledgement", clause);
    send_end(station, clause);
}

void phone_ship_on_call(struct station *station, const struct dsc_call *call)
{
    const struct phone_ship *self = station->state;
    if (call->type != DSC_TYPE_PHONE_END_ACK || station->phase < SHIP_MOVING ||
        !dsc_same_station(call->from, self->request.to))
        return;
    const char *clause = call->eos == DSC_EOS_BQ
                             ? phone_clause(station, "M.689 2.5.4", "Rep.1161 2.5.3")
                             : phone_clause(station, "M.689 2.5.5", "Rep.1161 2.5.4");
    station_accept(station, clause);
    phone_ship_leave(station, "leaves the working channel", clause);
}

void phone_ship_on_speech(struct station *station, enum speech speech)
{
    if (station->phase != SHIP_WORKING)
        return;
    if (speech == SPEECH_HELLO)
        phone_ship_talk(station);
    else if (speech == SPEECH_BUSY_TONE)
        phone_ship_leave(station, "stops transmitting", "M.689 2.4.2");
}

void phone_ship_on_timer(struct station *station, int timer)
{
    const struct phone_ship *self = station->state;
    const char *clearing = phone_clause(station, "M.689 2.5.1", "Rep.1161 2.5.1");
    switch (timer) {
    case SHIP_UNANSWERED:
        unanswered(station);
        break;
    case SHIP_NEXT_ATTEMPT:
        phone_ship_call(station, self->request.number);
        break;
    case SHIP_HANG_UP:
        station_note(station, EVENT_HANG_UP, "the user hangs up", clearing);
        phone_ship_clear(station, clearing);
        break;
    default:
        end_unanswered(station);
    }
}

bool phone_ship_hang_up(struct station *station, const struct order *order,
                        struct dsc_buffer *problem)
{
    (void)order, (void)problem;
    if (station->phase == SHIP_WORKING)
        phone_ship_on_timer(station, SHIP_HANG_UP);
    else
        phone_ship_leave(station, "drops the call", station->role.procedure->clause);
    return true;
}
