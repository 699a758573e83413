/* Makes one call of the copies that several audio channels heard. It does no I/O. */
#ifndef DSCDEMOD_LISTENERS_MERGE_H
#define DSCDEMOD_LISTENERS_MERGE_H

#include "dscdemod/receiver/receiver.h"

enum { MERGE_CAPACITY = 128 };

struct merge_copy {
    struct heard_call call;
    unsigned channel;
    unsigned radio; /* copies from different radios are different events, and stay apart */
};

/* Set `release` and `context`, and zero the rest. */
struct merge {
    void (*release)(void *context, const struct merge_copy *best);
    void *context;

    size_t count; /* ever; the latest MERGE_CAPACITY are remembered */
    size_t first_held;
    struct merge_entry {
        struct merge_copy best;
        uint64_t channels; /* a bit for each that heard it */
        double due_s;
        bool released;
    } entries[MERGE_CAPACITY];
};

/* `now_s` is how much audio the receivers have had. */
void merge_offer(struct merge *merge, const struct merge_copy *copy, double now_s);

/* Releases the calls that have waited long enough for a better copy: all, if `now_s` is INFINITY.
 */
void merge_advance(struct merge *merge, double now_s);

#endif
