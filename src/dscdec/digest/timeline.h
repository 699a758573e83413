/* How many calls came when, in any order and in fixed memory: a row of periods, which are made
 * longer whenever the log outgrows them. */
#ifndef DSCDEC_DIGEST_TIMELINE_H
#define DSCDEC_DIGEST_TIMELINE_H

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

struct timeline;

struct timeline *timeline_create(void);
void timeline_destroy(struct timeline *timeline);

void timeline_add(struct timeline *timeline, int64_t utc_ms, enum rank rank);

/* The longest stretch of `watch` with no call. In a log that is out of order, one shorter than a
 * period (at worst a 3000th of the log) may be overlooked. */
struct stretch timeline_longest_silence(const struct timeline *timeline, struct stretch watch);

/* Cuts `watch` into at most `count_max` equal periods of a round length, and fills `bars`. Returns
 * their number, and the bounds of the first. */
size_t timeline_bars(const struct timeline *timeline, struct stretch watch, struct activity *bars,
                     size_t count_max, struct stretch *first);

#endif
