#include "traffic/tie.h"

/* How long a case may be quiet and still go on, by what ties a call to it. */
enum {
    SAME_MOMENT_MS = 15 * 60 * 1000,
    SAME_SENDER_MS = 3 * 60 * 60 * 1000,
    SAME_CASUALTY_MS = 6 * 60 * 60 * 1000,
};

enum {
    ELSEWHERE_NM = 10,
    SYMBOLS_TO_MATCH = 3,     /* of an MMSI, whose first two are little more than its country */
    WRONG_SYMBOLS_MAX = 2,    /* between two alerts of one attempt, */
    RIGHT_FOR_EACH_WRONG = 3, /* if so many others agree */
};

bool dsc_report_settles(const struct dsc_report *report)
{
    return !report->damaged && (report->role == DSC_ROLE_ACK || report->role == DSC_ROLE_CANCEL);
}

/* The symbols that are legible on both sides. */
struct match {
    int agree, differ;
};

static struct match match_digits(const char *ours, const char *theirs, size_t count)
{
    struct match match = { 0 };
    for (size_t i = 0; i < count; i += 2) {
        if (ours[i] == '?' || theirs[i] == '?')
            continue;
        const bool same = ours[i] == theirs[i] && ours[i + 1] == theirs[i + 1];
        match.agree += same;
        match.differ += !same;
    }
    return match;
}

static bool has_sender(const struct dsc_case *distress, struct dsc_identity from)
{
    for (size_t i = 0; i < distress->event_count; i++)
        if (dsc_same_station(distress->events[i].from, from))
            return true;
    return false;
}

static bool has_other_nature(const struct dsc_case *distress, const struct dsc_report *report)
{
    return report->nature && distress->nature_count > 0 &&
           !dsc_case_has_nature(distress, report->nature);
}

/* The alerts of an attempt are copies of each other, so a damaged one belongs with its neighbours
 * unless what is left of it says otherwise. */
static bool is_of_same_attempt(const struct dsc_case *distress, const struct dsc_report *report,
                               struct match mmsi)
{
    if (report->type != DSC_TYPE_DISTRESS || !(report->damaged || distress->damaged))
        return false;
    const struct match position =
        match_digits(distress->position_digits, report->position_digits, DSC_POSITION_DIGITS);
    const int differ = mmsi.differ + position.differ + has_other_nature(distress, report);
    if (differ > WRONG_SYMBOLS_MAX || mmsi.agree + position.agree < RIGHT_FOR_EACH_WRONG * differ)
        return false;
    for (size_t i = 0; i < distress->event_count; i++)
        if (distress->events[i].type == DSC_TYPE_DISTRESS)
            return dsc_count_gap_ms(&distress->events[i].count, &report->heard) <=
                   DSC_ATTEMPT_MAX_MS;
    return false;
}

/* For a call and a case of which at least one has no sure MMSI. */
static enum dsc_tie tie_by_facts(const struct dsc_case *distress, const struct dsc_report *report,
                                 int64_t quiet_ms)
{
    const struct dsc_fix_report *newest = dsc_case_fix(distress);
    const struct dsc_position *position = &report->fix.position;
    const struct match mmsi =
        match_digits(distress->casualty.digits, report->casualty.digits, DSC_MMSI_DIGITS);
    const bool nature_fits = !has_other_nature(distress, report);
    if (nature_fits && mmsi.differ <= 1 && newest && dsc_same_place(&newest->position, position))
        return DSC_TIE_PLACE;
    if (is_of_same_attempt(distress, report, mmsi))
        return DSC_TIE_LIKENESS;
    if (!nature_fits || mmsi.differ > 0 || dsc_report_settles(report) ||
        (newest && position->known && dsc_range_nm(&newest->position, position) > ELSEWHERE_NM))
        return DSC_TIE_NONE;

    const bool anonymous = report->casualty.kind == distress->casualty.kind &&
                           report->casualty.kind != DSC_CASUALTY_DAMAGED;
    bool is_alike = false;
    if (has_sender(distress, report->from))
        is_alike = quiet_ms <= (anonymous ? SAME_SENDER_MS : SAME_MOMENT_MS);
    else if (quiet_ms <= SAME_MOMENT_MS)
        is_alike = anonymous ? report->nature && report->heard.clock == DSC_HEARD_AT_UTC
                             : mmsi.agree >= SYMBOLS_TO_MATCH;
    return is_alike ? DSC_TIE_LIKENESS : DSC_TIE_NONE;
}

/* A time that is missing or wrong cannot be put in order with true ones. */
bool dsc_case_goes_on_at(const struct dsc_case *distress, const struct dsc_heard *heard)
{
    const struct dsc_heard *last = &distress->count.last;
    return distress->count.calls > 0 && heard->is_future == last->is_future &&
           (heard->clock == DSC_HEARD_AT_UTC) == (last->clock == DSC_HEARD_AT_UTC) &&
           dsc_count_gap_ms(&distress->count, heard) <= SAME_CASUALTY_MS;
}

enum dsc_tie dsc_case_tie(const struct dsc_case *distress, const struct dsc_report *report)
{
    const struct dsc_casualty *ours = &distress->casualty;
    const struct dsc_casualty *theirs = &report->casualty;
    const bool is_named = dsc_same_station(ours->identity, theirs->identity);
    if (!is_named && ours->kind >= DSC_CASUALTY_UNKNOWN && theirs->kind >= DSC_CASUALTY_UNKNOWN &&
        (ours->kind == DSC_CASUALTY_KNOWN || theirs->kind == DSC_CASUALTY_KNOWN))
        return DSC_TIE_NONE;

    const struct dsc_heard *heard = &report->heard;
    const int64_t quiet_ms = dsc_count_gap_ms(&distress->count, heard);
    if (!dsc_case_goes_on_at(distress, heard) ||
        distress->is_alarm_signal != report->is_alarm_signal)
        return DSC_TIE_NONE;
    if (report->is_alarm_signal)
        return quiet_ms <= SAME_MOMENT_MS ? DSC_TIE_LIKENESS : DSC_TIE_NONE;

    /* A casualty that has taken back its alert, and then sends another, is in a new distress. */
    if (distress->outcome == DSC_OUTCOME_CANCELLED && report->role == DSC_ROLE_ALERT &&
        dsc_case_is_reopened_by(distress, report))
        return DSC_TIE_NONE;

    /* Where the log leaves out the casualty, a cancellation is known by its sender. */
    if (is_named || (theirs->kind == DSC_CASUALTY_NOT_GIVEN && report->role == DSC_ROLE_ACK &&
                     dsc_same_station(ours->identity, report->from)))
        return DSC_TIE_IDENTITY;
    if (heard->clock != DSC_HEARD_AT_UTC && heard->recording != distress->count.last.recording)
        return DSC_TIE_NONE;
    return tie_by_facts(distress, report, quiet_ms);
}
