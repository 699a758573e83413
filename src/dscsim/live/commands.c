#include "dscsim/live/commands.h"

#include "base/number.h"
#include "dscsim/live/compose.h"
#include "dscsim/procedures/distress/watchkeeper.h"
#include "dscsim/scenario/keys.h"
#include "dscsim/views/event_text.h"
#include "text/description.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { PROPOSAL_LIFE_MS = MINUTE_MS, WAIT_MAX_S = DAY_MS / SECOND_MS };

/* A line, cut up. */
struct command {
    struct commands *commands;
    struct controller *controller;
    const struct verb *verb;
    int task_number; /* 0 when none is named */
    bool at_once;
    const char *words; /* those before the first key, or "" */
    struct dsc_pairs pairs;
    struct proposal proposal; /* made by the command before */
    struct dsc_buffer *reply, *problem;
};

struct verb {
    const char *name, *arguments, *help;
    bool (*run)(struct command *command);
    enum { TAKES_TASK = 1, TAKES_NOW = 2, TAKES_WORDS = 4, TAKES_KEYS = 8 } takes;
};

static const char *const ORDER_NAMES[ORDER_KINDS] = { "ack",   "unable", "relay", "resend",
                                                      "pause", "cancel", "end" };

void commands_put_orders(struct dsc_buffer *out, unsigned orders)
{
    const char *separator = "";
    for (int kind = 0; kind < ORDER_KINDS; kind++) {
        if (orders & MAY(kind)) {
            dsc_put_format(out, "%s%s%s", separator, ORDER_NAMES[kind],
                           kind == ORDER_UNABLE ? " REASON" : "");
            separator = ", ";
        }
    }
}

/* Distress before urgency before the rest. */
static int urgency_of(const struct task *task)
{
    return task->plan.kind >= TASK_ALERT ? 2 : task->plan.call.category == DSC_CATEGORY_URGENCY;
}

/* With no number: of those that wait, the most urgent and then the oldest; or else the newest. */
static struct task *find_task(const struct command *command, enum order_kind kind, int number)
{
    const struct controller *controller = command->controller;
    struct task *found = NULL;
    for (size_t i = 0; i < controller->task_count; i++) {
        struct task *task = controller->tasks[i];
        if (!(task_orders(task) & MAY(kind)) || (number && task->number != number))
            continue;
        if (!found || found->station->phase == AT_REST ||
            (task->station->phase != AT_REST && urgency_of(task) > urgency_of(found)))
            found = task;
    }
    if (!found && number)
        dsc_problem_append(command->problem, "[%d] has no such option; see list", number);
    else if (!found)
        dsc_problem_append(command->problem, "no call has that option; see list");
    return found;
}

static bool propose(struct command *command, const struct proposal *proposal,
                    const struct task *watch)
{
    struct dsc_buffer *reply = command->reply;
    enum order_kind kind = proposal->order.kind;
    int64_t hold_ms = watch && !command->at_once ? watchkeeper_hold_ms(watch->station, kind) : 0;
    const char *warning = watch ? watchkeeper_warning(watch->station, kind) : NULL;
    dsc_put_char(reply, '\n');
    if (hold_ms)
        dsc_put_format(reply,
                       "It will wait %d s for its time (M.541 A1 %s); \"%s now\" would not.\n",
                       (int)((hold_ms + SECOND_MS - 1) / SECOND_MS),
                       kind == ORDER_ACK ? "3.3.2" : "3.4.2", ORDER_NAMES[kind]);
    if (warning)
        dsc_put_format(reply, "Warning: %s.\n", warning);
    dsc_put(reply, "Type confirm within a minute to send it; any other command drops it.\n");
    command->commands->proposal = *proposal;
    command->commands->proposal.order.at_once = command->at_once;
    command->commands->proposal.expires_ms = command->controller->now_ms + PROPOSAL_LIFE_MS;
    return true;
}

