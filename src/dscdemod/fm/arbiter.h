/* Makes one report of what several demodulators heard of a transmission. */
#ifndef DSCDEMOD_FM_ARBITER_H
#define DSCDEMOD_FM_ARBITER_H

#include "dscdemod/receiver/receiver.h"

enum { ARBITER_CASES = 16 };

/* Set `on_ruling` and `context`, and zero the rest. */
struct arbiter {
    void (*on_ruling)(void *context, const struct heard_call *call);
    void *context;

    size_t count; /* ever; the latest ARBITER_CASES are remembered */
    struct arbiter_case {
        struct heard_call best;
        double due_s;
        bool open;
    } cases[ARBITER_CASES];
};

/* A call or a near miss. `now_s` is how much signal the demodulators have had. */
void arbiter_offer(struct arbiter *arbiter, const struct heard_call *call, double now_s);

/* Gives those that have waited long enough for a better reading, or all of them. */
void arbiter_advance(struct arbiter *arbiter, double now_s);
void arbiter_flush(struct arbiter *arbiter);

#endif
