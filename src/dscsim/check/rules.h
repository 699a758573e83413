/* The rules of --check. They are given entries in the order of entry_order(), and keep no more than
 * one conversation in mind. */
#ifndef DSCSIM_CHECK_RULES_H
#define DSCSIM_CHECK_RULES_H

#include "dscsim/check/copies.h"
#include "dscsim/check/distress_rules.h"
#include "dscsim/check/request_rules.h"

struct rules {
    struct findings findings;
    struct conversation conversation;
    struct copies copies;
    struct request_rules requests;
    struct distress_rules distress;
};

void rules_take(struct rules *rules, const struct entry *entry);

/* After the last entry. */
void rules_finish(struct rules *rules);

#endif
