/* The rules of --check. They are given entries in the order of entry_order(), and keep no more than
 * one conversation in mind. */
#ifndef DSCSIM_CHECK_RULES_H
#define DSCSIM_CHECK_RULES_H

#include "dscsim/check/entry.h"
#include "dscsim/frequencies.h"

/* A request and its repeats, while no answer has been heard. */
struct pending {
    bool open;
    bool optional; /* no answer is owed */
    int calls;
    struct entry first, latest; /* of this attempt */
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

struct distress_rules {
    bool open; /* alerts have been heard, and no acknowledgement since */
    bool relayed;
    int alerts;                           /* of the latest attempt */
    struct entry opening;                 /* the first alert that is unanswered */
    struct entry attempt, before, latest; /* the first and the last of the latest attempt, */
    bool repeated;                        /* and, if this is set, the last of the one before */
    struct frequency_list heard_on;
    bool acknowledged;
    int64_t ack_ms;
};

struct rules {
    struct finding_sink sink;
    bool started;
    struct entry previous;
    struct request_rules requests;
    struct distress_rules distress;
    unsigned long long answered;
};

enum { ENTRIES_A_CALL = 2 };

/* The entries that an intact call gives rise to, which is none if no rule concerns it. `heard` has
 * their clock, time, frequency and place in the log. */
size_t entries_of_call(const struct dsc_sequence *sequence, const struct dsc_call *call,
                       struct entry heard, struct entry entries[ENTRIES_A_CALL]);

uint32_t entry_hash(const void *bytes, size_t count);

int entry_order(const void *a, const void *b);

void rules_take(struct rules *rules, const struct entry *entry);

/* After the last entry. */
void rules_finish(struct rules *rules);

/* The parts of the above. */
void rules_report(const struct rules *rules, const struct entry *entry, const struct entry *earlier,
                  struct finding finding);
void distress_rules_take(struct rules *rules, const struct entry *entry);
void distress_rules_finish(struct rules *rules);
void request_rules_take(struct rules *rules, const struct entry *entry);
void request_rules_finish(struct rules *rules);

#endif
