/* The coast station's side of a telephone call, where the two bands agree. It has one working
 * channel, and the subscriber's line stands in for an operator. */
#include "call/complete.h"
#include "dscsim/procedures/phone/phone.h"

#include "call/reply.h"

#include <string.h>

static bool channels_busy(const struct station *station)
{
    return station->now_ms < station->settings->busy_ms;
}

bool phone_coast_is_serving(const struct station *station, const struct dsc_call *call)
{
    const struct phone_coast *self = station->state;
    return station->phase != AT_REST && dsc_same_station(call->from, self->offer.to);
}

void phone_coast_abandon(struct station *station, const char *clause)
{
    struct phone_coast *self = station->state;
    station_cancel_all(station);
    station_release(station, clause);
    station_tune(station, 0, NULL);
    station->phase = AT_REST;
    self->ending = clause;
    if (self->subscriber_waits) {
        station_note(station, EVENT_BUSY_TONE, "gives the caller the busy tone", clause);
        station_set_timer(station, COAST_BUSY_TONE_OVER, BUSY_TONE_MS);
    }
    self->subscriber_waits = false;
}

bool phone_coast_take_subscriber(struct station *station)
{
    struct phone_coast *self = station->state;
    const struct sim_settings *settings = station->settings;
    station_note(station, EVENT_OPERATOR, "a subscriber asks for the ship",
                 phone_clause(station, "M.689 3.1.1", "Rep.1161 3"));
    self->subscriber_waits = true;
    if (channels_busy(station)) {
        phone_coast_abandon(station, phone_clause(station, "M.689 3.1.3", "Rep.1161 3"));
        return false;
    }
    self->offer = station_compose(station, DSC_TYPE_PHONE);
    memcpy(self->offer.number, settings->number, sizeof self->offer.number);
    if (settings->band == DSC_BAND_VHF)
        self->offer.tc1 = settings->simplex ? DSC_TC1_FM : DSC_TC1_DUPLEX;
    working_channel_offer(settings, 0, &self->offer);
    dsc_call_complete(&self->offer);
    station->phase = COAST_CALLING;
    return true;
}

void phone_coast_call_ship(struct station *station, struct sending how)
{
    struct phone_coast *self = station->state;
    self->calls++;
    how.hz = frequency_of_call(station->settings, &self->offer);
    how.timer = COAST_UNANSWERED;
    station_send(station, &self->offer, how);
}

static void refuse(struct station *station, const struct dsc_call *call, enum dsc_tc2 reason)
{
    bool queues = reason == DSC_TC2_QUEUE && station->phase == COAST_QUEUED;
    bool no_channel = reason == DSC_TC2_BUSY || reason == DSC_TC2_QUEUE;
    const char *clause = no_channel ? phone_clause(station, "M.689 2.2.3", "Rep.1161 2.2.2.1")
                                    : phone_clause(station, "M.689 2.2.4", "Rep.1161 2.2.2.3");
    struct dsc_call ack;
    dsc_reply(call, &ack);
    dsc_reply_unable(&ack, reason);
    station_send(station, &ack,
                 (struct sending){ .hz = frequency_of_answer(call, station->reception->signal->hz),
                                   .delay_ms = phone_ack_ms(station),
                                   .clause = clause,
                                   .timer = queues ? COAST_QUEUE_PROMISED : NO_TIMER });
}

bool phone_coast_take_request(struct station *station, const struct dsc_call *call)
{
    struct phone_coast *self = station->state;
    const struct sim_settings *settings = station->settings;
    station_accept(station, phone_clause(station, "M.689 2.2.1", "Rep.1161 2.2.1.1"));
    if (station->phase != AT_REST && !phone_coast_is_serving(station, call)) {
        refuse(station, call, DSC_TC2_BUSY);
        return false;
    }
    if (station->phase >= COAST_DIALLED) /* the ship has left its earlier call */
        phone_coast_abandon(station, phone_clause(station, "M.689 2.4.3", "Rep.1161 2.5.6"));
    if (settings->reply == REPLY_UNABLE && !station->role.initiates) {
        refuse(station, call, (enum dsc_tc2)settings->reason);
        return false;
    }

    dsc_reply(call, &self->offer);
    self->choice = settings->reply == REPLY_OTHER ? 1 : 0;
    self->offered_alternative = false;
    working_channel_offer(settings, self->choice, &self->offer);
    self->duration_s.known = false;
    if (!channels_busy(station))
        return true;
    if (settings->queue)
        station->phase = COAST_QUEUED;
    refuse(station, call, settings->queue ? DSC_TC2_QUEUE : DSC_TC2_BUSY);
    return false;
}

static void say_to_ship(struct station *station, enum speech speech, const char *clause)
{
    station_say(station, speech, (struct sending){ .hz = station->engaged_hz, .clause = clause });
}

