#include "dscdemod/listeners/merge.h"

#include <math.h>

/* Receivers report the same call at nearly the same moment. A whole call should not be kept
 * waiting; a damaged one is worth a wait for the whole. */
static const double WHOLE_WAIT_S = 0.04;
static const double DAMAGED_WAIT_S = 1;

/* A damaged call may have a symbol or two wrong that are not marked; two stations differ in more.
 */
static bool compatible(const struct dsc_symbols *a, const struct dsc_symbols *b)
{
    size_t differences = 0;
    for (size_t i = 0; i < a->count && i < b->count; i++)
        differences += a->at[i] != b->at[i] && a->at[i] != DSC_LOST && b->at[i] != DSC_LOST;
    return differences <= (dsc_call_intact(a) && dsc_call_intact(b) ? 0 : 2);
}

static bool same_call(const struct heard_call *a, const struct heard_call *b)
{
    const double overlap_s = fmin(a->end_s, b->end_s) - fmax(a->at_s, b->at_s);
    const double shorter_s = fmin(a->end_s - a->at_s, b->end_s - b->at_s);
    return a->band == b->band && overlap_s > shorter_s / 2 &&
           compatible(&a->sequence.call, &b->sequence.call);
}

/* 0 for a damaged call, 1 for a whole one, 2 with a whole expansion as well. */
static int wholeness(const struct heard_call *call)
{
    if (!dsc_call_intact(&call->sequence.call))
        return 0;
    return dsc_expansion_intact(&call->sequence.expansion) ? 2 : 1;
}

static size_t recovered(const struct dsc_symbols *symbols)
{
    size_t count = 0;
    for (size_t i = 0; i < symbols->count; i++)
        count += symbols->at[i] != DSC_LOST;
    return count;
}

static bool better(const struct heard_call *a, const struct heard_call *b)
{
    if (wholeness(a) != wholeness(b))
        return wholeness(a) > wholeness(b);
    if (recovered(&a->sequence.call) != recovered(&b->sequence.call))
        return recovered(&a->sequence.call) > recovered(&b->sequence.call);
    return a->snr_db > b->snr_db;
}

static struct merge_entry *entry_at(struct merge *merge, size_t index)
{
    return &merge->entries[index % MERGE_CAPACITY];
}

static struct merge_entry *find_twin(struct merge *merge, const struct merge_copy *copy)
{
    for (size_t back = 1; back <= merge->count && back <= MERGE_CAPACITY; back++) {
        struct merge_entry *entry = entry_at(merge, merge->count - back);
        if (entry->best.radio == copy->radio && (entry->channels >> copy->channel & 1) == 0 &&
            same_call(&entry->best.call, &copy->call))
            return entry;
    }
    return NULL;
}

void merge_offer(struct merge *merge, const struct merge_copy *copy, double now_s)
{
    const uint64_t channel = UINT64_C(1) << copy->channel;
    const double due_s = now_s + (wholeness(&copy->call) > 0 ? WHOLE_WAIT_S : DAMAGED_WAIT_S);
    struct merge_entry *twin = find_twin(merge, copy);
    if (twin != NULL) {
        twin->channels |= channel;
        twin->due_s = fmin(twin->due_s, due_s);
        if (!twin->released && better(&copy->call, &twin->best.call))
            twin->best = *copy;
        /* A second line is better than losing what only the late copy has. */
        if (wholeness(&copy->call) <= wholeness(&twin->best.call))
            return;
    }
    if (merge->count - merge->first_held == MERGE_CAPACITY)
        merge_advance(merge, INFINITY);
    *entry_at(merge, merge->count++) =
        (struct merge_entry){ .best = *copy, .channels = channel, .due_s = due_s };
}

void merge_advance(struct merge *merge, double now_s)
{
    for (size_t i = merge->first_held; i < merge->count; i++) {
        struct merge_entry *entry = entry_at(merge, i);
        if (!entry->released && entry->due_s <= now_s) {
            entry->released = true;
            merge->release(merge->context, &entry->best);
        }
        if (entry->released && i == merge->first_held)
            merge->first_held++;
    }
}
