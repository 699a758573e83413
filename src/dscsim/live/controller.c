#include "dscsim/live/controller.h"

#include "dscsim/procedures/distress/watchkeeper.h"

#include <stdlib.h>

/* After this, a procedure in which nothing more is due ends by itself (Annex 4, 3.1.9). */
enum { IDLE_MS = HOUR_MS };

static void end_task(struct controller *controller, size_t index)
{
    station_destroy(controller->tasks[index]->station);
    free(controller->tasks[index]);
    controller->task_count--;
    for (size_t i = index; i < controller->task_count; i++)
        controller->tasks[i] = controller->tasks[i + 1];
}

void controller_stop(struct controller *controller)
{
    while (controller->task_count > 0)
        end_task(controller, 0);
}

void controller_report(const struct controller *controller, struct sim_event event)
{
    event.t_ms = controller->now_ms;
    controller->sink.take(controller->sink.context, &event);
}

bool controller_is_for(const struct controller *controller, struct dsc_identity station)
{
    for (size_t i = 0; i < controller->identities.count; i++)
        if (dsc_same_station(station, dsc_mmsi(controller->identities.mmsi[i])))
            return true;
    return false;
}

void controller_set_time(struct controller *controller, int64_t now_ms, int64_t utc_ms)
{
    controller->now_ms = now_ms;
    controller->settings.start_utc_ms = utc_ms - now_ms; /* the clock may have been set */
    for (size_t i = 0; i < controller->task_count; i++) {
        controller->tasks[i]->station->now_ms = now_ms;
        controller->tasks[i]->plan.settings.start_utc_ms = utc_ms - now_ms;
    }
}

void controller_set_position(struct controller *controller, struct dsc_position position,
                             int64_t fix_utc_ms)
{
    controller->settings.position = position;
    controller->settings.fix_utc_ms = fix_utc_ms;
    for (size_t i = 0; i < controller->task_count; i++) {
        struct task_plan *plan = &controller->tasks[i]->plan;
        if (!plan->keeps_position) {
            plan->settings.position = position;
            plan->settings.fix_utc_ms = fix_utc_ms;
        }
    }
}

struct task_plan controller_plan(const struct controller *controller, enum task_kind kind,
                                 const struct procedure *procedure, enum dsc_band band, int32_t hz)
{
    struct task_plan plan = { kind, controller->role, controller->settings, .line = NO_LINE };
    plan.role.procedure = procedure;
    plan.role.initiates = false;
    plan.settings.band = band;
    int32_t *usual_hz = plan.settings.frequencies.hz;
    if (band == DSC_BAND_VHF)
        *usual_hz = DSC_CHANNEL_70_HZ;
    else if (dsc_is_distress_frequency(hz))
        *usual_hz = hz;
    else if (!dsc_is_distress_frequency(*usual_hz))
        *usual_hz = DSC_HF_8_DISTRESS_HZ;
    return plan;
}

bool controller_find_line(const struct controller *controller, struct task_plan *plan)
{
    bool hf = plan->settings.band == DSC_BAND_HF;
    bool is_coast = is_coast_station(dsc_mmsi(plan->role.mmsi));
    plan->kind = TASK_PHONE;
    plan->role.procedure = is_coast ? (hf ? &HF_PHONE_COAST_PROCEDURE : &VHF_PHONE_COAST_PROCEDURE)
                                    : (hf ? &HF_PHONE_SHIP_PROCEDURE : &VHF_PHONE_SHIP_PROCEDURE);
    unsigned in_use = 0;
    for (size_t i = 0; i < controller->task_count; i++) {
        const struct task_plan *other = &controller->tasks[i]->plan;
        bool shares = is_coast ? is_coast_station(dsc_mmsi(other->role.mmsi))
                               : other->role.mmsi == plan->role.mmsi;
        if (other->line != NO_LINE && shares && other->settings.band == plan->settings.band &&
            controller->tasks[i]->station->phase != AT_REST)
            in_use |= 1U << other->line;
    }
    int line = 0;
    while (in_use >> line & 1)
        line++;
    if (line >= (is_coast ? plan->settings.lines : 1))
        return false;
    plan->line = line;
    working_channel_for_line(&plan->settings, line);
    return true;
}

