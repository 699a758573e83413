/* A live station, given a mixture of symbol lines and its operator's commands. */
#include "fuzz.h"

#include "dscsim/live/commands.h"
#include "dscsim/live/dispatch.h"
#include "dscsim/scenario/scenarios.h"
#include "dscsim/views/event_text.h"
#include "dscsim/views/spoken_words.h"

enum { WAIT_MAX_MS = 20 * MINUTE_MS };

struct bench {
    struct controller controller;
    struct commands commands;
    struct dsc_buffer text, problem;
    bool has_confirmed;
};

static void watch(void *context, const struct sim_event *event)
{
    struct bench *bench = context;
    const struct controller *controller = &bench->controller;
    REQUIRE(event->clause);
    dsc_buffer_clear(&bench->text);
    wording_put_event(&bench->text, event, WITH_NATURE);
    if (event->kind == EVENT_PROMPT)
        put_spoken_words(&bench->text, &controller->settings, controller->role.mmsi, event->signal,
                         event->t_ms);
    if (event->kind != EVENT_SEND)
        return;
    struct dsc_call call;
    REQUIRE(signal_read_call(event->signal, DSC_BAND_VHF, &call));
    REQUIRE(bench->has_confirmed ||
            (call.category != DSC_CATEGORY_DISTRESS && !dsc_type_is_distress(call.type)));
}

static void pass_time(struct controller *controller, int64_t until_ms)
{
    for (int64_t next_ms = controller_catch_up(controller); next_ms < until_ms;
         next_ms = controller_catch_up(controller))
        controller_set_time(controller, next_ms, next_ms);
    controller_set_time(controller, until_ms, until_ms);
}

static void take_line(void *context, char *text)
{
    struct bench *bench = context;
    struct controller *controller = &bench->controller;
    struct dsc_symbol_line line;
    dsc_buffer_clear(&bench->problem);
    if (*text != '1') {
        bench->has_confirmed |= strcasestr(text, "confirm") != NULL;
        REQUIRE(commands_run(&bench->commands, text, &bench->text, &bench->problem) ||
                bench->problem.length > 0);
    } else if (dsc_parse_symbol_line(text, &line, &bench->problem) == DSC_PARSED) {
        struct signal signal = { .sequence = line.sequence,
                                 .band = line.attributes.band,
                                 .hz = frequency_heard(line.attributes.freq_khz.value) };
        dispatch_call(controller, &(struct reception){ &signal, .snr_db = 30,
                                                       .is_unchecked = line.attributes.inverted });
    }
    int64_t wait_ms = bench->commands.resume_ms - controller->now_ms;
    wait_ms = wait_ms < SECOND_MS ? SECOND_MS : wait_ms < WAIT_MAX_MS ? wait_ms : WAIT_MAX_MS;
    pass_time(controller, controller->now_ms + wait_ms);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint32_t STATIONS[] = { 2320001, 232012345, 972011234 };
    static const struct losses NO_LOSSES;
    uint32_t mmsi = STATIONS[size % DSC_COUNT(STATIONS)];
    struct bench bench = {
        .controller = { .role = { "station", .mmsi = mmsi, .is_attended = true },
                        .identities = { 2, { mmsi, 23200001 } },
                        .losses = &NO_LOSSES,
                        .sink = { watch, &bench } },
        .commands.controller = &bench.controller,
    };
    const struct conditions conditions = { .edition =
                                               size % 2 ? DSC_EDITION_16 : DSC_EDITION_EITHER };
    REQUIRE(scenario_configure(&WATCH_SCENARIO, &conditions, NULL, 0, &bench.controller.settings,
                               NULL));
    bench.controller.settings.ship = mmsi;

    each_line(data, size, size, take_line, &bench);
    controller_stop(&bench.controller);
    dsc_buffer_free(&bench.text);
    dsc_buffer_free(&bench.problem);
    return 0;
}
