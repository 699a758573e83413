#include "dscsim/procedures/distress/watchkeeper.h"

#include "call/reply.h"
#include "traffic/tie.h"

enum { ALARMED = 1 };
enum { ACKNOWLEDGE = 1, WINDOW_CLOSES, RELAY_DUE };

struct watchkeeper {
    struct dsc_case story;
    struct distress heard;
    struct frequency_list heard_on;
    bool has_alarmed, is_unchecked, is_closed;
    bool is_answered; /* by this station, or by an acknowledgement of an alert or of a relay */
    int64_t first_ms, attempt_ms,
        latest_ms; /* when the first call, the latest attempt's first and the latest ended */
};

const struct distress *watchkeeper_distress(const struct station *station)
{
    const struct watchkeeper *self = station->state;
    return &self->heard;
}

static struct dsc_report report_of(const struct watchkeeper *self,
                                   const struct reception *reception, int64_t now_ms)
{
    const struct signal *signal = reception->signal;
    struct dsc_parsed parsed;
    dsc_parse(&signal->sequence, signal->band, &parsed);
    if (reception->is_damaged)
        parsed.status = DSC_STATUS_DAMAGED;
    const struct dsc_heard heard = { .ms = now_ms, .serial = self->story.count.calls + 1 };
    return dsc_report_of(&parsed, &signal->sequence.call, 0, &heard);
}

bool watchkeeper_follows(const struct station *station, const struct reception *reception,
                         int64_t now_ms)
{
    const struct watchkeeper *self = station->state;
    const struct dsc_report report = report_of(self, reception, now_ms);
    return dsc_case_tie(&self->story, &report) != DSC_TIE_NONE;
}

static bool is_cancelled(const struct watchkeeper *self)
{
    return self->story.outcome == DSC_OUTCOME_CANCELLED;
}

static bool is_ship(const struct station *station)
{
    return !is_coast_station(station->identity);
}

static bool is_hf_alert(const struct distress *heard)
{
    return heard->call.type == DSC_TYPE_DISTRESS && heard->call.band == DSC_BAND_HF &&
           heard->hz != DSC_MF_DISTRESS_HZ;
}

/* A ship answers a relay to many by voice (Annex 1, 3.4.3), and an alert on HF not at all (Annex 3,
 * 6.1.4). */
static bool may_acknowledge(const struct station *station, const struct distress *heard)
{
    const struct dsc_call *call = &heard->call;
    if (heard->is_damaged)
        return false;
    if (call->type == DSC_TYPE_DISTRESS)
        return !is_ship(station) || !is_hf_alert(heard);
    return call->type == DSC_TYPE_DISTRESS_RELAY &&
           (call->to.known || (!is_ship(station) && !is_coast_station(call->from)));
}

static void raise_alarm(struct station *station)
{
    struct watchkeeper *self = station->state;
    const struct distress *heard = &self->heard;
    station->phase = ALARMED;
    self->first_ms = station->now_ms;
    self->is_answered = self->is_closed = false;
    self->has_alarmed = true;
    station_tune(station, dsc_voice_frequency_hz(heard->hz),
                 is_ship(station) ? "M.541 A1 3.3.4" : "M.541 A1 3.3.1");
    if (heard->is_damaged)
        return;
    if (is_ship(station) && is_hf_alert(heard))
        station_set_timer(station, RELAY_DUE, RELAY_WAIT_MS);
    else if (is_ship(station) && heard->call.comm != DSC_NO_INFORMATION)
        traffic_say(station, SPEECH_HELP_COMING, heard,
                    (struct sending){ .clause = "M.541 A3 1.2" });
}

