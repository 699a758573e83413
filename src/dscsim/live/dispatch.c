#include "dscsim/live/dispatch.h"

#include "dscsim/procedures/distress/watchkeeper.h"
#include "dscsim/procedures/individual_answering.h"

/* A call that is for this station. */
struct arrival {
    const struct reception *reception;
    struct dsc_call call;
    uint32_t own; /* the identity that would answer it */
};

/* 0 when the call is for none of them. A station that does not know where it is may be in any area.
 */
static uint32_t identity_called(const struct controller *controller, const struct dsc_call *call)
{
    const struct identities *identities = &controller->identities;
    const struct dsc_position *position = &controller->settings.position;
    uint32_t first = identities->mmsi[0];
    if (controller_is_for(controller, call->from))
        return 0; /* its own transmitter */
    if (call->area.known)
        return !position->known || dsc_area_contains(&call->area, position) ? first : 0;
    if (call->format == DSC_FORMAT_DISTRESS || call->format == DSC_FORMAT_ALL_SHIPS)
        return first;
    if (controller_is_for(controller, call->to))
        return dsc_mmsi_kind(call->to.mmsi) == DSC_KIND_GROUP ? first : call->to.mmsi;
    bool to_coasts = call->to.known && call->to.mmsi == DSC_ALL_COAST_STATIONS;
    for (size_t i = 0; to_coasts && i < identities->count; i++)
        if (is_coast_station(dsc_mmsi(identities->mmsi[i])))
            return identities->mmsi[i];
    return 0;
}

static bool is_relay_to_one(const struct dsc_call *call)
{
    return call->type == DSC_TYPE_DISTRESS_RELAY && call->to.known;
}

/* A relay to this station has a procedure of its own (Annex 4, 3.2.3.6). */
static bool is_same_distress(const struct dsc_call *first, const struct dsc_call *call)
{
    struct dsc_identity casualty = dsc_call_casualty(call);
    bool same_sender = dsc_same_station(first->from, call->from);
    bool is_outcome = call->type != DSC_TYPE_DISTRESS && call->type != DSC_TYPE_DISTRESS_RELAY;
    if (casualty.mmsi != dsc_call_casualty(first).mmsi || (!casualty.known && !same_sender))
        return false;
    if (is_outcome)
        return true;
    return first->band == call->band && is_relay_to_one(first) == is_relay_to_one(call) &&
           (same_sender || !is_relay_to_one(call));
}

static bool concerns(const struct task_plan *task, const struct arrival *arrival)
{
    const struct dsc_call *call = &arrival->call;
    if (dsc_type_is_distress(call->type))
        return task->kind == TASK_WATCH ? is_same_distress(&task->call, call)
                                        : task->kind >= TASK_ALERT;
    if (task->role.peer != call->from.mmsi || task->role.mmsi != arrival->own ||
        task->settings.band != call->band)
        return false;
    if (call->format == DSC_FORMAT_AUTOMATIC)
        return task->kind == TASK_PHONE;
    if (call->eos == DSC_EOS_BQ)
        return task->kind == TASK_CALL || task->kind == TASK_ANSWER;
    return task->kind == TASK_ANSWER && task->call.type == call->type &&
           task->call.category == call->category;
}

/* Several procedures may follow one distress, but any other call belongs to one. */
static bool offer_to_tasks(struct controller *controller, const struct arrival *arrival)
{
    bool taken = false;
    bool is_shared = dsc_type_is_distress(arrival->call.type);
    for (size_t i = 0; i < controller->task_count && (is_shared || !taken); i++) {
        struct task *task = controller->tasks[i];
        if (concerns(&task->plan, arrival) &&
            station_offer_call(task->station, arrival->reception, &arrival->call)) {
            task->active_ms = controller->now_ms;
            taken = true;
        }
    }
    return taken;
}

