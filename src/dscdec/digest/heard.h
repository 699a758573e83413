/* When and on what a call was heard, as far as its line says. */
#ifndef DSCDEC_DIGEST_HEARD_H
#define DSCDEC_DIGEST_HEARD_H

#include "text/attributes.h"

enum {
    SECOND_MS = 1000,
    MINUTE_MS = 60 * SECOND_MS,
    HOUR_MS = 60 * MINUTE_MS,
    DAY_MS = 24 * HOUR_MS,
};

struct heard {
    enum { HEARD_UNTIMED, HEARD_AT_OFFSET, HEARD_AT_UTC } clock;
    int32_t channel; /* a frequency in Hz; else the band, negated; else 0 */
    int64_t ms;      /* since 1970, or into some recording */
    uint64_t serial; /* of the line in the input, from 1 */
};

struct heard heard_of(const struct dsc_attributes *attributes, uint64_t serial);

/* By time, since a folder of recordings is seldom in order. Offsets into different recordings
 * cannot be compared, so calls with no time come last, in the order of the input. */
int heard_order(const struct heard *a, const struct heard *b);

/* Rounds down, before 1970 too. */
int64_t periods_since_1970(int64_t utc_ms, int64_t period_ms);

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

#endif
