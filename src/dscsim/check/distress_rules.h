/* The alerts of one casualty, and what others do about them: M.541 Annex 1, 3. */
#ifndef DSCSIM_CHECK_DISTRESS_RULES_H
#define DSCSIM_CHECK_DISTRESS_RULES_H

#include "dscsim/check/finding.h"
#include "dscsim/frequencies.h"
#include "traffic/case.h"

struct distress_rules {
    struct dsc_case story;
    uint64_t entry_count;
    bool awaits_ack;      /* alerts have been heard, and no acknowledgement of any kind since */
    bool relayed;         /* while alerts of this case were waiting */
    int alerts;           /* of the latest attempt */
    int alerts_of_source; /* those of them that the receiver of its first has given */
    int64_t opening_unheard_ms;           /* the length of those not heard of the first attempt */
    struct entry opening;                 /* the first alert that is unanswered */
    struct entry attempt, before, latest; /* the first and the last of the latest attempt, */
    bool repeated;                        /* and, if this is set, the last of the one before */
    struct frequency_list heard_on;
    bool acknowledged;
    int64_t ack_ms;

    bool silenced; /* by `silencer`, an acknowledgement that should have ended the alerts */
    struct entry silencer;
    bool overran; /* the waiting alerts are those that went on after it */

    unsigned used, cancelled; /* a bit for each distress frequency */
    struct entry cancel;      /* the latest, while `cancelled` is not 0 */
};

/* Zeroed, the state has heard nothing. */
void distress_rules_take(struct distress_rules *state, struct findings *findings,
                         const struct entry *entry);

/* After the last entry of a conversation. */
void distress_rules_finish(struct distress_rules *state, const struct findings *findings);

#endif
