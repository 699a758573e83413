/* When a line was heard, and on which clock. */
#ifndef DSCDEC_HEARD_TIME_H
#define DSCDEC_HEARD_TIME_H

#include "text/symbol_line.h"

/* Moments can be compared only if they are on the same timeline: UTC, the offsets into one
 * recording, or the clock of this run. */
struct moment {
    uint64_t timeline;
    int64_t ms;
    bool is_offset;
    int64_t airtime_ms; /* for an offset: the least time that the call can have taken */
};

enum { RECORDINGS_MAX = 4096 };

/* The latest call of each recording. One that is forgotten only starts anew. Zeroed, it is empty.
 */
struct recordings {
    uint64_t begun;
    struct recording {
        uint64_t name, timeline;
        int64_t start_ms, end_ms;
        bool on_vhf;
        double freq_khz;
    } at[RECORDINGS_MAX];
};

/* By the line's `time`, or else its `at`, or else `now_ms`. `file` is where the line was read.
 * Every line must come here in turn, since their order shows where a new recording begins. */
struct moment moment_of(struct recordings *recordings, const struct dsc_symbol_line *line,
                        const char *file, int64_t now_ms);

/* Extends a fingerprint, which starts as a moment's timeline. It is never 0. */
uint64_t fingerprint_symbols(uint64_t fingerprint, const dsc_symbol *symbols, size_t count);

uint64_t fingerprint_text(const char *text);

#endif
