#include "dscdemod/fm/arbiter.h"

#include "dscdemod/fm/radio.h"

/* The demodulators report a whole call within a tick or two of each other. Anything less is worth
 * a wait, since one of them may yet find the carrier and go back for it. */
#define WHOLE_WAIT_S 0.05
#define DAMAGED_WAIT_S 0.8

/* Two readings that begin this close cannot be of two calls: FM would let only one through. */
#define SAME_START_S 0.03

enum merit { NEAR_MISS, DAMAGED, WHOLE, WHOLE_WITH_EXPANSION };

static enum merit merit_of(const struct heard_call *call)
{
    if (call->sequence.call.count == 0)
        return NEAR_MISS;
    if (!dsc_call_intact(&call->sequence.call))
        return DAMAGED;
    return dsc_expansion_intact(&call->sequence.expansion) ? WHOLE_WITH_EXPANSION : WHOLE;
}

static size_t symbols_read(const struct dsc_symbols *symbols)
{
    size_t count = 0;
    for (size_t i = 0; i < symbols->count; i++)
        count += symbols->at[i] != DSC_LOST;
    return count;
}

static bool reads_more(const struct heard_call *a, const struct heard_call *b)
{
    if (merit_of(a) != merit_of(b))
        return merit_of(a) > merit_of(b);
    return symbols_read(&a->sequence.call) + symbols_read(&a->sequence.expansion) >
           symbols_read(&b->sequence.call) + symbols_read(&b->sequence.expansion);
}

static size_t count_conflicts(const struct dsc_symbols *a, const struct dsc_symbols *b)
{
    size_t conflicts = 0;
    for (size_t i = 0; i < smaller(a->count, b->count); i++)
        conflicts += a->at[i] != b->at[i] && a->at[i] != DSC_LOST && b->at[i] != DSC_LOST;
    return conflicts;
}

/* A demodulator that came late has only the tail of a call, which may pass for another call: a
 * relay ends as an alert does. */
static bool is_tail_of(const struct heard_call *tail, const struct heard_call *call)
{
    return merit_of(call) >= WHOLE && tail->at_s >= call->at_s + SAME_START_S &&
           (tail->at_s + tail->end_s) / 2 < call->end_s &&
           fabs(tail->measured.offset_hz - call->measured.offset_hz) < FM_CAPTURE_HZ;
}

static bool same_transmission(const struct heard_call *a, const struct heard_call *b)
{
    const double overlap_s = fmin(a->end_s, b->end_s) - fmax(a->at_s, b->at_s);
    const double shorter_s = fmin(a->end_s - a->at_s, b->end_s - b->at_s);
    return fabs(a->at_s - b->at_s) < SAME_START_S || is_tail_of(a, b) || is_tail_of(b, a) ||
           (overlap_s > shorter_s / 2 &&
            count_conflicts(&a->sequence.call, &b->sequence.call) <= 2);
}

/* When two whole readings differ, one is wrong and nothing says which. */
static void strike_conflicts(struct dsc_symbols *kept, const struct dsc_symbols *other)
{
    for (size_t i = 0; i < kept->count; i++)
        if (i >= other->count || kept->at[i] != other->at[i])
            kept->at[i] = DSC_LOST;
}

static void weigh_readings(struct heard_call *best, const struct heard_call *rival)
{
    struct heard_call other = *rival;
    const enum merit lesser = merit_of(best) < merit_of(rival) ? merit_of(best) : merit_of(rival);
    if (reads_more(rival, best)) {
        other = *best;
        *best = *rival;
    }
    if (best->sequence.call.count > other.sequence.call.count && is_tail_of(&other, best))
        return;
    if (lesser >= WHOLE)
        strike_conflicts(&best->sequence.call, &other.sequence.call);
    if (lesser == WHOLE_WITH_EXPANSION)
        strike_conflicts(&best->sequence.expansion, &other.sequence.expansion);
    if (best->measured.index == 0)
        best->measured.index = other.measured.index;
}

static void rule(struct arbiter *arbiter, struct arbiter_case *held)
{
    if (held->open)
        arbiter->on_ruling(arbiter->context, &held->best);
    held->open = false;
}

void arbiter_offer(struct arbiter *arbiter, const struct heard_call *call, double now_s)
{
    const double due_s = now_s + (merit_of(call) >= WHOLE ? WHOLE_WAIT_S : DAMAGED_WAIT_S);
    for (size_t back = 1; back <= smaller(arbiter->count, ARBITER_CASES); back++) {
        struct arbiter_case *held = &arbiter->cases[(arbiter->count - back) % ARBITER_CASES];
        if (!same_transmission(&held->best, call))
            continue;
        if (held->open) {
            weigh_readings(&held->best, call);
            held->due_s = fmin(held->due_s, due_s);
            return;
        }
        /* A second line is better than losing what only the late reading has. */
        if (merit_of(call) <= merit_of(&held->best))
            return;
        break;
    }
    struct arbiter_case *oldest = &arbiter->cases[arbiter->count++ % ARBITER_CASES];
    rule(arbiter, oldest);
    *oldest = (struct arbiter_case){ .best = *call, .due_s = due_s, .open = true };
}

void arbiter_advance(struct arbiter *arbiter, double now_s)
{
    for (size_t i = 0; i < ARBITER_CASES; i++) {
        struct arbiter_case *held = &arbiter->cases[(arbiter->count + i) % ARBITER_CASES];
        if (held->due_s <= now_s)
            rule(arbiter, held);
    }
}

void arbiter_flush(struct arbiter *arbiter)
{
    for (size_t i = 0; i < ARBITER_CASES; i++)
        rule(arbiter, &arbiter->cases[(arbiter->count + i) % ARBITER_CASES]);
}
