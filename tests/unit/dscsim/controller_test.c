/* The repeats and windows of a live station with an operator, which take minutes on the wall clock.
 */
#include "../unit.h"

#include "call/complete.h"
#include "call/encode.h"
#include "call/reply.h"
#include "dscsim/engine/timers.h"
#include "dscsim/live/commands.h"
#include "dscsim/live/dispatch.h"
#include "dscsim/scenario/scenarios.h"

#include <stdio.h>
#include <string.h>

enum { SHIP = 232012345, OTHER = 235067890, COAST = 2320001, SENT_MAX = 64 };

static struct {
    struct controller controller;
    struct commands commands;
    char reply[1024];
    const char *ignored; /* why the latest call was */
    size_t count;
    struct {
        int64_t t_ms;
        int32_t hz;
        struct dsc_call call;
    } sent[SENT_MAX];
} bench;

static void watch(void *context, const struct sim_event *event)
{
    (void)context;
    if (event->kind == EVENT_IGNORE)
        bench.ignored = event->text;
    if (event->kind != EVENT_SEND)
        return;
    assert_true(bench.count < SENT_MAX);
    bench.sent[bench.count].t_ms = event->t_ms;
    bench.sent[bench.count].hz = event->hz;
    assert_true(signal_read_call(event->signal, DSC_BAND_VHF, &bench.sent[bench.count++].call));
}

static void begin(uint32_t mmsi, enum dsc_edition edition)
{
    static const struct losses NO_LOSSES;
    controller_stop(&bench.controller);
    bench.controller =
        (struct controller){ .role = { "station", .mmsi = mmsi, .is_attended = true },
                             .identities = { 1, { mmsi } },
                             .losses = &NO_LOSSES,
                             .sink.take = watch };
    bench.commands = (struct commands){ .controller = &bench.controller };
    bench.count = 0;
    assert_true(scenario_configure(&WATCH_SCENARIO, &(struct conditions){ .edition = edition },
                                   NULL, 0, &bench.controller.settings, NULL));
    controller_set_time(&bench.controller, 0, 0);
}

static void pass_until(int64_t until_ms)
{
    for (int64_t next_ms; (next_ms = controller_catch_up(&bench.controller)) < until_ms;)
        controller_set_time(&bench.controller, next_ms, next_ms);
    controller_set_time(&bench.controller, until_ms, until_ms);
}

static bool type(const char *command)
{
    char line[COMMAND_MAX_BYTES];
    struct dsc_buffer reply = { 0 };
    snprintf(line, sizeof line, "%s", command);
    bool is_done = commands_run(&bench.commands, line, &reply, NULL);
    snprintf(bench.reply, sizeof bench.reply, "%s", dsc_buffer_text(&reply));
    dsc_buffer_free(&reply);
    controller_catch_up(&bench.controller);
    return is_done;
}

static void send_by_hand(const char *command)
{
    assert_true(type(command) && type("confirm"));
}

static void hear(struct dsc_call call, int32_t hz, bool is_unchecked)
{
    dsc_call_complete(&call);
    struct signal signal = { .band = call.band, .hz = hz };
    assert_true(dsc_encode(&call, &signal.sequence));
    dispatch_call(&bench.controller, &(struct reception){ &signal, .is_unchecked = is_unchecked });
    controller_catch_up(&bench.controller);
}

static struct dsc_call answer_to(const struct dsc_call *call)
{
    struct dsc_call ack;
    assert_true(dsc_reply(call, &ack));
    ack.from = dsc_mmsi(COAST);
    return ack;
}

static const struct dsc_call HF_ALERT = { .type = DSC_TYPE_DISTRESS,
                                          .band = DSC_BAND_HF,
                                          .from = { .known = true, .mmsi = SHIP } };

static void an_alert_is_repeated_until_a_checked_acknowledgement(void **state)
{
    (void)state;
    begin(SHIP, DSC_EDITION_EITHER);
    send_by_hand("distress fire");
    pass_until(10 * SECOND_MS);
    hear(answer_to(&bench.sent[0].call), 0, true);
    pass_until(5 * MINUTE_MS);
    assert_int_equal(bench.count, 10);
    assert_in_range(bench.sent[5].t_ms, ALERT_REPEAT_MIN_MS, ALERT_REPEAT_MAX_MS);
    hear(answer_to(&bench.sent[0].call), 0, false);
    pass_until(DAY_MS);
    assert_int_equal(bench.count, 10);
    assert_int_equal(bench.controller.task_count, 0);
}

static void a_paused_alert_waits_and_is_cancelled_wherever_it_went(void **state)
{
    (void)state;
    begin(SHIP, DSC_EDITION_EITHER);
    send_by_hand("distress freq_khz=8414.5,12577");
    assert_true(type("pause"));
    pass_until(DAY_MS);
    assert_int_equal(bench.count, 5);
    send_by_hand("resend");
    send_by_hand("cancel");
    pass_until(2 * DAY_MS);
    assert_int_equal(bench.count, 8);
    assert_int_equal(bench.sent[6].call.type, DSC_TYPE_DISTRESS_CANCEL);
    assert_int_equal(bench.sent[6].hz, 8414500);
    assert_int_equal(bench.sent[7].hz, 12577000);
}

