/* The requests that two stations make of each other, their repeats and their answers. */
#ifndef DSCSIM_CHECK_REQUEST_RULES_H
#define DSCSIM_CHECK_REQUEST_RULES_H

#include "dscsim/check/finding.h"

/* A request and its repeats, while no answer has been heard. */
struct pending {
    bool open;
    bool optional; /* no answer is owed */
    int calls;
    struct entry first, latest; /* of this attempt */
    bool answered;              /* at some time; the latest answer began at `answer_ms` */
    int64_t answer_ms;
    int attempts;
    int64_t attempt_ms[COAST_ATTEMPTS_A_DAY];
};

enum { REQUEST_KINDS = 4 };

struct request_rules {
    struct pending pending[2][REQUEST_KINDS]; /* by sender, and by type */
    bool offered;                             /* a coast station has named a working channel */
    struct entry offer;
    bool refused;
};

/* Zeroed, the state has heard nothing. */
void request_rules_take(struct request_rules *state, struct findings *findings,
                        const struct entry *entry);

/* After the last entry of a conversation. */
void request_rules_finish(struct request_rules *state, const struct findings *findings);

#endif