void phone_coast_dial(struct station *station, const char *clause)
{
    station->phase = COAST_DIALLED;
    station_note(station, EVENT_DIAL, "dials the subscriber", clause);
    station_set_timer(station, COAST_NO_ANSWER, NO_ANSWER_MS);
    station_set_timer(station, COAST_ANSWERED,
                      station->settings->line_busy ? LINE_BUSY_MS : phone_ring_ms(station));
}

void phone_coast_connect(struct station *station, const char *text, const char *clause)
{
    struct phone_coast *self = station->state;
    station_cancel(station, COAST_NO_ANSWER);
    station->phase = COAST_TALKING;
    self->subscriber_waits = false;
    self->answered_ms = station->now_ms;
    station_note(station, EVENT_CONNECT, text, clause);
    station_set_timer(station, COAST_HANG_UP, phone_talk_ms(station, PARTY_COAST));
    say_to_ship(station, SPEECH_HELLO, clause);
}

/* On VHF the ship's user hears the busy tone and drops the carrier, which clears the call. */
static void line_responds(struct station *station)
{
    const char *clause = phone_clause(station, "M.689 2.4.2", "Rep.1161 2.4.2");
    if (!station->settings->line_busy) {
        phone_coast_connect(station, "the subscriber answers; charging starts",
                            phone_clause(station, "M.689 2.4.1", "Rep.1161 2.4.1"));
        return;
    }
    station_note(station, EVENT_BUSY_TONE, "the subscriber's line is busy", clause);
    if (station->settings->band == DSC_BAND_HF)
        phone_coast_clear(station);
    else
        say_to_ship(station, SPEECH_BUSY_TONE, clause);
}

static void send_end(struct station *station, dsc_symbol eos, int64_t delay_ms, const char *clause)
{
    struct phone_coast *self = station->state;
    if (station->phase == COAST_TALKING)
        self->duration_s =
            dsc_quantity((int32_t)((station->now_ms - self->answered_ms) / SECOND_MS));
    station_cancel_all(station);
    station->phase = COAST_CLEARING;
    self->ending = clause;

    struct dsc_call end = station_compose(station, DSC_TYPE_PHONE_END_ACK);
    end.to = self->offer.to;
    end.eos = eos;
    end.duration_s = self->duration_s;
    memcpy(end.number, self->offer.number, sizeof end.number);
    station_send(station, &end,
                 (struct sending){ .hz = working_channel_hz(&self->offer, station->identity),
                                   .delay_ms = delay_ms,
                                   .clause = clause,
                                   .timer = COAST_RELEASE,
                                   .from_end = true });
    if (station->settings->band == DSC_BAND_VHF)
        station_set_timer(station, COAST_CLEARED, SECOND_END_MS);
}

void phone_coast_clear(struct station *station)
{
    send_end(station, DSC_EOS_END, 0, phone_clause(station, "M.689 2.5.5", "Rep.1161 2.5.4"));
}

void phone_coast_on_call(struct station *station, const struct dsc_call *call)
{
    if (call->type != DSC_TYPE_PHONE_END || !phone_coast_is_serving(station, call) ||
        !station->listening_hz)
        return;
    const char *clause =
        phone_clause(station, station->phase == COAST_CLEARING ? "M.689 2.5.3" : "M.689 2.5.2",
                     "Rep.1161 2.5.2");
    station_accept(station, clause);
    send_end(station, DSC_EOS_BQ, station_reaction_ms(station, END_ACK_MS), clause);
}

void phone_coast_on_timer(struct station *station, int timer)
{
    const struct phone_coast *self = station->state;
    switch (timer) {
    case COAST_ANSWERED:
        line_responds(station);
        break;
    case COAST_NO_ANSWER:
        station_note(station, EVENT_TIMEOUT, "has no answer in 1 min",
                     phone_clause(station, "M.689 2.4.2", "Rep.1161 2.4.2"));
        phone_coast_clear(station);
        break;
    case COAST_HANG_UP:
        station_note(station, EVENT_HANG_UP, "the subscriber hangs up",
                     phone_clause(station, "M.689 2.5.5", "Rep.1161 2.5.4"));
        phone_coast_clear(station);
        break;
    case COAST_RELEASE:
        station_release(station, self->ending);
        if (!station_timer_runs(station, COAST_CLEARED))
            phone_coast_abandon(station, self->ending);
        break;
    case COAST_CLEARED:
        phone_coast_abandon(station, self->ending);
        break;
    default:
        station_note(station, EVENT_DONE, "clears the caller's line", self->ending);
    }
}

bool phone_coast_hang_up(struct station *station, const struct order *order,
                         struct dsc_buffer *problem)
{
    (void)order, (void)problem;
    if (station->phase == COAST_DIALLED || station->phase == COAST_TALKING)
        phone_coast_clear(station);
    else
        phone_coast_abandon(station, station->role.procedure->clause);
    return true;
}