static bool is_of_distress(enum task_kind kind)
{
    return kind >= TASK_ALERT;
}

/* A task that only waits for the operator's further wishes gives way to a new one, and so does the
 * oldest distress that nobody is acting on (Annex 4, 3.3.1); a damaged one goes first. */
static bool make_room(struct controller *controller, enum task_kind kind)
{
    size_t used = 0;
    size_t spare = TASKS_MAX;
    for (size_t i = controller->task_count; i-- > 0;) {
        const struct task *task = controller->tasks[i];
        if ((task->plan.kind == TASK_ALERT) != (kind == TASK_ALERT) ||
            is_of_distress(task->plan.kind) != is_of_distress(kind))
            continue;
        used++;
        bool is_idle = task->station->phase == AT_REST || task->plan.kind == TASK_WATCH;
        if (spare < TASKS_MAX && task_is_damaged(controller->tasks[spare]) &&
            !task_is_damaged(task))
            continue;
        if (kind == TASK_ALERT || (is_idle && !station_owes_a_call(task->station)))
            spare = i;
    }
    if (used < (kind == TASK_ALERT ? 1 : TASKS_OF_A_CLASS))
        return true;
    if (spare == TASKS_MAX)
        return false;
    const struct station *station = controller->tasks[spare]->station;
    if (station->phase != AT_REST)
        station_note(station, EVENT_GIVE_UP, "drops this distress to make room for a newer one",
                     "M.493 A4 3.3.1");
    end_task(controller, spare);
    return true;
}

struct task *controller_start(struct controller *controller, const struct task_plan *plan)
{
    struct task *task = make_room(controller, plan->kind) ? malloc(sizeof *task) : NULL;
    if (task) {
        *task = (struct task){ *plan, .active_ms = controller->now_ms };
        task->plan.role.opening = plan->sends_call ? &task->plan.call : NULL;
        task->plan.settings.start_utc_ms = controller->settings.start_utc_ms;
        task->station = station_create(&task->plan.role, &task->plan.settings);
    }
    if (!task || !task->station) {
        free(task);
        controller_report(
            controller,
            (struct sim_event){ .kind = EVENT_GIVE_UP,
                                .text = "has too many answers waiting to take another call",
                                .clause = "M.493 A4 3.3.1" });
        return NULL;
    }
    controller->tasks[controller->task_count++] = task;
    task->station->index = task->number = ++controller->tasks_started;
    task->station->sink = controller->sink;
    task->station->random = &controller->random;
    task->station->symbols_only = true;
    station_start(task->station, controller->now_ms);
    return task;
}

const struct dsc_call *task_subject(const struct task *task)
{
    const struct procedure *procedure = task->plan.role.procedure;
    return procedure->subject ? procedure->subject(task->station) : &task->plan.call;
}

bool task_is_damaged(const struct task *task)
{
    return task->plan.kind == TASK_WATCH && watchkeeper_distress(task->station)->is_damaged;
}

unsigned task_orders(const struct task *task)
{
    const struct procedure *procedure = task->plan.role.procedure;
    if (!task->plan.role.is_attended)
        return 0;
    if (procedure->orders)
        return procedure->orders(task->station);
    return task->station->phase == AT_REST ? 0 : MAY(ORDER_END);
}

bool task_obey(struct task *task, const struct order *order, struct dsc_buffer *problem)
{
    struct station *station = task->station;
    task->active_ms = station->now_ms;
    if (station->role.procedure->obey)
        return station->role.procedure->obey(station, order, problem);
    station_cancel_all(station);
    station->phase = AT_REST;
    return true;
}

/* When a task in which nothing is due is over. The station's own alert waits for as long as it
 * takes. */
static int64_t expiry_ms(const struct task *task)
{
    const struct station *station = task->station;
    bool is_kept = task->plan.kind == TASK_SCENARIO ||
                   (task->plan.kind == TASK_ALERT && station->phase != AT_REST);
    if (is_kept || station->queued || station_next_due_ms(station) < NEVER)
        return NEVER;
    return station->phase == AT_REST && !task_orders(task) ? 0 : task->active_ms + IDLE_MS;
}

