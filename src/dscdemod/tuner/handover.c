#include "dscdemod/tuner/handover.h"

#include <pthread.h>
#include <stdlib.h>

enum { FINDINGS_MAX = 64 };

struct handover {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool closed;
    size_t awaited_room;

    struct finding findings[FINDINGS_MAX];
    size_t first_finding;
    size_t finding_count;

    float complex *samples;
    size_t tick_length;
    size_t job_capacity;
    size_t first_job;
    size_t job_count;
    struct job jobs[];
};

struct handover *handover_create(size_t job_capacity, size_t tick_length)
{
    struct handover *handover = calloc(1, sizeof *handover + job_capacity * sizeof *handover->jobs);
    if (!handover)
        return NULL;
    pthread_mutex_init(&handover->lock, NULL);
    pthread_cond_init(&handover->changed, NULL);
    handover->tick_length = tick_length;
    handover->job_capacity = job_capacity;
    handover->samples = calloc(job_capacity * tick_length, sizeof *handover->samples);
    if (handover->samples)
        return handover;
    handover_destroy(handover);
    return NULL;
}

void handover_destroy(struct handover *handover)
{
    if (!handover)
        return;
    pthread_mutex_destroy(&handover->lock);
    pthread_cond_destroy(&handover->changed);
    free(handover->samples);
    free(handover);
}

static void unlock_and_tell(struct handover *handover)
{
    pthread_mutex_unlock(&handover->lock);
    pthread_cond_broadcast(&handover->changed);
}

size_t handover_room(struct handover *handover)
{
    pthread_mutex_lock(&handover->lock);
    const size_t room = handover->job_capacity - handover->job_count;
    pthread_mutex_unlock(&handover->lock);
    return room;
}

void handover_queue(struct handover *handover, enum job_kind kind, uint64_t tick, bool clipped,
                    const float complex *samples)
{
    pthread_mutex_lock(&handover->lock);
    /* While the examiner keeps up, the same few slots are used, and stay in the cache. */
    if (handover->job_count == 0)
        handover->first_job = 0;
    const size_t slot = (handover->first_job + handover->job_count++) % handover->job_capacity;
    struct job *job = &handover->jobs[slot];
    *job = (struct job){ kind, tick, clipped, handover->samples + slot * handover->tick_length };
    if (samples)
        memcpy(job->samples, samples, handover->tick_length * sizeof *samples);
    unlock_and_tell(handover);
}

void handover_await(struct handover *handover, size_t room)
{
    pthread_mutex_lock(&handover->lock);
    handover->awaited_room = room;
    while (handover->finding_count == 0 && handover->job_capacity - handover->job_count < room)
        pthread_cond_wait(&handover->changed, &handover->lock);
    pthread_mutex_unlock(&handover->lock);
}

bool handover_take_finding(struct handover *handover, struct finding *finding)
{
    pthread_mutex_lock(&handover->lock);
    const bool found = handover->finding_count > 0;
    if (found) {
        *finding = handover->findings[handover->first_finding];
        handover->first_finding = (handover->first_finding + 1) % FINDINGS_MAX;
        handover->finding_count--;
        pthread_cond_broadcast(&handover->changed);
    }
    pthread_mutex_unlock(&handover->lock);
    return found;
}

const struct job *handover_next_job(struct handover *handover)
{
    pthread_mutex_lock(&handover->lock);
    while (handover->job_count == 0 && !handover->closed)
        pthread_cond_wait(&handover->changed, &handover->lock);
    const struct job *job = handover->closed ? NULL : &handover->jobs[handover->first_job];
    pthread_mutex_unlock(&handover->lock);
    return job;
}

void handover_job_done(struct handover *handover)
{
    pthread_mutex_lock(&handover->lock);
    handover->first_job = (handover->first_job + 1) % handover->job_capacity;
    handover->job_count--;
    if (handover->job_capacity - handover->job_count == handover->awaited_room)
        pthread_cond_broadcast(&handover->changed);
    pthread_mutex_unlock(&handover->lock);
}

void handover_report(struct handover *handover, const struct finding *finding)
{
    pthread_mutex_lock(&handover->lock);
    while (handover->finding_count == FINDINGS_MAX && !handover->closed)
        pthread_cond_wait(&handover->changed, &handover->lock);
    if (!handover->closed)
        handover->findings[(handover->first_finding + handover->finding_count++) % FINDINGS_MAX] =
            *finding;
    unlock_and_tell(handover);
}

void handover_close(struct handover *handover)
{
    pthread_mutex_lock(&handover->lock);
    handover->closed = true;
    unlock_and_tell(handover);
}