static void ignore(const struct controller *controller, const struct reception *reception,
                   const char *why, const char *clause)
{
    const struct signal *signal = reception->signal;
    controller_report(controller, (struct sim_event){ .kind = EVENT_IGNORE,
                                                      .text = why,
                                                      .clause = clause,
                                                      .hz = signal->hz,
                                                      .signal = signal });
}

/* With an operator the equipment answers only tests, polls and position requests by itself (Annex
 * 4, 3.2.1.2), and not even those if it has not checked them. */
static const struct procedure *answering_procedure(const struct controller *controller,
                                                   const struct arrival *arrival)
{
    bool needs_person = arrival->call.type == DSC_TYPE_INDIVIDUAL ||
                        arrival->reception->is_unchecked ||
                        controller->settings.answer == ANSWER_MANUAL;
    return controller->role.is_attended && needs_person ? &INCOMING_PROCEDURE
                                                        : &INDIVIDUAL_PROCEDURE;
}

/* False when the call starts no procedure. */
static bool choose_procedure(const struct controller *controller, const struct arrival *arrival,
                             struct task_plan *plan)
{
    const struct dsc_call *call = &arrival->call;
    if (dsc_type_is_distress(call->type)) {
        plan->kind = TASK_WATCH;
        plan->role.procedure = &WATCHKEEPER_PROCEDURE;
        return plan->role.is_attended && !controller_is_for(controller, call->casualty);
    }
    if (is_announcement(call)) {
        plan->role.procedure = &ANNOUNCEMENT_PROCEDURE;
        return true;
    }
    if (call->category == DSC_CATEGORY_ACS && plan->settings.edition == DSC_EDITION_11)
        return false;
    if (answering_takes(call)) {
        plan->role.procedure = answering_procedure(controller, arrival);
        plan->settings.request = DSC_TYPE_INDIVIDUAL;
        plan->settings.category = call->category;
        return true;
    }
    bool links_ship_and_shore = is_coast_station(call->from) != is_coast_station(call->to) &&
                                call->to.mmsi == arrival->own &&
                                dsc_mmsi_kind(call->from.mmsi) != DSC_KIND_GROUP;
    if (call->type != DSC_TYPE_PHONE || !links_ship_and_shore || plan->settings.delay_ms == NEVER)
        return false;
    if (!controller_find_line(controller, plan)) {
        plan->settings.reply = REPLY_UNABLE;
        plan->settings.reason = DSC_TC2_BUSY;
    }
    return true;
}

void dispatch_call(struct controller *controller, const struct reception *reception)
{
    if (controller->task_count > 0 && controller->tasks[0]->plan.kind == TASK_SCENARIO) {
        station_hear_call(controller->tasks[0]->station, reception);
        return;
    }
    struct arrival arrival = { .reception = reception };
    const struct dsc_call *call = &arrival.call;
    if (!signal_read_call(reception->signal, controller->settings.band, &arrival.call)) {
        ignore(controller, reception, "damaged", "M.493 10.3");
        return;
    }
    arrival.own = identity_called(controller, call);
    if (!arrival.own) {
        ignore(controller, reception, "for another station", "M.493 5");
        return;
    }
    if (offer_to_tasks(controller, &arrival))
        return;

    struct task_plan plan =
        controller_plan(controller, TASK_ANSWER, NULL, call->band, reception->signal->hz);
    plan.call = *call;
    plan.role.mmsi = arrival.own;
    plan.role.peer = call->from.mmsi;
    bool starts = choose_procedure(controller, &arrival, &plan);
    if (starts && reception->is_unchecked && !plan.role.procedure->takes_unchecked) {
        ignore(controller, reception, "its ECC was inferred", "M.493 10.3");
    } else if (starts) {
        struct task *task = controller_start(controller, &plan);
        if (task && !station_offer_call(task->station, reception, call))
            ignore(controller, reception, "no action due", plan.role.procedure->clause);
    } else if (plan.kind == TASK_WATCH && !plan.role.is_attended) {
        ignore(controller, reception, "only an operator may act on it", "M.541 A1 3.3");
    } else {
        ignore(controller, reception, "no action due", "M.541 A2 2");
    }
}
