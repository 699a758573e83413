#include "dscdec/news/changes.h"

#include "dscdec/digest/cases.h"
#include "traffic/tie.h"

enum { RELAY_FRESH_MS = 15 * 60 * 1000 };

static bool has_new_position(const struct told *told, const struct dsc_fix_report *fix,
                             bool is_later_attempt)
{
    if (!fix || dsc_same_place(&told->position, &fix->position))
        return false;
    return !fix->damaged || (is_later_attempt && !told->position.known);
}

/* Damaged calls differ from each other by chance, so they are news only where nothing was known.
 * Within one attempt they are none at all, and the expansion of its last alert waits for the
 * next message or the next attempt. */
static bool has_new_facts(const struct told *told, const struct dsc_case *distress)
{
    const bool is_later_attempt =
        dsc_count_gap_ms(&told->calls, &distress->count.last) > DSC_ATTEMPT_MAX_MS;
    const struct dsc_identity casualty = distress->casualty.identity;
    const dsc_symbol nature = dsc_case_nature(distress);
    const struct dsc_quantity persons = distress->particulars.persons;
    if (has_new_position(told, dsc_case_fix(distress), is_later_attempt))
        return true;
    if (distress->damaged)
        return is_later_attempt &&
               ((casualty.known && !told->casualty.known) || (nature && !told->nature));
    if (nature != told->nature || (casualty.known && !dsc_same_station(casualty, told->casualty)))
        return true;
    return is_later_attempt && (told->damaged || persons.value != told->persons.value);
}

/* A casualty goes on alerting while it is relayed. That is news only if we had not heard the
 * casualty itself, or if it still has no answer well after the relay. */
static bool alerts_after_relay(const struct told *told, const struct dsc_case *distress)
{
    return told->outcome == DSC_OUTCOME_RELAYED && distress->outcome == DSC_OUTCOME_UNANSWERED &&
           (!told->was_unanswered ||
            dsc_count_gap_ms(&told->calls, &distress->count.last) > RELAY_FRESH_MS);
}

enum change change_since(const struct told *told, const struct dsc_case *distress)
{
    const enum dsc_outcome outcome = distress->outcome;
    if (told->calls.calls == 0)
        return CHANGE_OPENED;
    if (dsc_case_is_settled(distress) && outcome != told->outcome)
        return outcome == DSC_OUTCOME_CANCELLED ? CHANGE_CANCELLED : CHANGE_ACKNOWLEDGED;
    /* Alerts and relays may take turns for an hour, and only the first relay is news. */
    if (outcome == DSC_OUTCOME_RELAYED && !told->was_relayed)
        return CHANGE_RELAYED;
    if (outcome == DSC_OUTCOME_UNANSWERED && told->outcome >= DSC_OUTCOME_ACKNOWLEDGED)
        return CHANGE_REOPENED;
    return alerts_after_relay(told, distress) || has_new_facts(told, distress) ? CHANGE_UPDATED
                                                                               : CHANGE_NONE;
}

void told_update(struct told *told, const struct dsc_case *distress)
{
    const struct dsc_fix_report *fix = dsc_case_fix(distress);
    *told = (struct told){
        .calls = distress->count,
        .outcome = distress->outcome,
        .damaged = distress->damaged,
        .was_unanswered = told->was_unanswered || case_is_unanswered(distress),
        .was_relayed = distress->outcome == DSC_OUTCOME_RELAYED ||
                       (distress->outcome == DSC_OUTCOME_UNANSWERED && told->was_relayed),
        .casualty = distress->casualty.identity,
        .nature = dsc_case_nature(distress),
        .position = fix ? fix->position : (struct dsc_position){ 0 },
        .persons = distress->particulars.persons,
    };
}