static void hear_distress(struct station *station, const struct distress *news,
                          const struct dsc_report *report)
{
    struct watchkeeper *self = station->state;
    bool reopens = dsc_case_is_reopened_by(&self->story, report);
    self->is_answered &= !reopens;
    bool is_over = !self->has_alarmed || is_cancelled(self) || self->is_closed ||
                   (reopens && !news->is_damaged);
    bool is_stale = dsc_track_compare(&self->story.track, report) <= DSC_FIX_UNDATED;
    if (news->is_damaged && !is_over)
        return; /* it has been shown, and cannot be trusted over what is known */
    if (self->heard.is_damaged)
        station->phase = AT_REST; /* the procedure proper begins with an intact call */
    bool is_first = is_over || self->heard.is_damaged;
    bool is_alert = news->call.type == DSC_TYPE_DISTRESS;
    if (!is_first && !is_alert && self->heard.call.type == DSC_TYPE_DISTRESS)
        return; /* a relay adds nothing to the alert itself */
    bool is_new_attempt = is_first || station->now_ms - self->latest_ms > MULTI_ATTEMPT_MAX_MS;
    if (is_new_attempt || !station->reception->is_unchecked || self->is_unchecked) {
        self->heard = *news;
        self->is_unchecked = station->reception->is_unchecked;
        /* An answer gives the newest fix, whenever that was heard (M.493-16 Annex 4, 3.2.3.4). */
        const struct dsc_fix_report *newest = dsc_case_fix(&self->story);
        if (is_stale && !newest->damaged) {
            self->heard.call.position = newest->position;
            self->heard.call.utc_minutes = newest->utc_minutes;
        }
    }
    if (is_new_attempt && station->phase == AT_REST && !station_timer_runs(station, ACKNOWLEDGE)) {
        self->heard_on.count = 0;
        raise_alarm(station);
    }
    if (is_new_attempt) {
        self->attempt_ms = station->now_ms;
        if (!is_ship(station) && news->call.band == DSC_BAND_HF && station->phase == ALARMED &&
            may_acknowledge(station, news))
            station_set_timer(station, WINDOW_CLOSES, HF_DISTRESS_ACK_MAX_MS);
    }
    self->latest_ms = station->now_ms;
    frequency_list_add(&self->heard_on, news->hz);
}

/* A coast station that has decided to acknowledge does so whoever else has. */
static void hear_outcome(struct station *station, const struct distress *news)
{
    struct watchkeeper *self = station->state;
    if (!self->heard.call.type)
        self->heard = *news;
    if (station->reception->is_unchecked)
        return;
    self->is_answered = true;
    station->phase = AT_REST;
    station_cancel(station, WINDOW_CLOSES);
    if (is_cancelled(self) || is_ship(station))
        station_cancel_all(station);
    if (is_cancelled(self))
        station_note(station, EVENT_DONE, "stands down", "M.541 A3 1.7.1");
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    struct watchkeeper *self = station->state;
    const struct signal *signal = station->reception->signal;
    struct distress news = { *call, signal->hz ? signal->hz : station->settings->frequencies.hz[0],
                             station->reception->is_damaged, signal_has_lost_position(signal) };
    station_accept(station, is_ship(station) ? "M.541 A3 1.2" : "M.541 A4 1.1");
    struct dsc_report report = report_of(self, station->reception, station->now_ms);
    if (call->type == DSC_TYPE_DISTRESS || call->type == DSC_TYPE_DISTRESS_RELAY) {
        hear_distress(station, &news, &report);
        dsc_case_add(&self->story, &report);
    } else {
        report.damaged |= station->reception->is_unchecked; /* so that it settles nothing */
        dsc_case_add(&self->story, &report);
        hear_outcome(station, &news);
    }
}

static unsigned orders(const struct station *station)
{
    const struct watchkeeper *self = station->state;
    if (is_cancelled(self) || self->is_closed)
        return 0;
    if (self->heard.is_damaged)
        return MAY(ORDER_END);
    bool may_ack =
        may_acknowledge(station, &self->heard) && !station_timer_runs(station, ACKNOWLEDGE);
    return (may_ack ? MAY(ORDER_ACK) : 0) | MAY(ORDER_RELAY) | MAY(ORDER_END);
}

