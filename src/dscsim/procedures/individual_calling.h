/* Making an individual call: M.541 Annex 2, 2.1 for a coast station, 2.3 and 2.4 for a ship. */
#ifndef DSCSIM_PROCEDURES_INDIVIDUAL_CALLING_H
#define DSCSIM_PROCEDURES_INDIVIDUAL_CALLING_H

#include "dscsim/procedures/procedures.h"

enum { CALLING_UNANSWERED = 1, CALLING_NEXT_ATTEMPT, CALLING_TIMERS };

struct calling {
    struct dsc_call request;
    int calls, attempts;
    int64_t attempt_ms[COAST_ATTEMPTS_A_DAY]; /* when the latest few began */
    bool asked_for_another, tried_later;
};

/* Sends the request that the operator has composed, or else the one that the settings describe. */
void calling_start(struct station *station, struct calling *self, struct dsc_identity to);

/* Stops the repeats, if `called` is the station that they are for. */
void calling_stop(struct station *station, const struct calling *self, struct dsc_identity called);

/* False unless the call is the awaited acknowledgement. */
bool calling_on_call(struct station *station, struct calling *self, const struct dsc_call *call);
void calling_on_timer(struct station *station, struct calling *self, int timer);

#endif
