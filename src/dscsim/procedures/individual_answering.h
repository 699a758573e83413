/* Answering an individual call: M.541 Annex 2, 2.2 for a ship, 2.3.5 for a coast station. */
#ifndef DSCSIM_PROCEDURES_INDIVIDUAL_ANSWERING_H
#define DSCSIM_PROCEDURES_INDIVIDUAL_ANSWERING_H

#include "dscsim/procedures/individual_calling.h"

struct answering_station {
    struct calling calling; /* a station that is called may call back */
    struct dsc_identity owed_a_call;
    int32_t agreed_hz;
};

/* Whether the call is a request that one station acknowledges, other than a telephone call. */
bool answering_takes(const struct dsc_call *call);

/* The acknowledgement of such a call. False when it is a refusal. */
bool answering_compose(const struct station *station, const struct dsc_call *call, enum reply reply,
                       dsc_symbol reason, struct dsc_call *ack);

/* Answers the call if it is a request that this station takes. */
void answering_on_call(struct station *station, struct answering_station *self,
                       const struct dsc_call *call);

/* For the timers from CALLING_TIMERS on. */
void answering_on_timer(struct station *station, struct answering_station *self, int timer);

#endif
