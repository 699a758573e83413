/* Adds up the five alerts of a distress attempt (M.493 1.6.2, 11.1). */
#ifndef DSCDEMOD_CONTROL_ATTEMPT_H
#define DSCDEMOD_CONTROL_ATTEMPT_H

#include "decode/evidence.h"
#include "dscdemod/receiver/baseband/track.h"

enum {
    ALERT_SYMBOLS = 18,
    ALERT_CHARACTERS = DSC_CALL_START + 2 * ALERT_SYMBOLS + DSC_CLOSING_CHARACTERS,
    ALERTS_KEPT = 12, /* the first four of three attempts at once */
};

struct alert {
    struct track track;
    float odds[ALERT_CHARACTERS - DSC_CALL_START][DSC_SYMBOL_COUNT];
    float garbled[ALERT_CHARACTERS];
};

struct attempts {
    struct alert alerts[ALERTS_KEPT];
    size_t next;
};

void attempts_remember(struct attempts *attempts, const struct track *track,
                       const struct evidence *evidence);

/* False if no alert came a whole number of alerts before this one. */
bool attempts_combine(const struct attempts *attempts, const struct track *track,
                      const struct evidence *own, struct evidence *combined);

#endif
