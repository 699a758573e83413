#include "dscsim/live/compose.h"

#include "call/band.h"
#include "call/complete.h"
#include "call/reply.h"
#include "dscsim/procedures/distress/watchkeeper.h"
#include "dscsim/procedures/individual_answering.h"
#include "dscsim/scenario/scenarios.h"
#include "text/description.h"

#include <string.h>

enum { CHANNEL_16 = 16 };

static bool has_key(const struct dsc_pairs *pairs, const char *key)
{
    for (size_t i = 0; i < pairs->count; i++)
        if (dsc_same_name(pairs->at[i].key, key))
            return true;
    return false;
}

/* Starts a plan on the band and the frequency that the description gives or implies. */
static bool describe(const struct controller *controller, const struct dsc_pairs *pairs,
                     struct dsc_description *description, struct task_plan *plan,
                     struct dsc_buffer *problem)
{
    if (!dsc_parse_description(pairs, description, problem))
        return false;
    const struct dsc_attributes *attributes = &description->attributes;
    if (attributes->extra_count > 0)
        return dsc_complain(problem, "%.40s: not a key of a call", attributes->extra[0].key);
    int32_t hz = frequency_heard(attributes->freq_khz.value);
    enum dsc_band band = attributes->band ? attributes->band : dsc_call_band(&description->call);
    if (!band && hz)
        band = dsc_vhf_channel_at(hz) ? DSC_BAND_VHF : DSC_BAND_HF;
    *plan = controller_plan(controller, TASK_CALL, &ANNOUNCEMENT_PROCEDURE,
                            band ? band : controller->settings.band, hz);
    plan->settings.calling_hz = hz;
    plan->role.initiates = plan->sends_call = true;
    return true;
}

static bool take_sender(const struct controller *controller, struct task_plan *plan,
                        struct dsc_buffer *problem)
{
    struct dsc_identity *from = &plan->call.from;
    *from = from->known ? *from : dsc_mmsi(plan->role.mmsi);
    plan->role.mmsi = from->mmsi;
    return controller_is_for(controller, *from) ||
           dsc_complain(problem, "from: not an identity of this station");
}

static bool take_area(const struct dsc_description *description, const struct dsc_position *centre,
                      struct dsc_call *call, struct dsc_buffer *problem)
{
    centre = description->area_centre.known ? &description->area_centre : centre;
    if (call->area.known)
        return true;
    if (!centre->known)
        return dsc_complain(problem, "area: no position is known; add area_centre=");
    call->area =
        dsc_area_around(centre, description->area_range_nm.known ? description->area_range_nm.value
                                                                 : DSC_AREA_DEFAULT_RANGE_NM);
    return true;
}

/* A coast station chooses the channel of a routine call to it (M.541 Annex 3, 4.2). */
static void propose_channel(const struct sim_settings *settings, struct dsc_call *call)
{
    bool has_traffic = is_announcement(call) || call->type == DSC_TYPE_INDIVIDUAL;
    if (!has_traffic || call->rx.kind || call->position.known ||
        (call_is_routine(call) && is_coast_station(call->to)))
        return;
    if (call->band == DSC_BAND_VHF && !call_is_routine(call))
        call->rx = dsc_vhf_channel(CHANNEL_16);
    else
        working_channel_offer(settings, 0, call);
}

static bool plan_phone(const struct controller *controller, struct task_plan *plan,
                       struct dsc_buffer *problem)
{
    const struct dsc_call *call = &plan->call;
    struct sim_settings *settings = &plan->settings;
    if (is_coast_station(call->from) == is_coast_station(call->to))
        return dsc_complain(problem, "to: a telephone call is between a ship and a coast station");
    if (!controller_find_line(controller, plan))
        return dsc_complain(problem, "every telephone line is in use");
    memcpy(settings->number, call->number, sizeof settings->number);
    settings->simplex = call->tc1 == DSC_TC1_FM;
    if (call->rx.kind == DSC_ELEMENT_VHF_CHANNEL) {
        settings->channel = call->rx.value;
    } else if (call->rx.kind == DSC_ELEMENT_FREQUENCY) {
        int32_t tx_hz = call->tx.kind ? call->tx.value : call->rx.value;
        settings->rx_hz = is_coast_station(call->to) ? tx_hz : call->rx.value;
        settings->tx_hz = is_coast_station(call->to) ? call->rx.value : tx_hz;
        settings->proposes_channel = true;
    }
    return true;
}

