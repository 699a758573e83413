/* The time limits that apply to a request, and to its answer. */
#ifndef DSCSIM_CHECK_DEADLINES_H
#define DSCSIM_CHECK_DEADLINES_H

#include "dscsim/check/entry.h"

/* A limit of 0 is none. */
struct deadlines {
    /* From the end of the request to the start of the answer. */
    int64_t automatic_ms; /* up to this, `min_ms` does not apply */
    int64_t min_ms, max_ms;
    int64_t transit_ms; /* how long a timing table lets the request take to arrive */
    const char *answer_clause;

    /* From the start of one request to the start of the next. */
    int64_t repeat_ms, pause_ms;
    int64_t follow_ms; /* to the next after an answer, where that is sooner */
    bool daily;        /* COAST_ATTEMPTS_A_DAY */
    const char *repeat_clause, *pause_clause;
};

struct deadlines deadlines_of(const struct entry *request, bool rings_back);

#endif