static bool propose_plan(struct command *command, struct proposal *proposal,
                         const struct task *watch)
{
    const struct frequency_list *list = &proposal->plan.settings.frequencies;
    dsc_put(command->reply, "Ready: ");
    wording_put_call(command->reply, &proposal->plan.call);
    for (size_t i = 0; i < (proposal->plan.kind == TASK_ALERT ? list->count : 1); i++) {
        dsc_put(command->reply, i ? "," : "");
        wording_put_frequency(command->reply, list->hz[i]);
    }
    proposal->has_plan = true;
    return propose(command, proposal, watch);
}

static bool propose_order(struct command *command, const struct task *task,
                          const struct order *order)
{
    bool watches = task->plan.kind == TASK_WATCH;
    const struct sim_settings *settings = &task->plan.settings;
    if (watches && !watchkeeper_ack_fits_edition(task->station, command->problem))
        return false;
    struct dsc_call call = *task_subject(task);
    if (order->kind == ORDER_RESEND && follows_annex_4(settings))
        station_locate(task->station, &call);
    dsc_put_format(command->reply, "Ready: %s of [%d], the ",
                   order->kind == ORDER_ACK      ? "acknowledgement"
                   : order->kind == ORDER_CANCEL ? "cancellation"
                                                 : "new attempt",
                   task->number);
    wording_put_call(command->reply, &call);
    if (order->kind == ORDER_CANCEL && !casualty_cancels_by_call(settings))
        dsc_put(command->reply, "\nEdition 11 has no call for that, so it is by voice only.");
    return propose(command, &(struct proposal){ .task_number = task->number, .order = *order },
                   watches ? task : NULL);
}

static bool give_order(struct command *command, struct order order)
{
    struct task *task = find_task(command, order.kind, command->task_number);
    if (!task)
        return false;
    order.at_once = command->at_once;
    bool sends = order.kind != ORDER_PAUSE && order.kind != ORDER_END;
    if (task->plan.kind >= TASK_ALERT && sends)
        return command->pairs.count
                   ? dsc_complain(command->problem, "a distress acknowledgement takes no keys")
                   : propose_order(command, task, &order);
    if (order.kind == ORDER_END)
        dsc_put_format(command->reply, "[%d] is ended.\n", task->number);
    return task_obey(task, &order, command->problem);
}

static bool run_order(struct command *command)
{
    int kind = dsc_name_index(command->verb->name, ORDER_NAMES, ORDER_KINDS);
    return give_order(command, (struct order){ .kind = (enum order_kind)kind });
}

static bool run_ack(struct command *command)
{
    static const char *const KEYS[] = { "channel", "rx_khz", "tx_khz", "tc1" };
    for (size_t i = 0; i < command->pairs.count; i++)
        if (dsc_name_index(command->pairs.at[i].key, KEYS, DSC_COUNT(KEYS)) < 0)
            return dsc_unknown_name(command->pairs.at[i].key, "key of ack", KEYS, DSC_COUNT(KEYS),
                                    command->problem);
    struct dsc_description changes;
    if (!dsc_parse_description(&command->pairs, &changes, command->problem))
        return false;
    const struct dsc_call *call = &changes.call;
    if (call->tx.kind && !call->rx.kind)
        return dsc_complain(command->problem, "tx_khz: it needs rx_khz as well");
    return give_order(
        command, (struct order){ ORDER_ACK, .mode = call->tc1, .rx = call->rx, .tx = call->tx });
}

static bool run_unable(struct command *command)
{
    struct sim_settings settings = { .reason = DSC_TC2_NO_REASON };
    return (!*command->words ||
            dsc_key_set(&sim_key(KEY_REASON)->key, command->words, &settings, command->problem)) &&
           give_order(command, (struct order){ ORDER_UNABLE, .reason = settings.reason });
}

/* The words before the keys stand for the value of one. */
static bool name_words(struct command *command, const char *key)
{
    return !*command->words ||
           dsc_pairs_add(&command->pairs, key, command->words, command->problem);
}