static void edition_16_repeats_with_the_latest_fix(void **state)
{
    (void)state;
    begin(SHIP, DSC_EDITION_16);
    controller_set_position(&bench.controller, dsc_position_at(50, -1), MINUTE_MS);
    send_by_hand("distress");
    controller_set_position(&bench.controller, dsc_position_at(51, -1), 3 * MINUTE_MS);
    pass_until(5 * MINUTE_MS);
    assert_true(bench.sent[4].call.position.lat_deg == 50 &&
                bench.sent[5].call.position.lat_deg == 51);
    assert_int_equal(bench.sent[5].call.utc_minutes.value, 3);
}

static void edition_16_waits_for_a_call_that_is_on_the_air(void **state)
{
    (void)state;
    begin(SHIP, DSC_EDITION_16);
    const struct signal other = { .band = DSC_BAND_VHF, .hz = DSC_CHANNEL_70_HZ };
    bench.controller.on_air = &other;
    assert_true(type("call all-ships category=urgency"));
    pass_until(2 * SECOND_MS);
    bench.controller.on_air = NULL;
    pass_until(3 * SECOND_MS);
    assert_int_equal(bench.count, 1);
    assert_in_range(bench.sent[0].t_ms, 2101, 2150);
}

static void an_hf_acknowledgement_goes_after_a_minute_on_each_frequency(void **state)
{
    (void)state;
    begin(COAST, DSC_EDITION_EITHER);
    hear(HF_ALERT, 2187500, false);
    send_by_hand("ack");
    pass_until(30 * SECOND_MS);
    hear(HF_ALERT, 8414500, false);
    pass_until(HOUR_MS);
    assert_int_equal(bench.count, 2);
    assert_int_equal(bench.sent[0].t_ms, HF_DISTRESS_ACK_MIN_MS);
    assert_int_equal(bench.sent[1].hz, 8414500);
}

static void a_relay_goes_after_five_minutes_and_is_repeated(void **state)
{
    (void)state;
    begin(OTHER, DSC_EDITION_EITHER);
    hear(HF_ALERT, 8414500, false);
    send_by_hand("relay 002320001");
    pass_until(10 * MINUTE_MS);
    assert_int_equal(bench.count, 2);
    assert_int_equal(bench.sent[0].t_ms, RELAY_WAIT_MS);
    hear(answer_to(&bench.sent[0].call), 8414500, false);
    pass_until(HOUR_MS);
    assert_int_equal(bench.count, 2);

    begin(OTHER, DSC_EDITION_EITHER);
    hear(HF_ALERT, 8414500, false);
    send_by_hand("relay 002320001");
    hear(answer_to(&HF_ALERT), 8414500, false);
    pass_until(HOUR_MS);
    assert_int_equal(bench.count, 0);
}

static void nothing_is_sent_by_itself_or_on_a_late_confirmation(void **state)
{
    (void)state;
    begin(COAST, DSC_EDITION_EITHER);
    hear(HF_ALERT, 8414500, false);
    assert_true(type("ack"));
    pass_until(MINUTE_MS);
    assert_false(type("confirm"));
    pass_until(DAY_MS);
    assert_int_equal(bench.count, 0);
}

static void only_its_own_acknowledgement_stops_an_alert(void **state)
{
    (void)state;
    begin(SHIP, DSC_EDITION_EITHER);
    send_by_hand("distress fire");
    const struct dsc_call ack = answer_to(&bench.sent[0].call);
    hear(ack, 0, true);
    assert_string_equal(bench.ignored, "its ECC was inferred");
    struct dsc_call other = ack;
    other.nature = DSC_NATURE_SINKING;
    hear(other, 0, false);
    assert_string_equal(bench.ignored, "its band, nature or mode is not that of the alert");
    other = ack;
    other.band = DSC_BAND_HF;
    other.comm = DSC_TC1_SSB;
    hear(other, 0, false);
    pass_until(5 * MINUTE_MS);
    assert_int_equal(bench.count, 10);
}

static void unknown_casualties_are_told_apart(void **state)
{
    (void)state;
    struct dsc_call relay = { .type = DSC_TYPE_DISTRESS_RELAY,
                              .band = DSC_BAND_VHF,
                              .from = dsc_mmsi(OTHER),
                              .to = dsc_mmsi(COAST),
                              .nature = DSC_NATURE_FIRE,
                              .position = dsc_position_at(54, 1) };
    begin(COAST, DSC_EDITION_EITHER);
    hear(relay, 0, false);
    hear(relay, 0, false);
    relay.nature = DSC_NATURE_SINKING;
    hear(relay, 0, false);
    relay.position = dsc_position_at(57, 1);
    hear(relay, 0, false);
    assert_int_equal(bench.controller.task_count, 3);
    send_by_hand("ack");
    assert_int_equal(bench.sent[0].call.nature, DSC_NATURE_FIRE);

    begin(OTHER, DSC_EDITION_EITHER);
    send_by_hand("relay 002320001 nature=fire position=54,1");
    send_by_hand("relay 002320001 nature=fire position=57,1");
    pass_until(MINUTE_MS);
    hear(answer_to(&bench.sent[0].call), 0, false);
    pass_until(5 * MINUTE_MS);
    assert_int_equal(bench.count, 3);
    assert_true(bench.sent[2].call.position.lat_deg == 57);
}

