#include "dscdec/digest/cases.h"

#include "base/least.h"
#include "dscdec/digest/heard.h"
#include "host/diagnostics.h"
#include "host/sorter.h"
#include "traffic/casebook.h"
#include "traffic/tie.h"

#include <stdlib.h>

struct distress_call {
    struct dsc_report report;
    bool chosen;
};

/* Most of a case is room for a long story that it does not have. So that a million cases do not
 * fill the disk, they are sorted without that room, in pieces of which most need only one. */
enum {
    TRACK_OFFSET = offsetof(struct dsc_case, track.at),
    PIECE_BYTES = TRACK_OFFSET + sizeof(struct dsc_track_point) + sizeof(struct dsc_case_event),
};

struct piece {
    struct dsc_heard last;
    enum { UNANSWERED, OPEN, SETTLED } urgency;
    uint16_t offset, whole_bytes;
    char bytes[PIECE_BYTES];
};

struct cases {
    struct dsc_sorter *calls;
    struct dsc_casebook *book; /* while the cases are being told */
    bool drained;
    bool is_unfiltered[DSC_CASEBOOK_SIZE]; /* a ring, by number: a call left out has reopened it */
    case_joined *joined;
    void *context;
    struct dsc_sorter *pieces; /* once they have been asked for */
    struct dsc_case rebuilt;
};

static int earliest_first(const void *a, const void *b)
{
    return dsc_heard_order(a, b);
}

struct cases *cases_create(void)
{
    struct cases *cases = dsc_need_memory(calloc(1, sizeof *cases));
    cases->calls =
        dsc_sorter_create(sizeof(struct distress_call), earliest_first, DSC_SORTER_MEMORY_BYTES);
    return cases;
}

void cases_destroy(struct cases *cases)
{
    dsc_sorter_destroy(cases->calls);
    dsc_casebook_destroy(cases->book);
    if (cases->pieces)
        dsc_sorter_destroy(cases->pieces);
    free(cases);
}

void cases_add(struct cases *cases, const struct dsc_report *report, bool chosen)
{
    dsc_sorter_add(cases->calls, &(struct distress_call){ *report, chosen });
}

void cases_report_joins(struct cases *cases, case_joined *joined, void *context)
{
    cases->joined = joined;
    cases->context = context;
}

bool case_is_unanswered(const struct dsc_case *distress)
{
    return distress->outcome == DSC_OUTCOME_UNANSWERED && !distress->damaged;
}

static bool is_told(const struct cases *cases, const struct distress_call *call)
{
    const struct dsc_report *report = &call->report;
    if (call->chosen)
        return true;
    const struct dsc_case *latest = dsc_casebook_latest(cases->book, report->casualty.identity);
    return latest && dsc_case_goes_on_at(latest, &report->heard) &&
           (cases->is_unfiltered[latest->count.key % DSC_CASEBOOK_SIZE] ||
            dsc_case_is_reopened_by(latest, report));
}

static void take_call(struct cases *cases, const struct distress_call *call)
{
    if (!is_told(cases, call))
        return;
    const struct dsc_case *distress = dsc_casebook_add(cases->book, &call->report);
    bool *is_unfiltered = &cases->is_unfiltered[distress->count.key % DSC_CASEBOOK_SIZE];
    *is_unfiltered = !call->chosen || (*is_unfiltered && distress->count.calls > 1);
    if (cases->joined)
        cases->joined(cases->context, &call->report.heard, distress->count.key);
}

const struct dsc_case *cases_next(struct cases *cases)
{
    if (!cases->book)
        cases->book = dsc_need_memory(dsc_casebook_create());
    while (!cases->drained && !dsc_casebook_is_full(cases->book)) {
        const struct distress_call *call = dsc_sorter_next(cases->calls);
        if (call)
            take_call(cases, call);
        cases->drained = !call;
    }
    const struct dsc_case *oldest = dsc_casebook_take_oldest(cases->book);
    if (!oldest) {
        dsc_sorter_rewind(cases->calls);
        dsc_casebook_destroy(cases->book);
        cases->book = NULL;
        cases->drained = false;
    }
    return oldest;
}

/* No two cases have the same last call, so the pieces of each stay together. */
static int most_urgent_first(const void *a, const void *b)
{
    const struct piece *x = a;
    const struct piece *y = b;
    if (x->urgency != y->urgency)
        return ORDER(x->urgency, y->urgency);
    const int order = dsc_heard_order(&y->last, &x->last);
    return order != 0 ? order : ORDER(x->offset, y->offset);
}

static size_t bytes_before_events(const struct dsc_case *distress)
{
    return TRACK_OFFSET + distress->track.count * sizeof *distress->track.at;
}

static void add_pieces(struct dsc_sorter *pieces, const struct dsc_case *distress)
{
    char packed[sizeof *distress];
    const size_t event_bytes = distress->event_count * sizeof *distress->events;
    memcpy(packed, distress, bytes_before_events(distress));
    memcpy(packed + bytes_before_events(distress), distress->events, event_bytes);

    struct piece piece = {
        .last = distress->count.last,
        .urgency = dsc_case_is_settled(distress)  ? SETTLED
                   : case_is_unanswered(distress) ? UNANSWERED
                                                  : OPEN,
        .whole_bytes = (uint16_t)(bytes_before_events(distress) + event_bytes),
    };
    for (; piece.offset < piece.whole_bytes; piece.offset += PIECE_BYTES) {
        memcpy(piece.bytes, packed + piece.offset,
               dsc_least(PIECE_BYTES, (size_t)piece.whole_bytes - piece.offset));
        dsc_sorter_add(pieces, &piece);
    }
}

const struct dsc_case *cases_next_by_urgency(struct cases *cases)
{
    if (!cases->pieces) {
        cases->pieces =
            dsc_sorter_create(sizeof(struct piece), most_urgent_first, DSC_SORTER_MEMORY_BYTES);
        for (const struct dsc_case *distress = NULL; (distress = cases_next(cases));)
            add_pieces(cases->pieces, distress);
    }
    struct dsc_case *distress = &cases->rebuilt;
    char *packed = (char *)distress;
    for (const struct piece *piece = NULL; (piece = dsc_sorter_next(cases->pieces));) {
        const size_t left = (size_t)piece->whole_bytes - piece->offset;
        memcpy(packed + piece->offset, piece->bytes, dsc_least(PIECE_BYTES, left));
        if (left <= PIECE_BYTES) {
            memmove(distress->events, packed + bytes_before_events(distress),
                    distress->event_count * sizeof *distress->events);
            return distress;
        }
    }
    dsc_sorter_rewind(cases->pieces);
    return NULL;
}
