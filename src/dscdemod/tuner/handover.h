/* All that the tuner's two threads share: ticks go one way, and what was heard comes back. */
#ifndef DSCDEMOD_TUNER_HANDOVER_H
#define DSCDEMOD_TUNER_HANDOVER_H

#include "dscdemod/receiver/receiver.h"
#include "dsp/maths.h"

enum job_kind { JOB_TICK, JOB_STALL, JOB_FINISH };

struct job {
    enum job_kind kind;
    uint64_t tick;          /* its number, which jumps where ticks were dropped */
    bool clipped;           /* the SDR was overloaded during it */
    float complex *samples; /* room for a tick */
};

enum finding_kind { FINDING_CALL, FINDING_NEAR_MISS, FINDING_LOSS, FINDING_END };

struct finding {
    enum finding_kind kind;
    struct heard_call call; /* of a loss, only the times */
};

struct handover;

/* NULL when out of memory. */
struct handover *handover_create(size_t job_capacity, size_t tick_length);
void handover_destroy(struct handover *handover);

/* For the thread that channelises. */

/* How many more jobs can be queued. */
size_t handover_room(struct handover *handover);

/* There must be room. `samples` may be NULL. */
void handover_queue(struct handover *handover, enum job_kind kind, uint64_t tick, bool clipped,
                    const float complex *samples);

/* Waits until there is a finding, or room for this many jobs. */
void handover_await(struct handover *handover, size_t room);

/* False if there is none. */
bool handover_take_finding(struct handover *handover, struct finding *finding);

/* For the thread that examines. */

/* Waits for the next job, which is valid until it is done. NULL once the handover is closed. */
const struct job *handover_next_job(struct handover *handover);
void handover_job_done(struct handover *handover);

/* Waits, if many findings have not been taken. */
void handover_report(struct handover *handover, const struct finding *finding);

/* For either: ends the examining thread's waits for good. */
void handover_close(struct handover *handover);

#endif