static bool start(struct command *command, const struct task_plan *plan)
{
    return controller_start(command->controller, plan) ||
           dsc_complain(command->problem, "too many calls are under way; end one");
}

static bool run_call(struct command *command)
{
    struct task_plan plan;
    return name_words(command, dsc_is_digit(*command->words) ? "to" : "type") &&
           compose_call(command->controller, &command->pairs, &plan, command->problem) &&
           start(command, &plan);
}

static bool run_distress(struct command *command)
{
    const struct controller *controller = command->controller;
    for (size_t i = 0; i < controller->task_count; i++) {
        const struct task *task = controller->tasks[i];
        if (task->plan.kind == TASK_ALERT &&
            (task->station->phase != AT_REST || task->station->queued))
            return dsc_complain(command->problem, "alert [%d] is under way; resend or cancel it",
                                task->number);
    }
    struct proposal proposal = { 0 };
    return name_words(command, "nature") &&
           compose_alert(controller, &command->pairs, &proposal.plan, command->problem) &&
           propose_plan(command, &proposal, NULL);
}

static bool run_relay(struct command *command)
{
    const struct controller *controller = command->controller;
    bool on_behalf = compose_names_casualty(&command->pairs);
    if (on_behalf && command->task_number)
        return dsc_complain(command->problem, "a relay of [%d] takes the casualty from it",
                            command->task_number);
    on_behalf |= controller->role.procedure == &RELAYING_PROCEDURE && !command->task_number;
    const struct task *watch =
        on_behalf ? NULL : find_task(command, ORDER_RELAY, command->task_number);
    if (!watch && !on_behalf)
        return dsc_complain(command->problem,
                            ", or describe the casualty: nature= position= casualty=");

    bool to_all = dsc_same_name(command->words, "all");
    command->words = to_all ? "all-ships" : command->words;
    struct proposal proposal = { .task_number = watch ? watch->number : 0,
                                 .order.kind = ORDER_RELAY };
    return name_words(command, to_all ? "format" : "to") &&
           compose_relay(controller, watch, &command->pairs, &proposal.plan, command->problem) &&
           propose_plan(command, &proposal, watch);
}

/* The task is looked for afresh, since a cancellation may have come in the meantime. */
static bool run_confirm(struct command *command)
{
    struct proposal *proposal = &command->proposal;
    if (command->controller->now_ms >= proposal->expires_ms)
        return dsc_complain(command->problem, "%s",
                            proposal->expires_ms
                                ? "over a minute has passed; give the command again"
                                : "nothing is ready to be sent");
    struct task *task = proposal->task_number
                            ? find_task(command, proposal->order.kind, proposal->task_number)
                            : NULL;
    if (proposal->task_number && !task)
        return false;
    if (!proposal->has_plan)
        return task && task_obey(task, &proposal->order, command->problem);
    if (task && !proposal->order.at_once)
        proposal->plan.role.opening_delay_ms = watchkeeper_hold_ms(task->station, ORDER_RELAY);
    if (task)
        task_obey(task, &proposal->order, NULL);
    return start(command, &proposal->plan);
}

static bool run_position(struct command *command)
{
    struct sim_settings settings;
    if (!dsc_key_set(&sim_key(KEY_POSITION)->key, command->words, &settings, command->problem))
        return false;
    controller_set_position(command->controller, settings.position, 0);
    dsc_put(command->reply, "The position is set.\n");
    return true;
}

