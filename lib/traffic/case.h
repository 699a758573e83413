/* A distress case: the story of one casualty, made from the calls about it. The calls may come in
 * any order, and any of them may be lost or damaged. When in doubt, a case is open. */
#ifndef DSC_TRAFFIC_CASE_H
#define DSC_TRAFFIC_CASE_H

#include "traffic/track.h"

/* How a case stands after its latest calls. The last two are settled, and the others open. */
enum dsc_outcome {
    DSC_OUTCOME_UNANSWERED,
    DSC_OUTCOME_RELAYED,
    DSC_OUTCOME_ACKNOWLEDGED,
    DSC_OUTCOME_CANCELLED,
};

/* The calls of one type from one station. */
struct dsc_case_event {
    struct dsc_count count;
    enum dsc_type type;
    struct dsc_identity from;
    bool damaged; /* all of them */
};

enum { DSC_CASE_EVENTS_MAX = 12, DSC_CASE_NATURES_MAX = 3, DSC_CASE_CHANNELS_MAX = 7 };

/* Zeroed, it has had no call. */
struct dsc_case {
    struct dsc_count count; /* its key is the number of the case, from 1 */
    struct dsc_casualty casualty;
    struct dsc_particulars particulars;
    char position_digits[DSC_POSITION_DIGITS + 1]; /* as last received, in whole or in part */
    bool damaged;                                  /* every call of it */
    bool is_alarm_signal;                          /* it holds nothing but the two tones */

    enum dsc_outcome outcome;
    struct dsc_heard decided; /* by this call, so that no earlier one changes the outcome */
    struct dsc_identity decided_by;

    size_t nature_count, channel_count, event_count;
    dsc_symbol natures[DSC_CASE_NATURES_MAX]; /* the latest last */
    int32_t channels[DSC_CASE_CHANNELS_MAX];
    uint64_t untold_calls; /* those for which `events` had no room */
    struct dsc_track track;
    struct dsc_case_event events[DSC_CASE_EVENTS_MAX]; /* in the order of their first calls */
};

/* The report must be the first of the case, or have a tie to it (traffic/tie.h). */
void dsc_case_add(struct dsc_case *distress, const struct dsc_report *report);

bool dsc_case_is_settled(const struct dsc_case *distress);

/* Whether the case is settled, and the report shows that help may be needed after all. */
bool dsc_case_is_reopened_by(const struct dsc_case *distress, const struct dsc_report *report);

/* The latest that says more than "undesignated", if any does; 0 when none is known. */
dsc_symbol dsc_case_nature(const struct dsc_case *distress);
bool dsc_case_has_nature(const struct dsc_case *distress, dsc_symbol nature);

/* The newest fix, or NULL. */
const struct dsc_fix_report *dsc_case_fix(const struct dsc_case *distress);

#endif
