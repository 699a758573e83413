#include "dscsim/check/copies.h"

#include "call/tables.h"
#include "dscsim/frequencies.h"

#include <string.h>

static const struct entry *copy_from(const struct heard_call *call, uint32_t source)
{
    for (size_t i = 0; i < call->count; i++)
        if (call->copies[i].source == source)
            return &call->copies[i];
    return NULL;
}

/* A station cannot send a call while it is still sending it. */
static bool overlaps(const struct entry *earlier, const struct entry *later)
{
    return later->start_ms - earlier->start_ms < earlier->airtime_ms * 3 / 4;
}

bool copies_are_due(const struct copies *copies, const struct entry *next, int64_t skew_ms)
{
    if (copies->count == 0)
        return false;
    const struct entry *oldest = copies->calls[0].copies;
    return copies->count == CALLS_HELD ||
           (next->start_ms - oldest->start_ms > skew_ms && !overlaps(oldest, next));
}

static bool says_the_same(const struct entry *a, const struct entry *b)
{
    return a->content == b->content && !frequencies_differ(a->hz, b->hz);
}

static bool is_logged_twice(const struct copies *copies, const struct entry *entry)
{
    for (size_t i = 0; i < copies->count; i++) {
        const struct entry *copy = copy_from(&copies->calls[i], entry->source);
        if (copy && says_the_same(copy, entry) && overlaps(copy, entry))
            return true;
    }
    return false;
}

/* The alerts of an attempt are alike, so a receiver's copy is of the first that it has not given.
 */
void copies_add(struct copies *copies, const struct entry *entry)
{
    if (is_logged_twice(copies, entry))
        return;
    struct heard_call *call = copies->calls;
    struct heard_call *end = call + copies->count;
    while (call < end && (!says_the_same(call->copies, entry) || copy_from(call, entry->source)))
        call++;
    if (call == end)
        copies->calls[copies->count++].count = 0;
    if (call->count < COPIES_KEPT)
        call->copies[call->count++] = *entry;
}

static bool answers(const struct entry *answer, const struct entry *request)
{
    return answer->type == dsc_type_info(request->type)->answer && answer->from != request->from;
}

/* Whether the call with the later stamp was sent first. A receiver that heard both knows; failing
 * that, an answer is taken to follow its request, and to precede the caller's next step. */
static bool goes_before(const struct copies *copies, const struct heard_call *later,
                        int64_t skew_ms)
{
    const struct heard_call *first = copies->calls;
    for (size_t i = 0; i < later->count; i++) {
        const struct entry *copy = copy_from(first, later->copies[i].source);
        if (copy)
            return later->copies[i].start_ms < copy->start_ms;
    }
    const struct entry *given = &copies->given;
    const struct entry *a = first->copies;
    const struct entry *b = later->copies;
    if (b->start_ms - a->start_ms > skew_ms)
        return false;
    bool is_recent = a->start_ms - given->start_ms <= PAIRING_LIMIT_MS;
    if (answers(a, b))
        return !(is_recent && answers(a, given));
    return is_recent && answers(b, given) && a->from == given->from && a->content != given->content;
}

const struct entry *copies_next(struct copies *copies, int64_t skew_ms)
{
    size_t index = 1;
    while (index < copies->count && !goes_before(copies, &copies->calls[index], skew_ms))
        index++;
    index = index < copies->count ? index : 0;

    struct heard_call *call = &copies->calls[index];
    const struct entry *same_receiver = copy_from(call, copies->given.source);
    copies->given = same_receiver ? *same_receiver : call->copies[0];
    memmove(call, call + 1, (--copies->count - index) * sizeof *call);
    return &copies->given;
}
