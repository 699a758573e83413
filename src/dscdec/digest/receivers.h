/* Each receiver of a log, by its `source`: when it was last alive, and when it was not. */
#ifndef DSCDEC_DIGEST_RECEIVERS_H
#define DSCDEC_DIGEST_RECEIVERS_H

#include "dscdec/digest/outages.h"
#include "text/symbol_line.h"

enum { RECEIVER_NAME_BYTES = 128, OUTAGES_MAX = 512 };

struct receiver {
    char name[RECEIVER_NAME_BYTES]; /* empty for the lines that name no receiver */
    uint64_t calls;                 /* from --since to --until, whatever the other filters */
    bool has_heartbeats;            /* and they were not switched off before its last calls */
    bool was_alive;                 /* at some known time, which may be before --since */
    int64_t last_ms;

    /* It is out now, or at --until. With no heartbeats and no --since, it is out at the end of the
     * log. `silence` may begin before --since, and its end may be after that of the log. */
    bool is_silent;
    struct outage silence;

    /* In the order of time, and cut to the period that the digest covers. */
    struct outage *outages;
    size_t outage_count;
    uint64_t earlier_outage_count; /* those before them, for which there was no room */
};

struct receivers;

/* Only the signs of life from `period.from_ms` on are counted as calls and cut into outages. */
struct receivers *receivers_create(struct stretch period);
void receivers_destroy(struct receivers *receivers);

/* Takes a call, an alarm signal or a heartbeat, in any order. */
void receivers_add(struct receivers *receivers, const struct dsc_symbol_line *line,
                   const struct dsc_heard *heard);

/* After the last addition. The log ends at `end_ms`, or with its last sign of life if that is
 * later. The receivers that are silent come first, and then the others, each by name. */
void receivers_finish(struct receivers *receivers, int64_t end_ms, int64_t now_ms);

size_t receivers_size(const struct receivers *receivers);
const struct receiver *receivers_at(const struct receivers *receivers, size_t index);

/* Whether there were so many that the least heard have been left out. */
bool receivers_have_forgotten(const struct receivers *receivers);

#endif