/* Distress and urgency go first, and the rest in the order in which they are ready. */
static bool goes_before(const struct transmission *a, const struct transmission *b)
{
    bool by_priority = a->priority != b->priority &&
                       (a->priority < PRIORITY_SAFETY || b->priority < PRIORITY_SAFETY);
    return by_priority ? a->priority < b->priority : a->ready_ms < b->ready_ms;
}

/* What is answered comes from outside, so no rehearsal can show that every answer fits. */
static bool fits_edition(const struct station *station, const struct signal *signal)
{
    struct dsc_call call;
    struct dsc_buffer problem = { 0 };
    signal_read_call(signal, signal->band, &call);
    dsc_put_format(&problem, "withholds its %s: ", dsc_type_info(call.type)->words);
    bool fits = edition_allows(station->settings, &call, &problem);
    if (!fits)
        station_note(station, EVENT_GIVE_UP, dsc_buffer_text(&problem), "M.493 A4 1");
    dsc_buffer_free(&problem);
    return fits;
}

static void transmit(struct controller *controller, struct task *task, struct transmission *queued)
{
    struct transmission on_air;
    station_transmit(task->station, queued, &on_air);
    task->active_ms = controller->now_ms;
    if (!fits_edition(task->station, &on_air.signal))
        return;
    controller->sent_end_ms = task->station->sent_end_ms;
    on_air.signal.number = ++controller->calls_sent;
    bool is_lost = losses_take(controller->losses, on_air.signal.number, &controller->random);
    station_report(task->station, (struct sim_event){ .kind = EVENT_SEND,
                                                      .clause = on_air.how.clause,
                                                      .hz = on_air.signal.hz,
                                                      .signal = &on_air.signal,
                                                      .doomed = is_lost });
}

static bool begin_a_call(struct controller *controller)
{
    struct task *first = NULL;
    struct transmission *call = NULL;
    for (size_t i = 0; controller->sent_end_ms <= controller->now_ms && i < controller->task_count;
         i++) {
        struct transmission *next = station_next_transmission(controller->tasks[i]->station);
        if (next && next->ready_ms <= controller->now_ms && (!call || goes_before(next, call))) {
            first = controller->tasks[i];
            call = next;
        }
    }
    if (!call)
        return false;
    const struct signal *other = controller->on_air;
    bool busy = other && other->band == call->signal.band &&
                !frequencies_differ(other->hz, call->signal.hz);
    if (!station_gets_channel(first->station, call, busy))
        return false;
    transmit(controller, first, call);
    return true;
}

static bool fire_a_timer(struct controller *controller)
{
    for (size_t i = 0; i < controller->task_count; i++) {
        struct station *station = controller->tasks[i]->station;
        if (station_next_due_ms(station) <= controller->now_ms) {
            station_fire_next_timer(station);
            return true;
        }
    }
    return false;
}

static void consider(const struct controller *controller, int64_t moment_ms, int64_t *next_ms)
{
    if (moment_ms > controller->now_ms && moment_ms < *next_ms)
        *next_ms = moment_ms;
}

int64_t controller_catch_up(struct controller *controller)
{
    while (fire_a_timer(controller) || begin_a_call(controller))
        continue;
    for (size_t i = controller->task_count; i-- > 0;)
        if (expiry_ms(controller->tasks[i]) <= controller->now_ms)
            end_task(controller, i);

    int64_t next_ms = NEVER;
    for (size_t i = 0; i < controller->task_count; i++) {
        const struct station *station = controller->tasks[i]->station;
        const struct transmission *call = station_next_transmission(station);
        consider(controller, station_next_due_ms(station), &next_ms);
        consider(controller, expiry_ms(controller->tasks[i]), &next_ms);
        if (call) {
            consider(controller, controller->sent_end_ms, &next_ms);
            consider(controller, call->ready_ms, &next_ms);
            consider(controller, call->turn_ms, &next_ms);
        }
    }
    return next_ms;
}

bool controller_has_calls_to_send(const struct controller *controller)
{
    for (size_t i = 0; i < controller->task_count; i++)
        if (station_owes_a_call(controller->tasks[i]->station))
            return true;
    return false;
}
