#include "traffic/case.h"

#include <string.h>

enum { EVENTS_SPARE = 3 }; /* These places are kept for the calls that decide the story. */

bool dsc_case_is_settled(const struct dsc_case *distress)
{
    return distress->outcome >= DSC_OUTCOME_ACKNOWLEDGED;
}

const struct dsc_fix_report *dsc_case_fix(const struct dsc_case *distress)
{
    return dsc_track_newest(&distress->track);
}

dsc_symbol dsc_case_nature(const struct dsc_case *distress)
{
    for (size_t i = distress->nature_count; i-- > 0;)
        if (i == 0 || distress->natures[i] != DSC_NATURE_UNDESIGNATED)
            return distress->natures[i];
    return 0;
}

bool dsc_case_has_nature(const struct dsc_case *distress, dsc_symbol nature)
{
    for (size_t i = 0; i < distress->nature_count; i++)
        if (distress->natures[i] == nature)
            return true;
    return false;
}

/* ---- How the case stands ---- */

static bool is_overtaken(const struct dsc_case *distress, const struct dsc_report *report)
{
    return distress->decided.serial > 0 && dsc_heard_order(&report->heard, &distress->decided) < 0;
}

static bool was_acknowledged_by(const struct dsc_case *distress, struct dsc_identity station)
{
    for (size_t i = 0; i < distress->event_count; i++)
        if (distress->events[i].type == DSC_TYPE_DISTRESS_ACK &&
            dsc_same_station(distress->events[i].from, station))
            return true;
    return false;
}

/* It is usual to relay a distress after it has been acknowledged. But a relay that brings news from
 * some other station tells of an alert that we did not hear, and that may have had no answer. */
static bool relays_news(const struct dsc_case *distress, const struct dsc_report *relay)
{
    const enum dsc_fix_age age = dsc_track_compare(&distress->track, relay);
    const bool is_new_nature = relay->nature && relay->nature != DSC_NATURE_UNDESIGNATED &&
                               !dsc_case_has_nature(distress, relay->nature);
    return !was_acknowledged_by(distress, relay->from) &&
           (age == DSC_FIX_NO_NEWS ? is_new_nature : age != DSC_FIX_OLDER);
}

bool dsc_case_is_reopened_by(const struct dsc_case *distress, const struct dsc_report *report)
{
    if (!dsc_case_is_settled(distress) || is_overtaken(distress, report))
        return false;
    return report->role == DSC_ROLE_ALERT ||
           (report->role == DSC_ROLE_RELAY &&
            (distress->outcome == DSC_OUTCOME_CANCELLED || relays_news(distress, report)));
}

/* A damaged call may open a case again, but it never brings one nearer to being settled. Nor does a
 * call that has no time, if its fix suggests that it came before the latest alert. */
static bool decides(const struct dsc_case *distress, const struct dsc_report *report)
{
    const bool is_sure = !report->damaged && (report->heard.clock == DSC_HEARD_AT_UTC ||
                                              !dsc_track_runs_backwards(&distress->track, report));
    if (dsc_case_is_reopened_by(distress, report))
        return true;
    if (is_overtaken(distress, report))
        return false;
    switch (report->role) {
    case DSC_ROLE_ALERT:
        return true;
    case DSC_ROLE_RELAY:
        return is_sure && !dsc_case_is_settled(distress);
    case DSC_ROLE_ACK:
        return is_sure && distress->outcome != DSC_OUTCOME_CANCELLED;
    case DSC_ROLE_CANCEL:
        return is_sure;
    default:
        return false;
    }
}

static void add_outcome(struct dsc_case *distress, const struct dsc_report *report)
{
    static const enum dsc_outcome outcomes[] = { [DSC_ROLE_ALERT] = DSC_OUTCOME_UNANSWERED,
                                                 [DSC_ROLE_RELAY] = DSC_OUTCOME_RELAYED,
                                                 [DSC_ROLE_ACK] = DSC_OUTCOME_ACKNOWLEDGED,
                                                 [DSC_ROLE_CANCEL] = DSC_OUTCOME_CANCELLED };
    if (decides(distress, report)) {
        distress->outcome = outcomes[report->role];
        distress->decided = report->heard;
        distress->decided_by = report->from;
    }
}

/* ---- What is known of the casualty ---- */

/* Damaged calls may each have a part of the MMSI. */
static void add_casualty(struct dsc_case *distress, const struct dsc_casualty *named)
{
    struct dsc_casualty *known = &distress->casualty;
    if (distress->count.calls == 0 || named->kind > known->kind ||
        (named->kind == known->kind && named->identity.known && !known->identity.known))
        *known = *named;
    else if (named->kind == known->kind && !known->identity.known)
        for (size_t i = 0; i < DSC_MMSI_DIGITS; i++)
            if (named->digits[i] != '?')
                known->digits[i] = named->digits[i];
}

/* The digits of two calls are never mixed, since the casualty may have moved between them. */
static void add_position_digits(struct dsc_case *distress, const struct dsc_report *report)
{
    const struct dsc_fix_report *newest = dsc_case_fix(distress);
    const bool says_where = strspn(report->position_digits, "9?") < DSC_POSITION_DIGITS;
    if (distress->count.calls == 0 ||
        (says_where && (!report->damaged || !newest || newest->damaged)))
        memcpy(distress->position_digits, report->position_digits, DSC_POSITION_DIGITS);
}

