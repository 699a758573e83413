/* A ship in distress: M.541 Annex 1, 3.1, and Annex 3, 1. */
#include "dscsim/procedures/distress/traffic.h"

#include "call/complete.h"
#include "call/reply.h"

enum { ALERTING = 1 };
enum { CANCEL = 1, NEXT_ALERT, REPEAT };

struct casualty {
    struct dsc_call alert;
    struct encoded_call bare, expanded; /* without and with the finer position (M.493 11.4) */
    size_t attempts;
    size_t alerts;              /* of this attempt */
    struct frequency_list used; /* and not yet cancelled on */
};

static void send_alert(struct station *station)
{
    struct casualty *self = station->state;
    const struct frequency_list *frequencies = &station->settings->frequencies;
    bool multi = station->settings->multi_frequency;
    size_t count = multi ? frequencies->count : DSC_ALERTS_IN_ATTEMPT;
    int32_t hz = frequencies->hz[(multi ? self->alerts : self->attempts - 1) % frequencies->count];
    frequency_list_add(&self->used, hz);

    bool last = ++self->alerts == count;
    station_send_encoded(
        station, multi || last ? &self->expanded : &self->bare,
        (struct sending){ .hz = hz,
                          .clause = multi ? "M.541 A1 3.1.3.2" : "M.541 A1 3.1.3.1",
                          .timer = last ? NO_TIMER : NEXT_ALERT,
                          .from_end = true,
                          .continues_attempt = self->alerts > 1 });
    station_tune(station, dsc_voice_frequency_hz(multi ? DSC_HF_8_DISTRESS_HZ : hz), NULL);
}

static void locate(struct station *station)
{
    struct casualty *self = station->state;
    station_locate(station, &self->alert);
    dsc_call_complete(&self->alert);
    self->expanded = station_encode(station, &self->alert);
    struct dsc_call bare = self->alert;
    bare.position.fine = false;
    self->bare = station_encode(station, &bare);
}

/* Only M.493-16 has each attempt give a fresh position and time (Annex 4, 3.2.4.2). */
static void begin_attempt(struct station *station)
{
    struct casualty *self = station->state;
    if (self->attempts == 0 || follows_annex_4(station->settings))
        locate(station);
    self->attempts++;
    self->alerts = 0;
    send_alert(station);
    station_set_timer(station, REPEAT,
                      station_random_ms(station, ALERT_REPEAT_MIN_MS, ALERT_REPEAT_MAX_MS));
}

static void start(struct station *station)
{
    struct casualty *self = station->state;
    self->alert = station_compose(station, DSC_TYPE_DISTRESS);
    self->alert.nature = station->settings->nature;

    station_note(station, EVENT_OPERATOR, "presses the distress button", "M.541 A3 1.1");
    station->phase = ALERTING;
    station_set_timer(station, CANCEL, station->settings->cancel_ms);
    begin_attempt(station);
}

static void stop_alerting(struct station *station)
{
    station_cancel(station, NEXT_ALERT);
    station_cancel(station, REPEAT);
    station->phase = AT_REST;
}

static void cancel(struct station *station)
{
    struct casualty *self = station->state;
    station_note(station, EVENT_OPERATOR, "finds that the alert was a mistake", "M.541 A3 1.7");
    stop_alerting(station);
    if (traffic_follows(station))
        station_cancel_all(station); /* a MAYDAY that has yet to be spoken */

    struct dsc_call call = dsc_distress_follow_up(&self->alert, DSC_TYPE_DISTRESS_CANCEL);
    call.from = station->identity;
    bool by_voice_only = station->role.is_attended && !casualty_cancels_by_call(station->settings);
    for (size_t i = 0; !by_voice_only && i < self->used.count; i++)
        station_send(station, &call,
                     (struct sending){ .hz = self->used.hz[i], .clause = "M.541 A3 1.7.1" });
    for (size_t i = 0; i < self->used.count; i++)
        station_say_about(station, SPEECH_CANCELLATION, &self->alert,
                          (struct sending){ .hz = dsc_voice_frequency_hz(self->used.hz[i]),
                                            .clause = "M.541 A3 1.7.2" });
    self->used.count = 0;
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    const struct casualty *self = station->state;
    if (station->phase != ALERTING || call->type != DSC_TYPE_DISTRESS_ACK ||
        !dsc_same_event(call, &self->alert))
        return;
    station_accept(station, "M.541 A1 3.3.5");
    stop_alerting(station);
    station_succeed(station);
    station_note(station, EVENT_DONE, "stops repeating the alert", "M.541 A1 3.3.5");
    station_say_about(
        station, SPEECH_MAYDAY, &self->alert,
        (struct sending){ .hz = dsc_voice_frequency_hz(station->reception->signal->hz),
                          .delay_ms = OPERATOR_MS,
                          .clause = "M.541 A3 1.3" });
}

static void on_speech(struct station *station, enum speech speech)
{
    const struct casualty *self = station->state;
    if (station->phase != ALERTING || speech != SPEECH_HELP_COMING)
        return;
    station_note(station, EVENT_OPERATOR, "stops the repeats by hand", "M.541 A1 3.1.3.1");
    stop_alerting(station);
    if (traffic_follows(station))
        station_say_about(station, SPEECH_MAYDAY, &self->alert,
                          (struct sending){ .hz = station->listening_hz,
                                            .delay_ms = OPERATOR_MS,
                                            .clause = "M.541 A3 1.3" });
}

static void on_timer(struct station *station, int timer)
{
    if (timer == CANCEL) {
        cancel(station);
    } else if (timer == NEXT_ALERT) {
        send_alert(station);
    } else {
        station_note(station, EVENT_TIMEOUT, "has no acknowledgement", "M.541 A1 3.1.3");
        begin_attempt(station);
    }
}

/* M.493-16 Annex 4, 3.2.4.3. An alert that has been acknowledged may still prove to be false. */
static unsigned orders(const struct station *station)
{
    const struct casualty *self = station->state;
    if (station->phase != ALERTING)
        return self->used.count ? MAY(ORDER_CANCEL) | MAY(ORDER_END) : 0;
    return MAY(ORDER_RESEND) | MAY(ORDER_CANCEL) |
           (station_timer_runs(station, REPEAT) ? MAY(ORDER_PAUSE) : 0);
}

static bool obey(struct station *station, const struct order *order, struct dsc_buffer *problem)
{
    struct casualty *self = station->state;
    switch (order->kind) {
    case ORDER_CANCEL:
        cancel(station);
        break;
    case ORDER_PAUSE:
        station_note(station, EVENT_OPERATOR, "stops the repeats by hand", "M.541 A1 3.1.3.1");
        station_cancel(station, REPEAT);
        break;
    case ORDER_RESEND:
        if (station->queued || station_timer_runs(station, NEXT_ALERT))
            return dsc_complain(problem, "an attempt is going out already");
        begin_attempt(station);
        break;
    default:
        station_cancel_all(station);
        self->used.count = 0;
    }
    return true;
}

static const struct dsc_call *subject(const struct station *station)
{
    const struct casualty *self = station->state;
    return &self->alert;
}

const struct procedure CASUALTY_PROCEDURE = {
    .clause = "M.541 A1 3",
    .state_size = sizeof(struct casualty),
    .call_timer = NEXT_ALERT,
    .start = start,
    .on_call = on_call,
    .on_speech = on_speech,
    .on_timer = on_timer,
    .subject = subject,
    .orders = orders,
    .obey = obey,
};
