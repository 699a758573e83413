/* What has been heard lately, in a fixed amount of memory however long the input. */
#ifndef DSCDEC_RECENT_H
#define DSCDEC_RECENT_H

#include "dscdec/decoded_line.h"
#include "dscdec/heard_time.h"

enum { RECENT_SETS = 8192, RECENT_WAYS = 16 };

/* A set-associative cache: a full set forgets its oldest entry, so the worst that overload can do
 * is to let a repeat through. Zeroed, it is empty. */
struct recent {
    struct recent_entry {
        uint64_t fingerprint;
        int64_t ms;
    } sets[RECENT_SETS][RECENT_WAYS];
};

/* Before or after, since merged logs are not in order. Within a recording it must have ended
 * before: if it had not, that was some other recording. */
bool recent_within(const struct recent *recent, uint64_t fingerprint, struct moment heard,
                   int64_t window_ms);

void recent_note(struct recent *recent, uint64_t fingerprint, int64_t ms);

/* --dedupe: notes the line, and tells whether it says nothing that the window has not heard. */
bool recent_repeats(struct recent *recent, const struct decoded_line *decoded, struct moment heard,
                    int64_t window_ms);

#endif
