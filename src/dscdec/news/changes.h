/* Which changes of a case are worth a message. */
#ifndef DSCDEC_NEWS_CHANGES_H
#define DSCDEC_NEWS_CHANGES_H

#include "traffic/case.h"

enum change {
    CHANGE_NONE,
    CHANGE_OPENED,
    CHANGE_UPDATED,
    CHANGE_REOPENED, /* by an alert; scripts are given it as an update */
    CHANGE_RELAYED,
    CHANGE_ACKNOWLEDGED,
    CHANGE_CANCELLED,
};

/* What the last message said of a case. Zeroed, there has been none. */
struct told {
    struct dsc_count calls;
    enum dsc_outcome outcome;
    bool damaged;
    bool was_unanswered; /* in any message so far, and by an intact call */
    bool was_relayed;    /* since the case was last settled */
    struct dsc_identity casualty;
    dsc_symbol nature;
    struct dsc_position position;
    struct dsc_quantity persons;
};

enum change change_since(const struct told *told, const struct dsc_case *distress);

void told_update(struct told *told, const struct dsc_case *distress);

#endif
