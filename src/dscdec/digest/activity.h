/* How many calls came when, in any order and in fixed memory: a row of periods, which are made
 * longer whenever the log outgrows them. */
#ifndef DSCDEC_DIGEST_ACTIVITY_H
#define DSCDEC_DIGEST_ACTIVITY_H

#include "dscdec/digest/heard.h"

/* Tests, polls and position requests go as safety calls, but rank as routine here. */
enum rank { RANK_DISTRESS, RANK_URGENCY, RANK_SAFETY, RANK_ROUTINE, RANK_COUNT };

struct activity {
    uint64_t calls[RANK_COUNT];
};

uint64_t activity_total(const struct activity *activity);

struct stretch {
    int64_t from_ms, to_ms;
};

struct activity_log;

struct activity_log *activity_create(void);
void activity_destroy(struct activity_log *log);

void activity_add(struct activity_log *log, int64_t utc_ms, enum rank rank);

/* The longest stretch of `watch` with no call. In a log that is out of order, one shorter than a
 * period (at worst a 3000th of the log) may be overlooked. */
struct stretch activity_longest_silence(const struct activity_log *log, struct stretch watch);

/* Cuts `watch` into at most `count_max` equal periods of a round length, and fills `bars`. Returns
 * their number, and the bounds of the first. */
size_t activity_bars(const struct activity_log *log, struct stretch watch, struct activity *bars,
                     size_t count_max, struct stretch *first);

#endif
