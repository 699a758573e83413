/* A man-overboard device: M.541 Annex 5, and M.493-16 16. */
#include "dscsim/procedures/distress/traffic.h"

#include "call/reply.h"

enum { STARTING = 1, ALERTING };
enum { SWITCH_OFF = 1, FIX, OPEN_LOOP, ALERT };

struct device {
    struct dsc_call alert;
    bool closed_loop;
};

static void start(struct station *station)
{
    struct device *self = station->state;
    const struct sim_settings *settings = station->settings;
    self->alert = station_compose(station, DSC_TYPE_DISTRESS);
    self->alert.nature = DSC_NATURE_MAN_OVERBOARD;
    self->alert.comm = DSC_NO_INFORMATION;
    self->closed_loop = settings->closed_loop;

    station->phase = STARTING;
    station_note(station, EVENT_OPERATOR, "is activated", "M.541 A5 1");
    int64_t first_call_ms = station_reaction_ms(station, MOB_START_MS);
    station_set_timer(station, ALERT, first_call_ms);
    /* The first call never has a position (M.493-16 16.4). */
    int64_t fix_ms =
        settings->fix_ms > first_call_ms ? settings->fix_ms : first_call_ms + SECOND_MS;
    station_set_timer(station, FIX, settings->position.known ? fix_ms : NEVER);
    station_set_timer(station, OPEN_LOOP, self->closed_loop ? MOB_LOOP_OPENS_MS : NEVER);
    station_set_timer(station, SWITCH_OFF, settings->cancel_ms);
}

static void send_alert(struct station *station, const char *clause)
{
    struct device *self = station->state;
    if (follows_annex_4(station->settings) && self->alert.position.known)
        station_locate(station, &self->alert);
    struct dsc_call call = self->alert;
    if (self->closed_loop) {
        call = dsc_distress_follow_up(&self->alert, DSC_TYPE_DISTRESS_RELAY);
        call.from = station->identity;
        call.to = dsc_mmsi(station->role.peer);
    }
    int64_t period_ms = station->now_ms - station->started_ms < MOB_EARLY_PERIOD_MS
                            ? MOB_EARLY_REPEAT_MS
                            : MOB_LATE_REPEAT_MS;
    int64_t wait_ms = station_random_ms(station, period_ms - MOB_REPEAT_SPREAD_MS,
                                        period_ms + MOB_REPEAT_SPREAD_MS);
    station->phase = ALERTING;
    station_send(
        station, &call,
        (struct sending){
            .hz = DSC_CHANNEL_70_HZ, .clause = clause, .timer = ALERT, .wait_ms = wait_ms });
}

static void switch_off(struct station *station)
{
    const struct device *self = station->state;
    bool has_alerted = station->phase == ALERTING;
    station_cancel_all(station);
    station->phase = AT_REST;
    station_note(station, EVENT_OPERATOR, "is switched off", "M.541 A5 5");
    if (has_alerted) {
        struct dsc_call call = dsc_distress_follow_up(&self->alert, DSC_TYPE_DISTRESS_CANCEL);
        call.from = station->identity;
        station_send(station, &call,
                     (struct sending){ .hz = DSC_CHANNEL_70_HZ, .clause = "M.541 A5 5" });
    }
}

static void on_timer(struct station *station, int timer)
{
    struct device *self = station->state;
    switch (timer) {
    case SWITCH_OFF:
        switch_off(station);
        break;
    case FIX:
        station_note(station, EVENT_MEASURE, "gets a position", "M.541 A5 3");
        station_locate(station, &self->alert);
        send_alert(station, "M.541 A5 3");
        break;
    case OPEN_LOOP:
        station_note(station, EVENT_TIMEOUT, "opens the loop after 12 min", "M.493-14");
        self->closed_loop = false;
        send_alert(station, "M.541 A5 1");
        break;
    default:
        send_alert(station, station->phase == STARTING ? "M.541 A5 1" : "M.493-14");
    }
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    const struct device *self = station->state;
    bool is_ack = call->type == DSC_TYPE_DISTRESS_ACK || call->type == DSC_TYPE_DISTRESS_RELAY_ACK;
    if (station->phase != ALERTING || !is_ack || !dsc_same_event(call, &self->alert))
        return;
    station_accept(station, "M.541 A5 4");
    station_cancel_all(station);
    station->phase = AT_REST;
    station_succeed(station);
    station_note(station, EVENT_DONE, "stops sending alerts", "M.541 A5 4");
}

static unsigned orders(const struct station *station)
{
    return station->phase == AT_REST ? 0 : MAY(ORDER_CANCEL);
}

static bool obey(struct station *station, const struct order *order, struct dsc_buffer *problem)
{
    (void)order, (void)problem;
    switch_off(station);
    return true;
}

static const struct dsc_call *subject(const struct station *station)
{
    const struct device *self = station->state;
    return &self->alert;
}

const struct procedure MOB_PROCEDURE = {
    .clause = "M.541 A5",
    .state_size = sizeof(struct device),
    .start = start,
    .on_call = on_call,
    .on_timer = on_timer,
    .subject = subject,
    .orders = orders,
    .obey = obey,
};
