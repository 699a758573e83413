#include "dscsim/live/proposal.h"

#include "dscsim/live/compose.h"
#include "dscsim/procedures/distress/watchkeeper.h"
#include "dscsim/views/event_text.h"

enum { PROPOSAL_LIFE_MS = MINUTE_MS };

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

bool proposal_of_order(struct command *command, const struct task *task, const struct order *order)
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

bool proposal_of_alert(struct command *command)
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
    return command_name_words(command, "nature") &&
           compose_alert(controller, &command->pairs, &proposal.plan, command->problem) &&
           propose_plan(command, &proposal, NULL);
}

bool proposal_of_relay(struct command *command)
{
    const struct controller *controller = command->controller;
    bool on_behalf = compose_names_casualty(&command->pairs);
    if (on_behalf && command->task_number)
        return dsc_complain(command->problem, "a relay of [%d] takes the casualty from it",
                            command->task_number);
    on_behalf |= controller->role.procedure == &RELAYING_PROCEDURE && !command->task_number;
    const struct task *watch =
        on_behalf ? NULL : command_find_task(command, ORDER_RELAY, command->task_number);
    if (!watch && !on_behalf)
        return dsc_complain(command->problem,
                            ", or describe the casualty: nature= position= casualty=");

    bool to_all = dsc_same_name(command->words, "all");
    command->words = to_all ? "all-ships" : command->words;
    struct proposal proposal = { .task_number = watch ? watch->number : 0,
                                 .order.kind = ORDER_RELAY };
    return command_name_words(command, to_all ? "format" : "to") &&
           compose_relay(controller, watch, &command->pairs, &proposal.plan, command->problem) &&
           propose_plan(command, &proposal, watch);
}

/* The task is looked for afresh, since a cancellation may have come in the meantime. */
bool proposal_confirm(struct command *command)
{
    struct proposal *proposal = &command->proposal;
    if (command->controller->now_ms >= proposal->expires_ms)
        return dsc_complain(command->problem, "%s",
                            proposal->expires_ms
                                ? "over a minute has passed; give the command again"
                                : "nothing is ready to be sent");
    struct task *task = proposal->task_number ? command_find_task(command, proposal->order.kind,
                                                                  proposal->task_number)
                                              : NULL;
    if (proposal->task_number && !task)
        return false;
    if (!proposal->has_plan)
        return task && task_obey(task, &proposal->order, command->problem);
    if (task && !proposal->order.at_once)
        proposal->plan.role.opening_delay_ms = watchkeeper_hold_ms(task->station, ORDER_RELAY);
    if (task)
        task_obey(task, &proposal->order, NULL);
    return command_start(command, &proposal->plan);
}
