#include "dscdec/recent.h"

bool recent_within(const struct recent *recent, uint64_t fingerprint, struct moment heard,
                   int64_t window_ms)
{
    const struct recent_entry *set = recent->sets[fingerprint % RECENT_SETS];
    const int64_t least_ms = heard.is_offset ? heard.airtime_ms : -window_ms;
    for (size_t way = 0; way < RECENT_WAYS; way++)
        if (set[way].fingerprint == fingerprint)
            return heard.ms - set[way].ms >= least_ms && heard.ms - set[way].ms <= window_ms;
    return false;
}

/* A set is kept in order of use, the latest first. */
void recent_note(struct recent *recent, uint64_t fingerprint, int64_t ms)
{
    struct recent_entry *set = recent->sets[fingerprint % RECENT_SETS];
    size_t way = 0;
    while (way < RECENT_WAYS - 1 && set[way].fingerprint != fingerprint)
        way++;
    memmove(set + 1, set, way * sizeof *set);
    set[0] = (struct recent_entry){ fingerprint, ms };
}

/* Only the fifth alert of an attempt carries the exact position (M.493 11.4), so a call is news
 * again when it brings an expansion that has not been heard. */
bool recent_repeats(struct recent *recent, const struct decoded_line *decoded, struct moment heard,
                    int64_t window_ms)
{
    /* With no casualty and no position, two relays look alike though their cases differ. */
    if (!decoded_carries(decoded, DSC_FIELD_CASUALTY) && !decoded->parsed.call.position.known)
        return false;
    const struct dsc_sequence *sequence = &decoded->line.sequence;
    const uint64_t call =
        fingerprint_symbols(heard.timeline, sequence->call.at, sequence->call.count);
    uint64_t whole = call;
    if (sequence->expansion.count > 0 && decoded->parsed.expansion_status != DSC_STATUS_DAMAGED)
        whole = fingerprint_symbols(call, sequence->expansion.at, sequence->expansion.count);

    const bool repeats = recent_within(recent, whole, heard, window_ms);
    recent_note(recent, whole, heard.ms);
    if (whole != call)
        recent_note(recent, call, heard.ms);
    return repeats;
}
