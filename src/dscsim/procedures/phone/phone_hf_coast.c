/* A coast station's telephone calls on MF/HF, in both directions: Report 1161, Annex I. */
#include "dscsim/procedures/phone/phone.h"

#include "call/reply.h"

enum { TUNED = COAST_BAND_TIMERS, PASSED, MOVE, REFUSED };

/* The 61 dB-Hz of 2.3.1, note 3, counted in 2500 Hz. */
enum { TELEPHONY_SNR_DB = 27 };

/* Section 3 gives no repeat, so that of M.541 for any call from a coast station applies. */
static void call_ship(struct station *station, const char *clause)
{
    phone_coast_call_ship(
        station,
        (struct sending){ .clause = clause, .wait_ms = COAST_REPEAT_MS, .from_end = true });
}

static void start(struct station *station)
{
    if (station->role.initiates && phone_coast_take_subscriber(station))
        call_ship(station, "Rep.1161 3");
}

static void unanswered(struct station *station)
{
    const struct phone_coast *self = station->state;
    station_note(station, EVENT_TIMEOUT, "has no call from the ship", "M.541 A2 2.1.3.1");
    if (self->calls < CALLS_IN_ATTEMPT)
        call_ship(station, "M.541 A2 2.1.3.1");
    else
        phone_coast_abandon(station, "M.541 A2 2.1.3.1");
}

static void engage(struct station *station, const char *clause)
{
    const struct phone_coast *self = station->state;
    int32_t hz = working_channel_hz(&self->offer, station->identity);
    if (station->engaged_hz != hz)
        station_engage(station, hz, clause);
    station_tune(station, working_channel_hz(&self->offer, self->offer.to), NULL);
}

/* The timing table counts the 25 s from the start of the acknowledgement. */
static void hear_request(struct station *station, const struct dsc_call *call)
{
    const struct phone_coast *self = station->state;
    if (!phone_coast_take_request(station, call))
        return;
    station_cancel_all(station);
    station->phase = COAST_OFFERED;
    station_set_timer(station, TUNED, station_reaction_ms(station, COAST_RETUNE_MS));
    bool overruled = call->rx.kind && !working_channel_same(call, &self->offer);
    station_send(station, &self->offer,
                 (struct sending){ .hz = frequency_of_answer(call, station->reception->signal->hz),
                                   .delay_ms = phone_ack_ms(station),
                                   .clause = overruled ? "Rep.1161 2.2.1.2" : "Rep.1161 2.2.1.1",
                                   .timer = COAST_GUARD,
                                   .wait_ms = HF_GUARD_MS });
}

static void hear_test(struct station *station)
{
    struct phone_coast *self = station->state;
    bool good = station->reception->snr_db >= TELEPHONY_SNR_DB;
    station_accept(station, "Rep.1161 2.3.1");
    station_cancel_all(station);
    engage(station, "Rep.1161 2.2.1.3");
    station_note(station, EVENT_MEASURE,
                 good ? "finds the channel good enough" : "finds the channel too noisy",
                 "Rep.1161 2.3.1");

    struct dsc_call ack = self->offer;
    struct sending how = { .hz = station->engaged_hz,
                           .delay_ms = station_reaction_ms(station, QUALITY_ACK_MS),
                           .from_end = !good };
    if (good) {
        how.clause = "Rep.1161 2.3.2.1";
        how.timer = PASSED;
    } else if (station->settings->alternative && !self->offered_alternative) {
        self->offered_alternative = true;
        working_channel_offer(station->settings, ++self->choice, &self->offer);
        ack = self->offer;
        how.clause = "Rep.1161 2.3.2.2";
        how.timer = MOVE;
    } else {
        dsc_reply_unable(&ack, DSC_TC2_UNABLE_CHANNEL);
        how.clause = "Rep.1161 2.3.2.3";
        how.timer = REFUSED;
    }
    station_send(station, &ack, how);
}

/* A live receiver may not say where it heard the call, which must then name the channel. */
static bool on_working_channel(const struct station *station, const struct dsc_call *call)
{
    const struct phone_coast *self = station->state;
    int32_t hz = station->reception->signal->hz;
    return hz ? !frequencies_differ(hz, working_channel_hz(&self->offer, call->from))
              : working_channel_same(call, &self->offer);
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    int phase = phone_coast_is_serving(station, call) ? station->phase : AT_REST;
    if (call->type == DSC_TYPE_PHONE) {
        if (phase == COAST_OFFERED && on_working_channel(station, call))
            hear_test(station);
        else
            hear_request(station, call);
    } else if (call->type == DSC_TYPE_PHONE_ACK && call->tc1 == DSC_TC1_UNABLE &&
               phase == COAST_CALLING) {
        station_accept(station, "Rep.1161 3");
        phone_coast_abandon(station, "Rep.1161 3");
    } else {
        phone_coast_on_call(station, call);
    }
}

static void on_timer(struct station *station, int timer)
{
    const struct phone_coast *self = station->state;
    switch (timer) {
    case COAST_UNANSWERED:
        unanswered(station);
        break;
    case COAST_GUARD:
        station_note(station, EVENT_TIMEOUT, "has no call on the working channel",
                     "Rep.1161 2.3.3");
        phone_coast_abandon(station, "Rep.1161 2.3.3");
        break;
    case TUNED:
        engage(station, "Rep.1161 2.2.1.3");
        break;
    case PASSED:
        if (self->subscriber_waits)
            phone_coast_connect(station, "connects the caller; charging starts", "Rep.1161 3");
        else
            phone_coast_dial(station, "Rep.1161 2.3.2.1");
        break;
    case MOVE:
        engage(station, "Rep.1161 2.3.2.2");
        station_set_timer(station, COAST_GUARD, station->sent_ms + HF_GUARD_MS - station->now_ms);
        break;
    case REFUSED:
        phone_coast_abandon(station, "Rep.1161 2.3.4");
        break;
    default:
        phone_coast_on_timer(station, timer);
    }
}

const struct procedure HF_PHONE_COAST_PROCEDURE = {
    .clause = "Rep.1161 3",
    .state_size = sizeof(struct phone_coast),
    .start = start,
    .on_call = on_call,
    .on_timer = on_timer,
    .obey = phone_coast_hang_up,
};