int64_t watchkeeper_hold_ms(const struct station *station, enum order_kind kind)
{
    const struct watchkeeper *self = station->state;
    int64_t due_ms = 0;
    if (kind == ORDER_ACK && self->heard.call.band == DSC_BAND_HF)
        due_ms = self->attempt_ms + HF_DISTRESS_ACK_MIN_MS;
    else if (kind == ORDER_RELAY && is_ship(station) && is_hf_alert(&self->heard))
        due_ms = self->first_ms + RELAY_WAIT_MS;
    return due_ms > station->now_ms ? due_ms - station->now_ms : 0;
}

const char *watchkeeper_warning(const struct station *station, enum order_kind kind)
{
    const struct watchkeeper *self = station->state;
    if (self->is_unchecked)
        return "the ECC of the call was inferred, so any part of it may be wrong (M.493 10.3)";
    if (self->is_answered && (kind == ORDER_ACK || is_ship(station)))
        return "it has been acknowledged already";
    if (kind != ORDER_ACK || !is_ship(station))
        return NULL;
    if (dsc_mmsi_kind(dsc_call_casualty(&self->heard.call).mmsi) == DSC_KIND_MOB)
        return "this silences the device, so wait until the person is recovered (M.541 A5 4)";
    if (self->heard.call.type == DSC_TYPE_DISTRESS)
        return "a ship does this only when a coast station has told it to (M.541 A3 1.2)";
    return NULL;
}

static struct dsc_call acknowledgement(const struct station *station)
{
    struct dsc_call ack;
    dsc_reply(&watchkeeper_distress(station)->call, &ack);
    ack.from = station->identity;
    return ack;
}

bool watchkeeper_ack_fits_edition(const struct station *station, struct dsc_buffer *problem)
{
    struct dsc_call ack = acknowledgement(station);
    return edition_allows(station->settings, &ack, problem);
}

static bool obey(struct station *station, const struct order *order, struct dsc_buffer *problem)
{
    struct watchkeeper *self = station->state;
    (void)problem;
    station->phase = AT_REST;
    station_cancel(station, RELAY_DUE);
    if (order->kind == ORDER_RELAY)
        return true;
    station_cancel_all(station);
    self->is_closed = order->kind == ORDER_END;
    if (order->kind == ORDER_ACK)
        station_set_timer(station, ACKNOWLEDGE,
                          order->at_once ? 0 : watchkeeper_hold_ms(station, ORDER_ACK));
    return true;
}

/* On every frequency that brought the call (Annex 4, 6.1.1). */
static void acknowledge(struct station *station)
{
    struct watchkeeper *self = station->state;
    struct dsc_call ack = acknowledgement(station);
    self->is_answered = true;
    const char *clause = ack.type == DSC_TYPE_DISTRESS_ACK ? "M.541 A1 3.3.2" : "M.541 A1 3.4.3";
    for (size_t i = 0; i < self->heard_on.count; i++)
        station_send(station, &ack,
                     (struct sending){ .hz = self->heard_on.hz[i], .clause = clause });
}

static void on_timer(struct station *station, int timer)
{
    if (timer == ACKNOWLEDGE)
        acknowledge(station);
    else if (timer == WINDOW_CLOSES)
        station_note(station, EVENT_TIMEOUT, "should have acknowledged by now", "M.541 A1 3.3.2");
    else
        station_note(station, EVENT_TIMEOUT,
                     "has heard no acknowledgement in 5 min, and should relay", "M.541 A1 3.4.2");
}

static const struct dsc_call *subject(const struct station *station)
{
    return &watchkeeper_distress(station)->call;
}

const struct procedure WATCHKEEPER_PROCEDURE = {
    .clause = "M.541 A1 3.3",
    .state_size = sizeof(struct watchkeeper),
    .call_timer = ACKNOWLEDGE,
    .takes_unchecked = true,
    .on_call = on_call,
    .on_timer = on_timer,
    .subject = subject,
    .orders = orders,
    .obey = obey,
};