bool compose_call(const struct controller *controller, const struct dsc_pairs *pairs,
                  struct task_plan *plan, struct dsc_buffer *problem)
{
    struct dsc_description description;
    if (!describe(controller, pairs, &description, plan, problem))
        return false;
    struct dsc_call *call = &plan->call;
    *call = description.call;
    call->band = plan->settings.band;
    if (!description.has_type)
        call->type = dsc_mmsi_kind(call->to.mmsi) == DSC_KIND_GROUP && call->to.known
                         ? DSC_TYPE_GROUP
                         : DSC_TYPE_INDIVIDUAL;
    if (description.alarm || dsc_type_is_distress(call->type) ||
        call->category == DSC_CATEGORY_DISTRESS || call->raw.fields)
        return dsc_complain(
            problem,
            "it sends neither raw symbols nor distress; use distress, relay, ack or cancel");
    if (!take_sender(controller, plan, problem) ||
        (call->type == DSC_TYPE_AREA &&
         !take_area(&description, &plan->settings.position, call, problem)))
        return false;
    if (call->type == DSC_TYPE_PHONE && call->band == DSC_BAND_VHF && !call->tc1)
        call->tc1 = DSC_TC1_DUPLEX;
    dsc_call_complete(call);
    propose_channel(&plan->settings, call);
    if (!settings_allow(&plan->settings, call, problem))
        return false;
    plan->role.peer = call->to.mmsi;
    if (answering_takes(call))
        plan->role.procedure = &INDIVIDUAL_PROCEDURE;
    return call->type != DSC_TYPE_PHONE || plan_phone(controller, plan, problem);
}

/* The default attempt on HF is on all six bands (M.493-16 Annex 3, 3.1), unless the command, the
 * station's keys or its scenario have chosen. */
static void default_to_all_bands(const struct controller *controller, const struct dsc_pairs *pairs,
                                 struct sim_settings *settings)
{
    if (follows_annex_4(settings) && !controller->role.procedure && !has_key(pairs, "attempt") &&
        !has_key(pairs, "freq_khz") && settings->frequencies.hz[0] == DSC_HF_8_DISTRESS_HZ) {
        settings->multi_frequency = true;
        settings->frequencies = DISTRESS_FREQUENCIES;
    }
}

bool compose_alert(const struct controller *controller, const struct dsc_pairs *pairs,
                   struct task_plan *plan, struct dsc_buffer *problem)
{
    enum dsc_station_kind kind = dsc_mmsi_kind(controller->role.mmsi);
    bool is_device = kind == DSC_KIND_MOB;
    if (kind == DSC_KIND_COAST)
        return dsc_complain(problem, "a coast station sends no alert; it may relay one");
    *plan =
        (struct task_plan){ TASK_ALERT, controller->role, controller->settings, .line = NO_LINE };
    plan->role.procedure = is_device ? &MOB_PROCEDURE : &CASUALTY_PROCEDURE;
    struct sim_settings *settings = &plan->settings;
    if (!scenario_amend(is_device ? &DEVICE_COMMAND : &ALERT_COMMAND, pairs, settings, problem))
        return false;
    default_to_all_bands(controller, pairs, settings);
    plan->keeps_position = has_key(pairs, "position");
    settings->fix_utc_ms = plan->keeps_position ? 0 : settings->fix_utc_ms;
    plan->role.peer = settings->ship;
    if (settings->closed_loop && settings->ship == plan->role.mmsi)
        return dsc_complain(problem, "loop: a closed one needs ship=MMSI");

