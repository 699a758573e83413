#include "dscsim/live/live.h"

#include "call/band.h"
#include "dscsim/live/commands.h"
#include "dscsim/live/dispatch.h"
#include "dscsim/views/event_text.h"
#include "host/clock.h"
#include "host/gpsd.h"
#include "host/input.h"
#include "host/stop.h"
#include "link/frame.h"
#include "text/inferred.h"

#include <limits.h>
#include <math.h>
#include <unistd.h>

enum { FIRST_FIX_WAIT_MS = 5 * SECOND_MS };

struct live {
    struct controller controller;
    struct journal journal;
    struct commands commands;
    struct console *console; /* NULL when there is no operator */
    struct dsc_input *input; /* NULL when there is no receiver */
    struct dsc_gpsd *gpsd;
    enum dsc_gpsd_state gpsd_state;
    struct dsc_buffer reply, problem;
    int64_t origin_ms; /* on the monotonic clock */

    /* A call that has been read, and is heard at its last bit; NEVER when there is none. */
    struct signal arriving;
    struct reception reception;
    int64_t arrival_ms;
};

/* A position stays until a better one comes. Each change for the worse is reported once. */
static void follow_gpsd(struct live *live, int wait_ms)
{
    struct dsc_fix fix;
    enum dsc_gpsd_state state = dsc_gpsd_fix(live->gpsd, wait_ms, &fix, &live->problem);
    struct controller *controller = &live->controller;
    if (state < DSC_GPSD_UNREACHABLE)
        controller_set_position(controller, dsc_position_at(fix.lat_deg, fix.lon_deg), fix.utc_ms);
    else if (controller->settings.fix_utc_ms)
        controller_set_position(controller, (struct dsc_position){ 0 }, 0);
    if (state != live->gpsd_state && state != DSC_GPSD_FIX)
        dsc_warn("%s", dsc_buffer_text(&live->problem));
    live->gpsd_state = state;
    dsc_buffer_clear(&live->problem);
}

static void read_clocks(struct live *live)
{
    controller_set_time(&live->controller, dsc_monotonic_ms() - live->origin_ms, dsc_utc_now_ms());
    if (live->gpsd)
        follow_gpsd(live, 0);
}

/* A receiver gives a line once its call has ended, but another live station as it begins. */
static int64_t still_to_come_ms(const struct signal *signal,
                                const struct dsc_attributes *attributes)
{
    int64_t age_ms = dsc_utc_now_ms() - attributes->time_ms;
    if (!attributes->has_time || !signal->band || age_ms < 0)
        return 0;
    struct dsc_call call = wording_call(signal);
    double airtime_s = dsc_airtime_s(&signal->sequence, dsc_call_dots(&call), signal->band);
    return llround(airtime_s * SECOND_MS) - age_ms;
}

static bool is_listening(const struct live *live)
{
    return live->input && !dsc_input_ended(live->input) && live->arrival_ms == NEVER &&
           !live->commands.quits;
}

/* Each of the next three says whether it did anything, and none of them waits. */

static bool read_a_call(struct live *live)
{
    struct dsc_symbol_line line;
    if (!is_listening(live) || !dsc_input_symbol_line(live->input, &line))
        return false;
    const struct dsc_attributes *attributes = &line.attributes;
    if (line.alarm) {
        dispatch_alarm(&live->controller, attributes->band);
        return true;
    }
    live->arriving = (struct signal){ .sequence = line.sequence,
                                      .band = attributes->band,
                                      .hz = frequency_heard(attributes->freq_khz.value) };
    live->reception =
        (struct reception){ &live->arriving,
                            attributes->snr_db.known ? attributes->snr_db.value : INFINITY,
                            dsc_ecc_is_inferred(attributes, &line.sequence),
                            dsc_format_is_inferred(attributes, &line.sequence) };
    live->arrival_ms = live->controller.now_ms + still_to_come_ms(&live->arriving, attributes);
    live->controller.on_air = &live->arriving;
    return true;
}

static bool hear_a_call(struct live *live)
{
    if (live->arrival_ms > live->controller.now_ms)
        return false;
    live->arrival_ms = NEVER;
    live->controller.on_air = NULL;
    dispatch_call(&live->controller, &live->reception);
    return true;
}

static bool has_heard_all(const struct live *live)
{
    return (!live->input || dsc_input_ended(live->input)) && live->arrival_ms == NEVER;
}

static bool takes_commands(struct live *live)
{
    live->commands.awaits_call &= !has_heard_all(live);
    return live->console && !live->commands.quits && !commands_are_waiting(&live->commands);
}

/* A slip at a terminal is put right there and then, but one in a script is a fault of the input. */
static bool obey_a_command(struct live *live)
{
    char *line = takes_commands(live) ? console_line(live->console, live->controller.now_ms) : NULL;
    if (!line)
        return false;
    bool is_done = commands_run(&live->commands, line, &live->reply, &live->problem);
    bool at_terminal = console_is_terminal(live->console);
    if (!is_done && at_terminal) {
        dsc_put_printable(&live->reply, dsc_buffer_text(&live->problem));
        dsc_put_char(&live->reply, '\n');
    }
    console_show(live->console, &live->reply);
    if (!is_done && !at_terminal)
        dsc_refuse(console_place(live->console), "%s", dsc_buffer_text(&live->problem));
    dsc_buffer_clear(&live->problem);
    return true;
}

