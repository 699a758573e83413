#include "dscdec/digest/page/latest.h"

#include "host/diagnostics.h"

#include <stdlib.h>

struct latest {
    size_t record_size, records_max, size;
    char *records;
    uint32_t *heap; /* once the records are full: their indices, with the earliest on top */
};

struct latest *latest_create(size_t record_size, size_t records_max)
{
    struct latest *latest = dsc_need_memory(malloc(sizeof *latest));
    *latest = (struct latest){ .record_size = record_size, .records_max = records_max };
    latest->records = dsc_need_memory(calloc(records_max, record_size));
    latest->heap = dsc_need_memory(calloc(records_max, sizeof *latest->heap));
    return latest;
}

void latest_destroy(struct latest *latest)
{
    free(latest->records);
    free(latest->heap);
    free(latest);
}

size_t latest_size(const struct latest *latest)
{
    return latest->size;
}

void *latest_at(const struct latest *latest, size_t index)
{
    return latest->records + index * latest->record_size;
}

static bool is_earlier(const struct latest *latest, size_t a, size_t b)
{
    return dsc_heard_order(latest_at(latest, latest->heap[a]), latest_at(latest, latest->heap[b])) <
           0;
}

static void sink(struct latest *latest, size_t node)
{
    for (size_t child = 0; (child = 2 * node + 1) < latest->size; node = child) {
        child += child + 1 < latest->size && is_earlier(latest, child + 1, child);
        if (is_earlier(latest, node, child))
            return;
        const uint32_t index = latest->heap[node];
        latest->heap[node] = latest->heap[child];
        latest->heap[child] = index;
    }
}

void *latest_admit(struct latest *latest, const struct dsc_heard *heard)
{
    const bool has_room = latest->size < latest->records_max;
    struct dsc_heard *record = latest_at(latest, has_room ? latest->size : latest->heap[0]);
    if (!has_room && dsc_heard_order(heard, record) < 0)
        return NULL;
    *record = *heard;
    if (!has_room) {
        sink(latest, 0);
        return record;
    }
    latest->heap[latest->size] = (uint32_t)latest->size;
    if (++latest->size == latest->records_max)
        for (size_t node = latest->size / 2; node-- > 0;)
            sink(latest, node);
    return record;
}

void latest_sort(struct latest *latest, int (*order)(const void *, const void *))
{
    qsort(latest->records, latest->size, latest->record_size, order);
}
