/* Decides what a transmission says so far, and how probable that is. It first takes the signal to
 * be unbroken, then looks for slips and foreign characters, and allows for both. */
#ifndef DSCDEMOD_JUDGE_H
#define DSCDEMOD_JUDGE_H

#include "dscdemod/receiver/decode/attempt.h"
#include "dscdemod/receiver/decode/caution.h"
#include "dscdemod/receiver/examiner.h"

/* A call that has ended with this probability is waited for no longer. */
#define SURELY_ENDED 0.99

struct judge {
    struct prior prior;
    struct attempts attempts;

    /* Working space. */
    struct map_decoder decoder;
    struct realigner realigner;
    struct evidence combined; /* with the earlier alerts of an attempt */
    struct caution caution;
};

/* What there is of a transmission. */
struct hearing {
    struct examiner *examiner;
    const struct history *history;
    const struct track *track;
    size_t characters;
    bool last_look; /* the input has stopped, so it is read thoroughly even if it is unfinished */
};

void judge_init(struct judge *judge);

/* Leaves the examiner with the observation that the verdicts rest on. Their places are those of
 * that observation, which after a slip has more or fewer characters than were heard. Returns true
 * if nothing more can come of waiting, whatever the verdicts expect. */
bool judge_transmission(struct judge *judge, const struct hearing *hearing,
                        struct verdicts *verdicts);

/* Keeps a finished call that may be an alert, to help with the next ones of its attempt. */
void judge_remember(struct judge *judge, const struct examiner *examiner,
                    const struct verdict *call);

#endif