static bool is_over(struct live *live)
{
    const struct controller *controller = &live->controller;
    const struct task *first = controller->task_count > 0 ? controller->tasks[0] : NULL;
    if (first && first->plan.kind == TASK_SCENARIO && first->plan.role.initiates &&
        station_at_rest(first->station))
        return true;
    bool is_alone = !live->console ||
                    (takes_commands(live) && console_gone_ms(live->console) <= controller->now_ms);
    return (live->commands.quits || (has_heard_all(live) && is_alone)) &&
           !controller_has_calls_to_send(controller);
}

static int64_t sooner(const struct live *live, int64_t next_ms, int64_t moment_ms)
{
    return moment_ms > live->controller.now_ms && moment_ms < next_ms ? moment_ms : next_ms;
}

static void wait_until(struct live *live, int64_t next_ms)
{
    next_ms = sooner(live, sooner(live, next_ms, live->arrival_ms), live->commands.resume_ms);
    if (live->console)
        next_ms = sooner(live, next_ms, console_gone_ms(live->console));
    int64_t wait_ms = live->origin_ms + next_ms - dsc_monotonic_ms();
    if (wait_ms > 0)
        dsc_wait_either_readable(is_listening(live) ? STDIN_FILENO : -1,
                                 takes_commands(live) ? console_fd(live->console) : -1,
                                 wait_ms < INT_MAX ? (int)wait_ms : INT_MAX);
}

static void run(struct live *live)
{
    while (!dsc_stop_requested()) {
        read_clocks(live);
        bool has_acted = read_a_call(live);
        has_acted |= hear_a_call(live);
        int64_t next_ms = controller_catch_up(&live->controller);
        if (live->console)
            journal_show_orders(&live->journal);
        if (has_acted || obey_a_command(live))
            continue;
        if (is_over(live))
            return;
        wait_until(live, next_ms);
    }
}

/* With an operator, a distress procedure is only ever started by a command. */
static void start_scenario(struct controller *controller, bool by_hand)
{
    const struct role *role = &controller->role;
    struct task_plan plan = { TASK_SCENARIO, *role, controller->settings, .line = NO_LINE };
    if (!role->procedure || (role->is_attended && (by_hand || !role->initiates)))
        return;
    if (role->is_attended) {
        plan.kind = TASK_CALL;
        plan.call = (struct dsc_call){ .type = plan.settings.request ? plan.settings.request
                                                                     : DSC_TYPE_PHONE,
                                       .category = plan.settings.category,
                                       .from = dsc_mmsi(role->mmsi) };
        if (plan.call.type == DSC_TYPE_PHONE)
            controller_find_line(controller, &plan);
    }
    controller_start(controller, &plan);
}

void live_run(const struct role *role, const struct sim_settings *settings,
              const struct losses *losses, uint64_t seed, const struct live_options *options)
{
    struct live live = {
        .controller = { *role,
                        options->identities,
                        *settings,
                        losses,
                        { journal_take, &live.journal },
                        .random = { seed } },
        .console = options->operator_path ? console_create(options->operator_path) : NULL,
        .gpsd = options->follows_gpsd ? dsc_gpsd_create(options->gpsd_address) : NULL,
        .arrival_ms = NEVER,
    };
    live.controller.role.is_attended = live.console;
    live.journal = (struct journal){ &live.controller, live.console, options->json,
                                     .verbose = options->verbose };
    live.commands.controller = &live.controller;
    /* What is typed at the terminal is for the console, even if it is standard input too. */
    if (!live.console || !console_is_terminal(live.console) || !isatty(STDIN_FILENO)) {
        live.input = dsc_input_create(NULL, 0);
        dsc_input_set_deadline(live.input, 0);
    }
    dsc_catch_stop_signals();
    if (live.gpsd)
        follow_gpsd(&live, FIRST_FIX_WAIT_MS);
    if (live.console && console_is_terminal(live.console)) {
        dsc_put_format(&live.reply,
                       "Station %09lu is on watch. Times are UTC. Type help for the commands.\n",
                       (unsigned long)role->mmsi);
        console_show(live.console, &live.reply);
    }

    live.origin_ms = dsc_monotonic_ms();
    read_clocks(&live);
    start_scenario(&live.controller, options->by_hand);
    run(&live);

    controller_stop(&live.controller);
    if (live.input)
        dsc_input_destroy(live.input);
    console_destroy(live.console);
    dsc_gpsd_destroy(live.gpsd);
    dsc_buffer_free(&live.reply);
    dsc_buffer_free(&live.problem);
    dsc_buffer_free(&live.journal.out);
    dsc_buffer_free(&live.journal.scratch);
}
