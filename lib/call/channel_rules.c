#include "call/channel_rules.h"

#include "call/band_plan.h"
#include "call/tables.h"

/* The rule that makes the call name one, or NULL. */
static const char *rule_that_needs_one(const struct dsc_call *call)
{
    const bool from_coast = dsc_is_kind(call->from, DSC_KIND_COAST);
    switch (call->type) {
    case DSC_TYPE_ALL_SHIPS:
    case DSC_TYPE_AREA:
    case DSC_TYPE_GROUP:
        return "a call that nobody answers says where to listen (M.493 Tables 4.5, 4.6, 4.8)";
    case DSC_TYPE_INDIVIDUAL:
    case DSC_TYPE_PHONE:
        if (from_coast)
            return "a coast station always proposes one (M.541 Annex 2, 1.4.3)";
        return dsc_is_kind(call->to, DSC_KIND_COAST)
                   ? NULL
                   : "a ship that calls a ship always proposes one (M.541 Annex 2, 2.4)";
    case DSC_TYPE_INDIVIDUAL_ACK:
    case DSC_TYPE_PHONE_ACK:
        return "a station that is able to comply names one (M.541 Annex 2, 2.2.5 and 2.3.5)";
    case DSC_TYPE_PHONE_START:
        return "the start of a call names its channel (M.493 Table 4.10.1)";
    default:
        return NULL;
    }
}

static const char *rule_that_forbids(struct dsc_element element, const struct dsc_call *call)
{
    int32_t hz = element.kind == DSC_ELEMENT_FREQUENCY ? element.value : 0;
    if (element.kind == DSC_ELEMENT_VHF_CHANNEL) {
        if (!dsc_is_vhf_channel(element.value))
            return "there is no such VHF channel (RR Appendix 18)";
        hz = dsc_vhf_channel_hz(element.value, false);
    }
    if (dsc_is_calling_frequency(hz))
        return "it is for DSC calling, not for working (M.541 Annex 6)";
    const bool has_priority =
        call->category == DSC_CATEGORY_URGENCY || call->category == DSC_CATEGORY_SAFETY;
    if (!has_priority && dsc_is_distress_traffic_frequency(hz))
        return "it is for distress and safety, not for routine traffic (RR Appendix 15)";
    return NULL;
}

/* A refusal only repeats what was proposed. */
void dsc_check_working_channel(const struct dsc_call *call, struct dsc_problems *problems)
{
    if (call->tc1 == DSC_TC1_UNABLE)
        return;
    if (!dsc_call_holds(call, DSC_FIELD_WORKING) && rule_that_needs_one(call))
        dsc_problem_add(problems, DSC_REASON_MISSING, DSC_FIELD_WORKING, "missing; %s",
                        rule_that_needs_one(call));
    const char *rule = rule_that_forbids(call->rx, call);
    if (!rule)
        rule = rule_that_forbids(call->tx, call);
    if (rule)
        dsc_problem_add(problems, DSC_REASON_NOT_IN_TABLE, DSC_FIELD_WORKING, "%s", rule);
}
