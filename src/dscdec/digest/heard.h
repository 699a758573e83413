/* When a line was heard and what it reports, in the terms of lib/traffic. */
#ifndef DSCDEC_DIGEST_HEARD_H
#define DSCDEC_DIGEST_HEARD_H

#include "dscdec/decoded_line.h"
#include "traffic/report.h"

enum {
    SECOND_MS = 1000,
    MINUTE_MS = 60 * SECOND_MS,
    HOUR_MS = 60 * MINUTE_MS,
    DAY_MS = 24 * HOUR_MS,
};

struct dsc_heard heard_of(const struct decoded_line *decoded, uint64_t serial);

/* For a distress call or the alarm signal. */
struct dsc_report report_of(const struct decoded_line *decoded, const struct dsc_heard *heard);

/* Rounds down, before 1970 too. */
int64_t periods_since_1970(int64_t utc_ms, int64_t period_ms);

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

#endif
