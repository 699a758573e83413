#include "traffic/heard.h"

int dsc_heard_order(const struct dsc_heard *a, const struct dsc_heard *b)
{
    const int64_t a_ms = a->clock == DSC_HEARD_AT_UTC ? a->ms : INT64_MAX;
    const int64_t b_ms = b->clock == DSC_HEARD_AT_UTC ? b->ms : INT64_MAX;
    if (a_ms != b_ms)
        return a_ms < b_ms ? -1 : 1;
    return (a->serial > b->serial) - (a->serial < b->serial);
}

void dsc_count_call(struct dsc_count *count, const struct dsc_heard *heard)
{
    if (count->calls == 0 || dsc_heard_order(heard, &count->first) < 0)
        count->first = *heard;
    const bool is_last = heard->is_future == count->last.is_future
                             ? dsc_heard_order(heard, &count->last) > 0
                             : !heard->is_future;
    if (count->calls == 0 || is_last)
        count->last = *heard;
    count->calls++;
}

static bool share_a_clock(const struct dsc_heard *a, const struct dsc_heard *b)
{
    return a->clock == b->clock &&
           (a->clock != DSC_HEARD_AT_OFFSET || a->recording == b->recording);
}

int64_t dsc_count_gap_ms(const struct dsc_count *count, const struct dsc_heard *heard)
{
    if (share_a_clock(heard, &count->last) && heard->ms > count->last.ms)
        return heard->ms - count->last.ms;
    if (share_a_clock(heard, &count->first) && heard->ms < count->first.ms)
        return count->first.ms - heard->ms;
    return 0;
}
