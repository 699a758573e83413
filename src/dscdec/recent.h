/* What has been heard lately, in a fixed amount of memory however long the input. */
#ifndef DSCDEC_RECENT_H
#define DSCDEC_RECENT_H

#include "dscdec/decoded_line.h"

/* When a line was heard. Moments can be compared only if they are on the same timeline: UTC, the
 * offsets into one recording, or the clock of this run. */
struct moment {
    uint64_t timeline;
    int64_t ms;
};

/* By the line's `time`, or else its `at`, or else `now_ms`. `file` is where the line was read. */
struct moment moment_of(const struct dsc_attributes *attributes, const char *file, int64_t now_ms);

/* Extends a fingerprint, which starts as a moment's timeline. */
uint64_t fingerprint_symbols(uint64_t fingerprint, const dsc_symbol *symbols, size_t count);

enum { RECENT_SETS = 8192, RECENT_WAYS = 16 };

/* A set-associative cache: a full set forgets its oldest entry, so the worst that overload can do
 * is to let a repeat through. Zeroed, it is empty. */
struct recent {
    struct recent_entry {
        uint64_t fingerprint;
        int64_t ms;
    } sets[RECENT_SETS][RECENT_WAYS];
};

/* Before or after `ms`, since merged logs are not in order. */
bool recent_within(const struct recent *recent, uint64_t fingerprint, int64_t ms,
                   int64_t window_ms);

void recent_note(struct recent *recent, uint64_t fingerprint, int64_t ms);

/* --dedupe: notes the line, and tells whether it says nothing that the window has not heard. */
bool recent_repeats(struct recent *recent, const struct decoded_line *decoded, struct moment heard,
                    int64_t window_ms);

#endif
