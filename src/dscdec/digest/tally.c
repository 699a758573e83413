#include "dscdec/digest/tally.h"

#include "host/diagnostics.h"

#include <stdlib.h>

struct tally {
    size_t entry_size, entries_max, size;
    tally_order *order;
    char *entries;
    uint32_t *slots; /* twice as many, by open addressing: an entry's index plus one, or 0 */
    bool has_forgotten;
};

int most_calls_first(const void *a, const void *b)
{
    const struct dsc_count *x = a;
    const struct dsc_count *y = b;
    return x->calls != y->calls ? ORDER(y->calls, x->calls) : latest_first(a, b);
}

int latest_first(const void *a, const void *b)
{
    return dsc_heard_order(&((const struct dsc_count *)b)->last,
                           &((const struct dsc_count *)a)->last);
}

struct tally *tally_create(size_t entry_size, size_t entries_max, tally_order *order)
{
    struct tally *tally = dsc_need_memory(malloc(sizeof *tally));
    *tally = (struct tally){ .entry_size = entry_size, .entries_max = entries_max, .order = order };
    tally->entries = dsc_need_memory(calloc(entries_max, entry_size));
    tally->slots = dsc_need_memory(calloc(2 * entries_max, sizeof *tally->slots));
    return tally;
}

void tally_destroy(struct tally *tally)
{
    free(tally->entries);
    free(tally->slots);
    free(tally);
}

static struct dsc_count *entry_at(const struct tally *tally, size_t index)
{
    return (void *)(tally->entries + index * tally->entry_size);
}

/* Fibonacci hashing, since MMSIs come in runs. */
static uint32_t *slot_for(const struct tally *tally, uint64_t key)
{
    const size_t slot_count = 2 * tally->entries_max;
    size_t slot = (size_t)((key * UINT64_C(0x9E3779B97F4A7C15) >> 32) * slot_count >> 32);
    while (tally->slots[slot] != 0 && entry_at(tally, tally->slots[slot] - 1)->key != key)
        slot = (slot + 1) % slot_count;
    return &tally->slots[slot];
}

static void forget_half(struct tally *tally)
{
    tally_sort(tally);
    tally->size /= 2;
    tally->has_forgotten = true;
    memset(tally->slots, 0, 2 * tally->entries_max * sizeof *tally->slots);
    for (size_t i = 0; i < tally->size; i++)
        *slot_for(tally, entry_at(tally, i)->key) = (uint32_t)i + 1;
}

void *tally_add(struct tally *tally, uint64_t key, const struct dsc_heard *heard)
{
    uint32_t *slot = slot_for(tally, key);
    if (*slot == 0 && tally->size == tally->entries_max) {
        forget_half(tally);
        slot = slot_for(tally, key);
    }
    if (*slot == 0) {
        memset(entry_at(tally, tally->size), 0, tally->entry_size);
        entry_at(tally, tally->size)->key = key;
        *slot = (uint32_t)++tally->size;
    }
    struct dsc_count *count = entry_at(tally, *slot - 1);
    dsc_count_call(count, heard);
    return count;
}

void *tally_find(const struct tally *tally, uint64_t key)
{
    const uint32_t slot = *slot_for(tally, key);
    return slot != 0 ? entry_at(tally, slot - 1) : NULL;
}

void tally_sort(struct tally *tally)
{
    qsort(tally->entries, tally->size, tally->entry_size, tally->order);
}

size_t tally_size(const struct tally *tally)
{
    return tally->size;
}

void *tally_at(const struct tally *tally, size_t index)
{
    return entry_at(tally, index);
}

bool tally_has_forgotten(const struct tally *tally)
{
    return tally->has_forgotten;
}
