#include "dscdec/recent.h"

#include "base/random.h"

#include <math.h>

enum { ON_UTC = 1, ON_RECORDING, ON_OWN_CLOCK };

/* FNV-1a */
static uint64_t add_bytes(uint64_t fingerprint, const void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fingerprint = (fingerprint ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001B3);
    return fingerprint;
}

/* Spreads every bit over all 64; and never gives 0, which marks an empty entry. */
static uint64_t stir(uint64_t fingerprint)
{
    return dsc_random_bits(&(struct dsc_random){ fingerprint }) | UINT64_C(1) << 63;
}

struct moment moment_of(const struct dsc_attributes *attributes, const char *file, int64_t now_ms)
{
    if (attributes->has_time)
        return (struct moment){ stir(ON_UTC), attributes->time_ms };
    if (!attributes->at_s.known)
        return (struct moment){ stir(ON_OWN_CLOCK), now_ms };
    const char *recording = attributes->source ? attributes->source : file;
    return (struct moment){ add_bytes(stir(ON_RECORDING), recording, strlen(recording)),
                            llround(attributes->at_s.value * 1000) };
}

uint64_t fingerprint_symbols(uint64_t fingerprint, const dsc_symbol *symbols, size_t count)
{
    return stir(add_bytes(fingerprint, symbols, count * sizeof *symbols));
}

bool recent_within(const struct recent *recent, uint64_t fingerprint, int64_t ms, int64_t window_ms)
{
    const struct recent_entry *set = recent->sets[fingerprint % RECENT_SETS];
    for (size_t way = 0; way < RECENT_WAYS; way++)
        if (set[way].fingerprint == fingerprint)
            return ms - set[way].ms <= window_ms && set[way].ms - ms <= window_ms;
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
    const struct dsc_sequence *sequence = &decoded->line.sequence;
    const uint64_t call =
        fingerprint_symbols(heard.timeline, sequence->call.at, sequence->call.count);
    uint64_t whole = call;
    if (sequence->expansion.count > 0 && decoded->parsed.expansion_status != DSC_STATUS_DAMAGED)
        whole = fingerprint_symbols(call, sequence->expansion.at, sequence->expansion.count);

    const bool repeats = recent_within(recent, whole, heard.ms, window_ms);
    recent_note(recent, whole, heard.ms);
    if (whole != call)
        recent_note(recent, call, heard.ms);
    return repeats;
}
