#include "dscsim/live/commands.h"

#include "base/number.h"
#include "dscsim/live/compose.h"
#include "dscsim/live/proposal.h"
#include "dscsim/procedures/distress/watchkeeper.h"
#include "dscsim/scenario/keys.h"
#include "dscsim/views/event_text.h"
#include "text/description.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { WAIT_MAX_S = DAY_MS / SECOND_MS };

struct verb {
    const char *name, *arguments, *help;
    bool (*run)(struct command *command);
    enum { TAKES_TASK = 1, TAKES_NOW = 2, TAKES_WORDS = 4, TAKES_KEYS = 8 } takes;
};

static bool give_order(struct command *command, struct order order)
{
    struct task *task = command_find_task(command, order.kind, command->task_number);
    if (!task)
        return false;
    order.at_once = command->at_once;
    bool sends = order.kind != ORDER_PAUSE && order.kind != ORDER_END;
    if (task->plan.kind >= TASK_ALERT && sends)
        return command->pairs.count
                   ? dsc_complain(command->problem, "a distress acknowledgement takes no keys")
                   : proposal_of_order(command, task, &order);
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

static bool run_call(struct command *command)
{
    struct task_plan plan;
    return command_name_words(command, dsc_is_digit(*command->words) ? "to" : "type") &&
           compose_call(command->controller, &command->pairs, &plan, command->problem) &&
           command_start(command, &plan);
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
        command_put_orders(reply, task_orders(task));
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
    { "distress", "[NATURE] [KEY=VALUE]...", "send an alert: position, band, attempt...", proposal_of_alert, TAKES_WORDS | TAKES_KEYS },
    { "relay", "[N] [now] [MMSI|all]", "relay a distress that was heard; or another's,", proposal_of_relay, TAKES_TASK | TAKES_NOW | TAKES_WORDS | TAKES_KEYS },
    { NULL, "", "with casualty= nature= position=", NULL, 0 },
    { "cancel", "[N]", "cancel your alert", run_order, TAKES_TASK },
    { "resend", "[N]", "send your alert or acknowledgement again", run_order, TAKES_TASK },
    { "pause", "[N]", "stop repeating your alert", run_order, TAKES_TASK },
    { "confirm", "", "send the distress call that is ready", proposal_confirm, 0 },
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
        !(command.verb && command.verb->run == proposal_confirm))
        dsc_put(reply, "The distress call that was ready is dropped.\n");
    if (!command.verb)
        return false;
    return (take_arguments(&command, next_word(text)) && command.verb->run(&command)) ||
           dsc_blame(problem, "%s: ", command.verb->name);
}