/* Whether the call tells of an earlier state of things, as the relay of an old fix does. */
static bool is_out_of_date(const struct dsc_case *distress, const struct dsc_report *report)
{
    return is_overtaken(distress, report) ||
           (report->role != DSC_ROLE_ALERT &&
            dsc_track_compare(&distress->track, report) == DSC_FIX_OLDER);
}

/* The casualty's latest alert has the last word, and may go back to an earlier nature. */
static void add_nature(struct dsc_case *distress, const struct dsc_report *report)
{
    if (distress->damaged && (!report->damaged || report->nature))
        distress->nature_count = 0;
    if (!report->nature || (report->damaged && !distress->damaged))
        return;
    const bool is_stale = distress->nature_count > 0 && is_out_of_date(distress, report);
    if (dsc_case_has_nature(distress, report->nature) &&
        (is_stale || report->role != DSC_ROLE_ALERT))
        return;

    dsc_symbol *natures = distress->natures;
    dsc_symbol latest = report->nature;
    if (is_stale)
        latest = natures[--distress->nature_count];
    size_t count = 0;
    for (size_t i = 0; i < distress->nature_count && count < DSC_CASE_NATURES_MAX - 1; i++)
        if (natures[i] != report->nature)
            natures[count++] = natures[i];
    if (is_stale && count < DSC_CASE_NATURES_MAX - 1)
        natures[count++] = report->nature;
    natures[count++] = latest;
    distress->nature_count = count;
}

static struct dsc_particulars newer_particulars(struct dsc_particulars older,
                                                const struct dsc_particulars *newer)
{
    if (newer->persons.known)
        older.persons = newer->persons;
    if (newer->speed_tenths_kn.known)
        older.speed_tenths_kn = newer->speed_tenths_kn;
    if (newer->course_tenths_deg.known)
        older.course_tenths_deg = newer->course_tenths_deg;
    if (newer->name[0] != '\0')
        memcpy(older.name, newer->name, sizeof older.name);
    return older;
}

static void add_particulars(struct dsc_case *distress, const struct dsc_report *report)
{
    distress->particulars = is_out_of_date(distress, report)
                                ? newer_particulars(report->particulars, &distress->particulars)
                                : newer_particulars(distress->particulars, &report->particulars);
}

/* ---- Who was heard ---- */

static void add_channel(struct dsc_case *distress, int32_t channel)
{
    for (size_t i = 0; i < distress->channel_count; i++)
        if (distress->channels[i] == channel)
            return;
    if (channel != 0 && distress->channel_count < DSC_CASE_CHANNELS_MAX)
        distress->channels[distress->channel_count++] = channel;
}

/* All of a case's alerts are one event, whatever damage did to their MMSI. */
static bool is_part_of(const struct dsc_case_event *event, const struct dsc_report *report)
{
    return event->type == report->type &&
           (report->type == DSC_TYPE_DISTRESS || dsc_same_station(event->from, report->from) ||
            (!event->from.known && !report->from.known));
}

static void add_event(struct dsc_case *distress, const struct dsc_report *report)
{
    struct dsc_case_event *event = distress->events;
    const struct dsc_case_event *end = event + distress->event_count;
    while (event < end && !is_part_of(event, report))
        event++;
    if (event == end) {
        const bool matters = report->role == DSC_ROLE_ALERT ||
                             (report->role != DSC_ROLE_RELAY && decides(distress, report) &&
                              (report->role == DSC_ROLE_CANCEL || !dsc_case_is_settled(distress)));
        if (distress->event_count >= DSC_CASE_EVENTS_MAX - (matters ? 0U : EVENTS_SPARE)) {
            distress->untold_calls++;
            return;
        }
        distress->event_count++;
        *event = (struct dsc_case_event){ .type = report->type, .damaged = true };
    }
    if (event->damaged)
        event->from = report->from;
    event->damaged &= report->damaged;
    dsc_count_call(&event->count, &report->heard);
}

void dsc_case_add(struct dsc_case *distress, const struct dsc_report *report)
{
    if (distress->count.calls == 0) {
        distress->damaged = true;
        distress->is_alarm_signal = report->is_alarm_signal;
    }
    /* In a log that leaves out the casualty, only the case shows that an acknowledgement comes from
     * the casualty itself, and so is a cancellation. */
    struct dsc_report call = *report;
    if (call.type == DSC_TYPE_DISTRESS_ACK && call.casualty.kind == DSC_CASUALTY_NOT_GIVEN &&
        dsc_same_station(call.from, distress->casualty.identity)) {
        call.type = DSC_TYPE_DISTRESS_CANCEL;
        call.role = DSC_ROLE_CANCEL;
    }

    /* The first four judge the call against what was known before it. */
    add_event(distress, &call);
    add_outcome(distress, &call);
    add_nature(distress, &call);
    add_particulars(distress, &call);
    dsc_track_add(&distress->track, &call);
    add_casualty(distress, &call.casualty);
    add_channel(distress, call.heard.channel);
    add_position_digits(distress, &call);
    distress->damaged &= call.damaged;
    dsc_count_call(&distress->count, &call.heard);
}
