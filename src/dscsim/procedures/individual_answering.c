#include "dscsim/procedures/individual_answering.h"

#include "call/reply.h"

enum { CALL_BACK = CALLING_TIMERS, AGREED };

/* No distress call is among these, so nothing here can acknowledge one (Annex 1, 3.3). */
bool answering_takes(const struct dsc_call *call)
{
    if (call->eos != DSC_EOS_RQ || call->category == DSC_CATEGORY_DISTRESS)
        return false;
    if (dsc_mmsi_kind(call->from.mmsi) == DSC_KIND_GROUP ||
        dsc_mmsi_kind(call->to.mmsi) == DSC_KIND_GROUP)
        return false; /* an answer goes from one station to one */
    return call->type == DSC_TYPE_INDIVIDUAL || call->type == DSC_TYPE_TEST ||
           call->type == DSC_TYPE_POLL || call->type == DSC_TYPE_POSITION_REQUEST;
}

/* The keys describe the station that is called first. Its caller, if called back, is waiting. */
static int64_t delay_ms(const struct station *station, const struct dsc_call *call)
{
    const struct sim_settings *settings = station->settings;
    if (station->role.initiates)
        return OPERATOR_MS;
    if (settings->delay_ms != USUAL)
        return settings->delay_ms;
    if (settings->answer == ANSWER_MANUAL)
        return settings->worst ? station_latest_ms(station, MANUAL_ACK_MAX_MS) : OPERATOR_MS;
    /* To a coast station, only a call of format 123 is an automatic connection. */
    if (is_coast_station(station->identity) && call->type == DSC_TYPE_INDIVIDUAL)
        return MANUAL_ACK_MIN_MS;
    return station_reaction_ms(station,
                               call->band == DSC_BAND_HF ? HF_AUTO_ACK_MS : VHF_AUTO_ACK_MS);
}

static void choose_channel(const struct station *station, bool first_is_taken, struct dsc_call *ack)
{
    struct dsc_call first = *ack;
    working_channel_offer(station->settings, 0, &first);
    bool usable = ack->rx.kind && !frequency_is_calling(working_channel_hz(ack, ack->to));
    if (station->settings->edition != DSC_EDITION_EITHER)
        usable = usable && settings_allow(station->settings, ack, NULL);
    if (!usable || (first_is_taken && working_channel_same(ack, &first)))
        working_channel_offer(station->settings, first_is_taken ? 1 : 0, ack);
}

bool answering_compose(const struct station *station, const struct dsc_call *call, enum reply reply,
                       dsc_symbol reason, struct dsc_call *ack)
{
    dsc_reply(call, ack);
    ack->from = station->identity;
    ack->category = call->category; /* Annex 2, 2.2.2, even where that is off the tables */
    bool unable = reply == REPLY_UNABLE;
    if (ack->type == DSC_TYPE_POSITION_ACK) {
        /* Edition 11 cannot withhold a position, and sends nines for one that it lacks. */
        unable = unable || (!station->settings->position.known &&
                            station->settings->edition != DSC_EDITION_11);
        station_locate(station, ack);
    }
    if (unable && dsc_reply_unable(ack, (enum dsc_tc2)reason)) {
        if (ack->category ==
            DSC_CATEGORY_ACS) { /* its refusal has a position (M.493-16 Table 4.9.2) */
            ack->position =
                station->settings->position.known ? station->settings->position : call->position;
            ack->position.fine = false;
        }
        return false;
    }
    if (ack->type == DSC_TYPE_INDIVIDUAL_ACK)
        choose_channel(station, reply == REPLY_OTHER, ack);
    return true;
}

/* The edition would allow the acknowledgement, if only it were for telephony. */
static bool lacks_mode(const struct sim_settings *settings, const struct dsc_call *ack)
{
    struct dsc_call by_voice = *ack;
    by_voice.tc1 = ack->band == DSC_BAND_HF ? DSC_TC1_SSB : DSC_TC1_FM;
    working_channel_offer(settings, 0, &by_voice);
    return !edition_allows(settings, ack, NULL) && edition_allows(settings, &by_voice, NULL);
}

static enum reply reply_now(const struct station *station)
{
    const struct sim_settings *settings = station->settings;
    bool is_ready = settings->reply == REPLY_UNABLE && station->now_ms >= settings->ready_ms;
    return station->role.initiates || is_ready ? REPLY_ABLE : settings->reply;
}

static const char *ack_clause(const struct station *station, const struct dsc_call *ack, bool able)
{
    if (ack->type == DSC_TYPE_TEST_ACK)
        return "M.541 A1 5";
    if (is_coast_station(station->identity))
        return "M.541 A2 2.3.5";
    if (!able)
        return "M.541 A2 2.2.6";
    return station->settings->answer == ANSWER_AUTO ? "M.541 A2 2.2.4" : "M.541 A2 2.2.3";
}

static void call_back(struct station *station, struct answering_station *self,
                      struct dsc_identity caller, int64_t wait_ms)
{
    self->owed_a_call = caller;
    if (!station_timer_runs(station, CALL_BACK))
        station_set_timer(station, CALL_BACK, wait_ms);
}

void answering_on_call(struct station *station, struct answering_station *self,
                       const struct dsc_call *call)
{
    const struct sim_settings *settings = station->settings;
    bool has_traffic = call->type == DSC_TYPE_INDIVIDUAL;
    if (!answering_takes(call) || (has_traffic && call->category != settings->category))
        return;
    struct dsc_call ack;
    bool able = answering_compose(station, call, reply_now(station), settings->reason, &ack);
    if (able && has_traffic && lacks_mode(settings, &ack))
        able = answering_compose(station, call, REPLY_UNABLE, DSC_TC2_UNABLE_MODE, &ack);
    bool is_ship = !is_coast_station(station->identity);
    station_accept(station, is_ship ? "M.541 A2 2.2.1" : "M.541 A2 2.3.5");

    struct sending how = { .hz = frequency_of_answer(call, station->reception->signal->hz),
                           .delay_ms = delay_ms(station, call) };
    if (how.delay_ms == NEVER || station_will_send(station, ack.type, ack.to))
        return;
    if (has_traffic && is_ship && how.delay_ms > ACK_STALE_MS) {
        call_back(station, self, call->from, how.delay_ms);
        return;
    }

    how.clause = ack_clause(station, &ack, able);
    if (has_traffic && able) {
        calling_stop(station, &self->calling, call->from);
        station_cancel(station, CALL_BACK);
        self->agreed_hz = working_channel_hz(&ack, call->from);
        how.timer = AGREED;
        how.from_end = true;
    } else if (has_traffic && is_ship && settings->ready_ms < NEVER) {
        int64_t wait_ms = settings->ready_ms - station->now_ms;
        int64_t soonest_ms = how.delay_ms + OPERATOR_MS;
        call_back(station, self, call->from, wait_ms > soonest_ms ? wait_ms : soonest_ms);
    }
    station_send(station, &ack, how);
}

void answering_on_timer(struct station *station, struct answering_station *self, int timer)
{
    if (timer == CALL_BACK) {
        station_note(station, EVENT_OPERATOR, "is ready, and calls back", "M.541 A2 2.2.6");
        calling_start(station, &self->calling, self->owed_a_call);
    } else {
        station_tune(station, self->agreed_hz,
                     is_coast_station(station->identity) ? "M.541 A4 4.5" : "M.541 A3 4.4");
    }
}
