/* Calls to one station (M.541 Annex 2): routine, urgency and safety calls, tests, polls and
 * position requests. A station has both halves of the procedure, since one that is called may call
 * back. */
#ifndef DSCSIM_PROCEDURES_INDIVIDUAL_H
#define DSCSIM_PROCEDURES_INDIVIDUAL_H

#include "dscsim/procedures/procedures.h"

enum individual_timer {
    INDIVIDUAL_UNANSWERED = 1,
    INDIVIDUAL_NEXT_ATTEMPT,
    INDIVIDUAL_CALL_BACK,
    INDIVIDUAL_AGREED,
};

struct individual {
    /* Calling. */
    struct dsc_call request;
    int calls, attempts;
    int64_t attempt_ms[COAST_ATTEMPTS_A_DAY]; /* when the latest few began */
    bool asked_for_another, tried_later;

    /* Being called. */
    struct dsc_identity owed_a_call;
    int32_t agreed_hz;
};

/* Answers the call if it is a request that this station takes. */
void individual_answer(struct station *station, const struct dsc_call *call);

/* The station that this one was calling has called it instead. */
void individual_stop_calling(struct station *station, struct dsc_identity called);

#endif
