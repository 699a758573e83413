#include "dscsim/live/command.h"

const char *const ORDER_NAMES[ORDER_KINDS] = { "ack",   "unable", "relay", "resend",
                                               "pause", "cancel", "end" };

void command_put_orders(struct dsc_buffer *out, unsigned orders)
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

struct task *command_find_task(const struct command *command, enum order_kind kind, int number)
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

bool command_name_words(struct command *command, const char *key)
{
    return !*command->words ||
           dsc_pairs_add(&command->pairs, key, command->words, command->problem);
}

bool command_start(struct command *command, const struct task_plan *plan)
{
    return controller_start(command->controller, plan) ||
           dsc_complain(command->problem, "too many calls are under way; end one");
}
