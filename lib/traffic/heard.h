/* When and on what a call was heard, as far as its line says. */
#ifndef DSC_TRAFFIC_HEARD_H
#define DSC_TRAFFIC_HEARD_H

#include <stdbool.h>
#include <stdint.h>

struct dsc_heard {
    enum { DSC_HEARD_UNTIMED, DSC_HEARD_AT_OFFSET, DSC_HEARD_AT_UTC } clock;
    int32_t channel;    /* a frequency in Hz; else the band, negated; else 0 */
    int64_t ms;         /* since 1970, or into some recording; if untimed, when it was read, or 0 */
    uint64_t serial;    /* of the line in the input, from 1 */
    uint32_t recording; /* a hash of the source, since only its own offsets can be compared */
    bool is_future;     /* the time has not come yet, so the clock that gave it is wrong */
};

/* By time, since a folder of recordings is seldom in order. Offsets into different recordings
 * cannot be compared, so calls with no time come last, in the order of the input. */
int dsc_heard_order(const struct dsc_heard *a, const struct dsc_heard *b);

/* The calls that have something in common, which `key` names. */
struct dsc_count {
    uint64_t key;
    uint64_t calls;
    struct dsc_heard first, last; /* a call from the future is the last only if all are such */
};

void dsc_count_call(struct dsc_count *count, const struct dsc_heard *heard);

/* How long before the first of the calls, or after the last, this one came. It is 0 between them,
 * and also when the clocks cannot be compared. */
int64_t dsc_count_gap_ms(const struct dsc_count *count, const struct dsc_heard *heard);

#endif
