/* Several receivers may log one call, each with its own idea of the time. This holds the entries of
 * a conversation for as long as more copies can come, and gives out one for each call. */
#ifndef DSCSIM_CHECK_COPIES_H
#define DSCSIM_CHECK_COPIES_H

#include "dscsim/check/entry.h"

enum { CALLS_HELD = 32, COPIES_KEPT = 16 };

struct heard_call {
    size_t count;
    struct entry copies[COPIES_KEPT]; /* one a receiver, the earliest first */
};

/* Zeroed, it holds nothing. */
struct copies {
    size_t count;
    struct heard_call calls[CALLS_HELD];
    struct entry given; /* the latest that was given out */
};

/* Whether the oldest call must be given out before `next`, which is no earlier, is added. */
bool copies_are_due(const struct copies *copies, const struct entry *next, int64_t skew_ms);

void copies_add(struct copies *copies, const struct entry *entry);

/* The call that was sent first, where `count` is not 0. If the receiver of the one before has heard
 * it too, this is that receiver's copy, so that the time between the two is exact. */
const struct entry *copies_next(struct copies *copies, int64_t skew_ms);

#endif