    plan->call = (struct dsc_call){ .type = DSC_TYPE_DISTRESS,
                                    .band = settings->band,
                                    .from = dsc_mmsi(plan->role.mmsi),
                                    .nature = (dsc_symbol)(is_device ? DSC_NATURE_MAN_OVERBOARD
                                                                     : settings->nature),
                                    .comm = is_device ? DSC_NO_INFORMATION : 0,
                                    .position = settings->position };
    dsc_call_complete(&plan->call);
    return settings_allow(settings, &plan->call, problem);
}

bool compose_names_casualty(const struct dsc_pairs *pairs)
{
    return has_key(pairs, "casualty") || has_key(pairs, "nature") || has_key(pairs, "position") ||
           has_key(pairs, "lat");
}

/* The scenario of a relay on another's behalf has its casualty ready. */
static struct dsc_call casualty_reported(const struct controller *controller,
                                         const struct dsc_pairs *pairs,
                                         const struct dsc_call *given)
{
    const struct sim_settings *settings = &controller->settings;
    struct dsc_call seen = *given;
    if (!compose_names_casualty(pairs)) {
        seen = traffic_casualty_of(settings);
        seen.position = settings->position;
    }
    seen.type = DSC_TYPE_DISTRESS_RELAY;
    if (seen.position.known && !seen.utc_minutes.known)
        seen.utc_minutes = dsc_utc_minutes(settings->start_utc_ms + controller->now_ms);
    return seen;
}

static bool address_relay(const struct controller *controller, const struct dsc_description *given,
                          bool of_alert, struct task_plan *plan, struct dsc_buffer *problem)
{
    struct dsc_call *relay = &plan->call;
    bool is_ship = !is_coast_station(relay->from);
    bool to_many = given->call.format == DSC_FORMAT_ALL_SHIPS || given->call.area.known ||
                   given->area_centre.known || given->area_range_nm.known;
    relay->to = given->call.to;
    relay->area = given->call.area;
    if (relay->to.known)
        return true;
    if (is_ship && !to_many) {
        relay->to = dsc_mmsi(controller->role.peer);
        return (controller->role.peer && is_coast_station(relay->to)) ||
               dsc_complain(problem, "to: a ship relays to a coast station; add to=MMSI");
    }
    bool on_hf =
        relay->band == DSC_BAND_HF && plan->settings.frequencies.hz[0] != DSC_MF_DISTRESS_HZ;
    if (is_ship && of_alert && !on_hf)
        return dsc_complain(problem,
                            "a ship may not relay a VHF or MF alert to all ships (M.541 A3 1.4)");
    return relay->band == DSC_BAND_VHF || take_area(given, &relay->position, relay, problem);
}

bool compose_relay(const struct controller *controller, const struct task *watch,
                   const struct dsc_pairs *pairs, struct task_plan *plan,
                   struct dsc_buffer *problem)
{
    struct dsc_description given;
    if (!describe(controller, pairs, &given, plan, problem))
        return false;
    const struct distress *heard = watch ? watchkeeper_distress(watch->station) : NULL;
    struct dsc_call about = heard ? heard->call : casualty_reported(controller, pairs, &given.call);
    int32_t hz = plan->settings.calling_hz;
    if (hz && hz != DSC_CHANNEL_70_HZ && !dsc_is_distress_frequency(hz))
        return dsc_complain(problem, "freq_khz: not a distress frequency");
    enum dsc_band band =
        heard && !hz && !given.attributes.band ? heard->call.band : plan->settings.band;
    if (heard && band != about.band)
        about.comm = 0; /* telephony, as the other band has it */
    about.band = band;

    *plan = controller_plan(controller, TASK_RELAY, &RELAYING_PROCEDURE, band,
                            hz || !heard ? hz : heard->hz);
    plan->role.initiates = plan->sends_call = true;
    plan->call = dsc_distress_follow_up(&about, DSC_TYPE_DISTRESS_RELAY);
    plan->call.from = given.call.from;
    if (!take_sender(controller, plan, problem) ||
        !address_relay(controller, &given, heard, plan, problem))
        return false;
    dsc_call_complete(&plan->call);
    return settings_allow(&plan->settings, &plan->call, problem);
}