static bool run_list(struct command *command)
{
    const struct controller *controller = command->controller;
    struct dsc_buffer *reply = command->reply;
    for (size_t i = 0; i < controller->task_count; i++) {
        const struct task *task = controller->tasks[i];
        int64_t due_ms = station_next_due_ms(task->station);
        dsc_put_format(reply, "[%d] ", task->number);
        wording_put_heard(reply, task_subject(task),
                          task_is_damaged(task) &&
                              watchkeeper_distress(task->station)->position_is_lost);
        dsc_put(reply, task_is_damaged(task) ? ": damaged" : "");
        dsc_put_format(reply, "\n    began %lld s ago",
                       (long long)((controller->now_ms - task->station->started_ms) / SECOND_MS));
        if (task->plan.kind == TASK_ALERT && due_ms < NEVER)
            dsc_put_format(reply, "; the next alert is in %lld s",
                           (long long)((due_ms - controller->now_ms) / SECOND_MS));
        dsc_put(reply, task_orders(task) ? "; options: " : "");
        commands_put_orders(reply, task_orders(task));
        dsc_put_char(reply, '\n');
    }
    if (controller->task_count == 0)
        dsc_put(reply, "Nothing is under way.\n");
    return true;
}

static bool run_wait(struct command *command)
{
    double seconds = 0;
    bool is_timed = *command->words != '\0';
    if (is_timed &&
        !(dsc_parse_duration(command->words, &seconds) && seconds >= 0 && seconds <= WAIT_MAX_S))
        return dsc_complain(command->problem, "expected a length of time, of at most a day");
    command->commands->awaits_call = !is_timed;
    command->commands->resume_ms = command->controller->now_ms + llround(seconds * SECOND_MS);
    return true;
}

bool commands_are_waiting(struct commands *commands)
{
    const struct controller *controller = commands->controller;
    for (size_t i = 0; i < controller->task_count; i++) {
        const struct task *task = controller->tasks[i];
        if (task->station->phase != AT_REST &&
            task_orders(task) & (MAY(ORDER_ACK) | MAY(ORDER_RELAY)))
            commands->awaits_call = false;
    }
    return commands->awaits_call || controller->now_ms < commands->resume_ms;
}

static bool run_quit(struct command *command)
{
    command->commands->quits = true;
    return true;
}

static bool run_help(struct command *command);

/* clang-format off */
static const struct verb VERBS[] = {
    { "ack", "[N] [now] [channel=C]", "acknowledge, perhaps with another channel", run_ack, TAKES_TASK | TAKES_NOW | TAKES_KEYS },
    { "unable", "[N] [now] [REASON]", "refuse: busy, no-operator, unable-channel...", run_unable, TAKES_TASK | TAKES_NOW | TAKES_WORDS },
    { "call", "MMSI|TYPE [KEY=VALUE]...", "make a call, described as for dscenc", run_call, TAKES_WORDS | TAKES_KEYS },
    { "distress", "[NATURE] [KEY=VALUE]...", "send an alert: position, band, attempt...", run_distress, TAKES_WORDS | TAKES_KEYS },
    { "relay", "[N] [now] [MMSI|all]", "relay a distress that was heard; or another's,", run_relay, TAKES_TASK | TAKES_NOW | TAKES_WORDS | TAKES_KEYS },
    { NULL, "", "with casualty= nature= position=", NULL, 0 },
    { "cancel", "[N]", "cancel your alert", run_order, TAKES_TASK },
    { "resend", "[N]", "send your alert or acknowledgement again", run_order, TAKES_TASK },
    { "pause", "[N]", "stop repeating your alert", run_order, TAKES_TASK },
    { "confirm", "", "send the distress call that is ready", run_confirm, 0 },
    { "end", "[N]", "hang up, stop calling, or put a call aside", run_order, TAKES_TASK },
    { "position", "POSITION", "say where the station is", run_position, TAKES_WORDS },
    { "list", "", "show what is under way, and its options", run_list, 0 },
    { "wait", "[TIME]", "hold later commands this long, or until a call", run_wait, TAKES_WORDS },
    { "help", "", "show this", run_help, 0 },
    { "quit", "", "leave, once the calls that are ready have gone", run_quit, 0 },
};
/* clang-format on */