static void a_damaged_alert_is_answered_once_it_comes_intact(void **state)
{
    (void)state;
    begin(COAST, DSC_EDITION_EITHER);
    struct dsc_call alert = HF_ALERT;
    dsc_call_complete(&alert);
    struct signal signal = { .band = DSC_BAND_HF };
    assert_true(dsc_encode(&alert, &signal.sequence));
    dispatch_call(&bench.controller, &(struct reception){ &signal, .is_damaged = true });
    signal.sequence.call.at[3] = DSC_LOST; /* in the MMSI */
    dispatch_call(&bench.controller, &(struct reception){ .signal = &signal });
    assert_int_equal(bench.controller.task_count, 1);
    assert_false(type("ack") || type("relay"));
    hear(alert, 0, false);
    dispatch_call(&bench.controller, &(struct reception){ .signal = &signal });
    assert_int_equal(bench.controller.task_count, 1);
    send_by_hand("ack now");
    assert_int_equal(bench.count, 1);
    assert_int_equal(bench.sent[0].call.casualty.mmsi, SHIP);
}

static void the_operator_is_shown_what_will_be_sent(void **state)
{
    (void)state;
    begin(SHIP, DSC_EDITION_16);
    assert_true(type("position 10,10"));
    send_by_hand("distress");
    pass_until(MINUTE_MS);
    assert_true(type("position 20,20") && type("resend"));
    assert_non_null(strstr(bench.reply, "20°00'N"));
    assert_true(type("confirm") && type("position 30,30") && type("cancel"));
    assert_non_null(strstr(bench.reply, "20°00'N"));

    begin(COAST, DSC_EDITION_EITHER);
    struct dsc_call alert = HF_ALERT;
    hear(alert, 0, false);
    alert.nature = DSC_NATURE_SINKING;
    hear(alert, 0, false);
    assert_true(type("list"));
    assert_non_null(strstr(bench.reply, "[1] distress alert (sinking"));
}

static void edition_16_alerts_on_all_six_bands_unless_told(void **state)
{
    (void)state;
    begin(SHIP, DSC_EDITION_16);
    send_by_hand("distress band=hf");
    pass_until(2 * MINUTE_MS);
    assert_int_equal(bench.count, 6);
    assert_int_equal(bench.sent[5].hz, 16804500);

    begin(SHIP, DSC_EDITION_16);
    send_by_hand("distress band=hf attempt=single");
    pass_until(2 * MINUTE_MS);
    assert_int_equal(bench.count, 5);
    assert_int_equal(bench.sent[4].hz, 8414500);
}

static void a_routine_answer_is_neither_early_nor_stale(void **state)
{
    (void)state;
    const struct dsc_call call = { .type = DSC_TYPE_INDIVIDUAL,
                                   .from = dsc_mmsi(SHIP),
                                   .to = dsc_mmsi(COAST) };
    begin(COAST, DSC_EDITION_EITHER);
    hear(call, 0, false);
    assert_true(type("ack"));
    pass_until(MINUTE_MS);
    assert_true(type("resend"));
    assert_int_equal(bench.count, 2);
    assert_int_equal(bench.sent[0].t_ms, MANUAL_ACK_MIN_MS);
    hear(call, 0, false);
    pass_until(7 * MINUTE_MS);
    assert_false(type("ack"));
    controller_stop(&bench.controller);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_alert_is_repeated_until_a_checked_acknowledgement),
        cmocka_unit_test(a_paused_alert_waits_and_is_cancelled_wherever_it_went),
        cmocka_unit_test(edition_16_repeats_with_the_latest_fix),
        cmocka_unit_test(edition_16_waits_for_a_call_that_is_on_the_air),
        cmocka_unit_test(an_hf_acknowledgement_goes_after_a_minute_on_each_frequency),
        cmocka_unit_test(a_relay_goes_after_five_minutes_and_is_repeated),
        cmocka_unit_test(nothing_is_sent_by_itself_or_on_a_late_confirmation),
        cmocka_unit_test(only_its_own_acknowledgement_stops_an_alert),
        cmocka_unit_test(unknown_casualties_are_told_apart),
        cmocka_unit_test(a_damaged_alert_is_answered_once_it_comes_intact),
        cmocka_unit_test(the_operator_is_shown_what_will_be_sent),
        cmocka_unit_test(edition_16_alerts_on_all_six_bands_unless_told),
        cmocka_unit_test(a_routine_answer_is_neither_early_nor_stale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
