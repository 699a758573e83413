/* A queue of samples between two threads, one of which must never wait for the other. */
#ifndef DSC_SAMPLES_SAMPLE_RING_H
#define DSC_SAMPLES_SAMPLE_RING_H

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

/* Set `samples` and `capacity`, and zero the rest. One thread puts, and one takes. */
struct dsc_ring {
    int16_t *samples;
    size_t capacity;
    _Atomic uint64_t put; /* ever */
    _Atomic uint64_t taken;
};

size_t dsc_ring_count(const struct dsc_ring *ring);

/* Both return how many samples were moved. */
size_t dsc_ring_put(struct dsc_ring *ring, const int16_t *samples, size_t count);
size_t dsc_ring_take(struct dsc_ring *ring, int16_t *samples, size_t count);

#endif