static bool run_help(struct command *command)
{
    enum { SYNTAX_WIDTH = 32 };
    for (const struct verb *verb = VERBS; verb < VERBS + DSC_COUNT(VERBS); verb++) {
        const char *name = verb->name ? verb->name : "";
        dsc_put_format(command->reply, "%s %-*s%s\n", name, SYNTAX_WIDTH - (int)strlen(name),
                       verb->arguments, verb->help);
    }
    dsc_put(command->reply,
            "N is the number in brackets; without it, the most urgent call that waits.\n"
            "\"now\" does not wait for the time that the procedure prescribes.\n");
    return true;
}

static size_t word_length(const char *text)
{
    return strcspn(text, " \t");
}

static const char *next_word(const char *text)
{
    text += word_length(text);
    return text + strspn(text, " \t");
}

static const struct verb *find_verb(const char *text, struct dsc_buffer *problem)
{
    char name[COMMAND_MAX_BYTES + 1] = "";
    const char *names[DSC_COUNT(VERBS)];
    strncat(name, text, word_length(text));
    for (size_t i = 0; i < DSC_COUNT(VERBS); i++)
        names[i] = VERBS[i].name;
    int index = dsc_name_index(name, names, DSC_COUNT(names));
    if (index < 0)
        dsc_unknown_name(name, "command", names, DSC_COUNT(names), problem);
    return index < 0 ? NULL : &VERBS[index];
}

/* A task's number is shorter than any MMSI, and has no leading zero. */
static bool take_arguments(struct command *command, const char *text)
{
    enum { NUMBER_DIGITS_MAX = 6 };
    unsigned takes = command->verb->takes;
    size_t length = word_length(text);
    bool is_spaced_mmsi = dsc_is_digit(*next_word(text));
    if (takes & TAKES_TASK && *text != '0' && length <= NUMBER_DIGITS_MAX &&
        strspn(text, "0123456789") == length && !(is_spaced_mmsi && length == 3)) {
        for (size_t i = 0; i < length; i++)
            command->task_number = 10 * command->task_number + text[i] - '0';
        text = next_word(text);
    }
    command->at_once =
        takes & TAKES_NOW && word_length(text) == 3 && strncasecmp(text, "now", 3) == 0;
    command->words = command->at_once ? next_word(text) : text;
    if ((*command->words && !(takes & TAKES_WORDS)) ||
        (command->pairs.count && !(takes & TAKES_KEYS)))
        return dsc_complain(command->problem, "expected %s",
                            *command->verb->arguments ? command->verb->arguments
                                                      : "nothing after it");
    return true;
}

bool commands_run(struct commands *commands, char *line, struct dsc_buffer *reply,
                  struct dsc_buffer *problem)
{
    struct command command = { commands, commands->controller, .reply = reply, .problem = problem };
    struct dsc_pairs *pairs = &command.pairs;
    bool is_legible = strlen(line) <= COMMAND_MAX_BYTES
                          ? dsc_pairs_from_words(line, pairs, problem)
                          : dsc_complain(problem, "the line is too long: the limit is %d bytes",
                                         COMMAND_MAX_BYTES);
    if (is_legible && pairs->count == 0)
        return true;
    command.proposal = commands->proposal;
    commands->proposal.expires_ms = 0;
    if (!is_legible)
        return false;
    if (strcmp(pairs->at[0].key, "type") != 0)
        return dsc_complain(problem, "expected a command before the keys; see help");

    const char *text = pairs->at[0].value;
    memmove(pairs->at, pairs->at + 1, --pairs->count * sizeof *pairs->at);
    command.verb = find_verb(text, problem);
    if (command.proposal.expires_ms > command.controller->now_ms &&
        !(command.verb && command.verb->run == run_confirm))
        dsc_put(reply, "The distress call that was ready is dropped.\n");
    if (!command.verb)
        return false;
    return (take_arguments(&command, next_word(text)) && command.verb->run(&command)) ||
           dsc_blame(problem, "%s: ", command.verb->name);
}
