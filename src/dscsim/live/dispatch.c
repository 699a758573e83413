#include "dscsim/live/dispatch.h"

#include "dscsim/procedures/distress/watchkeeper.h"
#include "dscsim/procedures/individual_answering.h"

/* A call that is for this station. */
struct arrival {
    const struct reception *reception;
    struct dsc_call call;
    uint32_t own; /* the identity that would answer it */
};

static bool tells_of_distress(const struct dsc_call *call)
{
    return call->type == DSC_TYPE_DISTRESS || call->type == DSC_TYPE_DISTRESS_RELAY;
}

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
    if (!call->to.known)
        return tells_of_distress(call) ? first : 0; /* the address is lost */
    if (controller_is_for(controller, call->to))
        return dsc_mmsi_kind(call->to.mmsi) == DSC_KIND_GROUP ? first : call->to.mmsi;
    bool to_coasts = call->to.mmsi == DSC_ALL_COAST_STATIONS;
    for (size_t i = 0; to_coasts && i < identities->count; i++)
        if (is_coast_station(dsc_mmsi(identities->mmsi[i])))
            return identities->mmsi[i];
    return 0;
}

static bool is_relay_to_one(const struct dsc_call *call)
{
    return call->type == DSC_TYPE_DISTRESS_RELAY && call->to.known;
}

/* A distress may have several procedures: one for each band, and one for each relay to this station
 * (Annex 4, 3.2.3.6). A cancellation ends them all, but an answer is to one event (2.8). */
static bool concerns_watch(const struct task *watch, const struct arrival *arrival, int64_t now_ms)
{
    const struct dsc_call *known = task_subject(watch);
    const struct dsc_call *call = &arrival->call;
    if (!watchkeeper_follows(watch->station, arrival->reception, now_ms))
        return false;
    if (call->type == DSC_TYPE_DISTRESS_CANCEL)
        return true;
    if (!tells_of_distress(call))
        return dsc_same_event(known, call);
    if (known->band != call->band || is_relay_to_one(&watch->plan.call) != is_relay_to_one(call))
        return false;
    return !is_relay_to_one(call) || task_is_damaged(watch) || arrival->reception->is_damaged ||
           dsc_same_station(known->from, call->from);
}

static bool concerns(const struct task *task, const struct arrival *arrival, int64_t now_ms)
{
    const struct task_plan *plan = &task->plan;
    const struct dsc_call *call = &arrival->call;
    if (dsc_type_is_distress(call->type))
        return plan->kind == TASK_WATCH
                   ? concerns_watch(task, arrival, now_ms)
                   : plan->kind >= TASK_ALERT && !arrival->reception->is_damaged;
    if (plan->role.peer != call->from.mmsi || plan->role.mmsi != arrival->own ||
        plan->settings.band != call->band)
        return false;
    if (call->format == DSC_FORMAT_AUTOMATIC)
        return plan->kind == TASK_PHONE;
    if (call->eos == DSC_EOS_BQ)
        return plan->kind == TASK_CALL || plan->kind == TASK_ANSWER;
    return plan->kind == TASK_ANSWER && plan->call.type == call->type &&
           plan->call.category == call->category;
}

/* Several procedures may follow one distress, but any other call belongs to one. */
static bool offer_to_tasks(struct controller *controller, const struct arrival *arrival)
{
    bool taken = false;
    bool is_shared = dsc_type_is_distress(arrival->call.type);
    for (size_t i = 0; i < controller->task_count && (is_shared || !taken); i++) {
        struct task *task = controller->tasks[i];
        if (concerns(task, arrival, controller->now_ms) &&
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

/* An acknowledgement that names this station, whose alert it has not stopped. */
static bool misses_own_alert(const struct controller *controller, const struct dsc_call *call)
{
    for (size_t i = 0; call->type == DSC_TYPE_DISTRESS_ACK && i < controller->task_count; i++) {
        const struct task *task = controller->tasks[i];
        if (task->plan.kind == TASK_ALERT && task->station->phase != AT_REST &&
            dsc_same_station(call->casualty, task->station->identity))
            return !dsc_same_event(task_subject(task), call);
    }
    return false;
}

void dispatch_alarm(const struct controller *controller, enum dsc_band band)
{
    controller_report(
        controller,
        (struct sim_event){ .kind = EVENT_TUNE,
                            .text = "hears the two-tone alarm, and listens",
                            .clause = "Göteborg 26",
                            .hz = band == DSC_BAND_VHF ? DSC_CHANNEL_16_HZ : DSC_MF_VOICE_HZ });
}

void dispatch_call(struct controller *controller, const struct reception *heard)
{
    if (controller->task_count > 0 && controller->tasks[0]->plan.kind == TASK_SCENARIO) {
        station_hear_call(controller->tasks[0]->station, heard);
        return;
    }
    struct reception judged = *heard;
    const struct reception *reception = &judged;
    struct arrival arrival = { .reception = reception };
    const struct dsc_call *call = &arrival.call;
    judged.is_damaged |= !signal_read_call(heard->signal, controller->settings.band, &arrival.call);
    /* An operator is shown what is left of a distress call (Annex 4, 3.1.7). */
    if (judged.is_damaged && !(controller->role.is_attended && tells_of_distress(call))) {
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
    } else if (reception->is_damaged || reception->is_unchecked) {
        ignore(controller, reception, reception->is_damaged ? "damaged" : "its ECC was inferred",
               "M.493 10.3");
    } else if (misses_own_alert(controller, call)) {
        ignore(controller, reception, "its band, nature or mode is not that of the alert",
               "M.493 A4 2.8");
    } else {
        ignore(controller, reception, "no action due", "M.541 A2 2");
    }
}
