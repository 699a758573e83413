#include "samples/sample_ring.h"

#include "base/least.h"

#include <string.h>

size_t dsc_ring_count(const struct dsc_ring *ring)
{
    return (size_t)(ring->put - ring->taken);
}

size_t dsc_ring_put(struct dsc_ring *ring, const int16_t *samples, size_t count)
{
    count = dsc_least(count, ring->capacity - dsc_ring_count(ring));
    const size_t at = (size_t)(ring->put % ring->capacity);
    const size_t before_wrap = dsc_least(count, ring->capacity - at);
    memcpy(ring->samples + at, samples, before_wrap * sizeof *samples);
    memcpy(ring->samples, samples + before_wrap, (count - before_wrap) * sizeof *samples);
    ring->put += count;
    return count;
}

size_t dsc_ring_take(struct dsc_ring *ring, int16_t *samples, size_t count)
{
    count = dsc_least(count, dsc_ring_count(ring));
    const size_t at = (size_t)(ring->taken % ring->capacity);
    const size_t before_wrap = dsc_least(count, ring->capacity - at);
    memcpy(samples, ring->samples + at, before_wrap * sizeof *samples);
    memcpy(samples + before_wrap, ring->samples, (count - before_wrap) * sizeof *samples);
    ring->taken += count;
    return count;
}
