/*
 * One transmission is found many times over: at the neighbouring steps of the search, by one of
 * its tones alone, a few characters early or late where the phasing resembles itself, and at the
 * images and harmonics of a strong signal. Here they are brought down to one.
 */
#include "dscdemod/receiver/search/tracker.h"

#include "dscdemod/receiver/search/correlator.h"

/* Two calls nearer than this cannot both be read. */
#define SAME_CHANNEL_HZ 260.0

/* The peak of a match is this wide. One tone alone matches 170 Hz away, on the other sideband. */
#define SAME_TIME_BITS 1.6
#define NEIGHBOUR_HZ 110.0

/* What keeps exact time with a signal 30 dB stronger is that signal's own distortion. */
#define GHOST_RATIO 30.0F

/* Keying sidebands follow the changes of tone, so they can seem a bit or two early or late. They
 * are more than 12 dB down, and strong enough to read only short of the next channel. */
#define IN_STEP_BITS 3.0
#define SPLATTER_RATIO 4.0F
#define SPLATTER_HZ 420.0

/* A look is taken this long after a character ends, when the filters have passed it. */
#define SETTLING_BITS 1.0

/* The first look comes when the shortest call is due: ATIS on VHF, an alert on MF/HF. */
enum { VHF_FIRST_LOOK = 36, HF_FIRST_LOOK = ALERT_CHARACTERS + 2 };

/* Ten busy MF/HF channels take about half of this allowance, in characters examined a second. A
 * signal made of nothing but phasing would take all the time there is; so a tracker that is behind
 * ignores new sync candidates, and one that is far behind lets its calls wait. */
#define EFFORT_A_SECOND 1500.0
#define EFFORT_BEHIND 6000.0
#define EFFORT_FAR_BEHIND 9000.0

static double bits_apart(const struct track *a, const struct track *b)
{
    return fabs(a->start - b->start) / a->bit_length;
}

static bool same_channel(const struct track *a, const struct track *b)
{
    return fabs(a->centre_hz - b->centre_hz) < SAME_CHANNEL_HZ;
}

/* The second is not worth examining beside the first. */
static bool outshines(const struct sync_candidate *a, const struct sync_candidate *b)
{
    if (bits_apart(&a->track, &b->track) > SAME_TIME_BITS)
        return false;
    const bool neighbours = a->track.inverted == b->track.inverted &&
                            fabs(a->track.centre_hz - b->track.centre_hz) < NEIGHBOUR_HZ;
    if (neighbours)
        return a->strength >= b->strength;
    return a->strength >=
           (same_channel(&a->track, &b->track) ? SPLATTER_RATIO : GHOST_RATIO) * b->strength;
}

static int64_t time_of_look(const struct track *track, size_t characters)
{
    return (int64_t)ceil(track_time(track, characters) + SETTLING_BITS * track->bit_length);
}

static void sweep(struct tracker *tracker)
{
    size_t kept = 0;
    for (size_t i = 0; i < tracker->count; i++)
        if (tracker->candidates[i].state != CANDIDATE_NONE && kept++ != i)
            tracker->candidates[kept - 1] = tracker->candidates[i];
    tracker->count = kept;
}

void tracker_add(void *context, const struct sync_candidate *sync)
{
    struct tracker *tracker = context;
    for (size_t i = tracker->count; i-- > 0;)
        if (outshines(&tracker->candidates[i].sync, sync))
            return;
    for (size_t i = 0; i < tracker->count; i++) {
        struct candidate *other = &tracker->candidates[i];
        if (other->state == CANDIDATE_FOUND && outshines(sync, &other->sync))
            other->state = CANDIDATE_NONE;
    }
    sweep(tracker);
    if (tracker->count == TRACKER_CANDIDATES)
        return;
    tracker->candidates[tracker->count++] = (struct candidate){
        .state = CANDIDATE_FOUND,
        .sync = *sync,
        .due = time_of_look(&sync->track, OPENING_CHARACTERS) + tracker->search_delay,
    };
}

static bool in_step(const struct candidate *a, const struct candidate *b)
{
    return bits_apart(&a->sync.track, &b->sync.track) <= IN_STEP_BITS;
}

/* The two are one transmission, and the first is the better view of it. The odds of a strong
 * signal's ghost can be as high as its own, so between those the amplitude decides. */
static bool displaces(const struct candidate *a, const struct candidate *b)
{
    const struct track *one = &a->sync.track;
    const struct track *other = &b->sync.track;
    if (!in_step(a, b))
        return same_channel(one, other) && bits_apart(one, other) <= PHASING_BITS &&
               a->opening.log_odds >= b->opening.log_odds;
    if (same_channel(one, other))
        return a->opening.amplitude >= b->opening.amplitude;
    return fabs(one->centre_hz - other->centre_hz) < SPLATTER_HZ &&
           a->opening.amplitude >= SPLATTER_RATIO * b->opening.amplitude;
}

static void confirm(struct tracker *tracker, struct candidate *candidate)
{
    struct track *track = &candidate->sync.track;
    candidate->state = CANDIDATE_NONE;
    if (!reader_confirm(tracker->reader, tracker->history, track, &candidate->opening))
        return;
    for (size_t i = 0; i < tracker->count; i++) {
        struct candidate *rival = &tracker->candidates[i];
        if (rival->state < CANDIDATE_FOLLOWED)
            continue;
        if (displaces(rival, candidate))
            return;
        if (displaces(candidate, rival))
            rival->state = CANDIDATE_NONE;
    }
    candidate->state = CANDIDATE_FOLLOWED;
    candidate->due =
        time_of_look(track, track->band == DSC_BAND_HF ? HF_FIRST_LOOK : VHF_FIRST_LOOK);
}

static bool agree(const struct dsc_symbols *a, const struct dsc_symbols *b)
{
    for (size_t i = 0; i < smaller(a->count, b->count); i++)
        if (a->at[i] != b->at[i] && a->at[i] != DSC_LOST && b->at[i] != DSC_LOST)
            return false;
    return true;
}

/* A ghost keeps step with another call, and either says the same or is much weaker and garbled. */
static bool is_ghost(const struct tracker *tracker, const struct candidate *candidate)
{
    for (size_t i = 0; i < tracker->count; i++) {
        const struct candidate *other = &tracker->candidates[i];
        if (other == candidate || other->state < CANDIDATE_FOLLOWED || !in_step(other, candidate))
            continue;
        if (dsc_call_intact(&other->call) && agree(&other->call, &candidate->call))
            return true;
        if (other->opening.amplitude > SPLATTER_RATIO * candidate->opening.amplitude &&
            !dsc_call_intact(&candidate->call))
            return true;
    }
    return false;
}

static void report_call(const struct receiver_settings *settings, const struct heard_call *call)
{
    if (call->sequence.call.count > 0)
        settings->on_call(settings->context, call);
    else if (settings->on_near_miss)
        settings->on_near_miss(settings->context, call);
}

static void follow(struct tracker *tracker, struct candidate *candidate, enum input_state input)
{
    const struct track *track = &candidate->sync.track;
    const double bits = ((double)tracker->history->end - track->start) / track->bit_length;
    /* When no more is coming, a character counts if most of it is in. */
    const double spare_bits = input == INPUT_FLOWING ? -SETTLING_BITS : 4;
    const double characters = fmax(OPENING_CHARACTERS, (bits + spare_bits) / DSC_CHARACTER_BITS);

    struct reading reading;
    reader_read(tracker->reader, tracker->history, track, (size_t)(characters + 1e-6), input,
                &reading);
    if (!reading.finished) {
        if (input == INPUT_FLOWING)
            candidate->due = time_of_look(track, reading.characters);
        return;
    }
    candidate->call = reading.call.sequence.call;
    if (!is_ghost(tracker, candidate))
        report_call(tracker->settings, &reading.call);
    candidate->state = CANDIDATE_REPORTED;
    candidate->due = time_of_look(track, READ_CHARACTERS + OPENING_CHARACTERS);
}

/* The strongest goes first, so that it is the one reported and its ghosts are known. */
static struct candidate *most_urgent(struct tracker *tracker, enum input_state input,
                                     const bool *seen)
{
    struct candidate *best = NULL;
    for (size_t i = 0; i < tracker->count; i++) {
        struct candidate *candidate = &tracker->candidates[i];
        const bool due = input == INPUT_FLOWING ? candidate->due <= tracker->history->end
                                                : candidate->state == CANDIDATE_FOLLOWED;
        if (candidate->state != CANDIDATE_NONE && !seen[i] && due &&
            (!best || candidate->sync.strength > best->sync.strength))
            best = candidate;
    }
    return best;
}

void workload_allow(struct workload *workload, double elapsed_s)
{
    workload->owed = fmax(0, workload->owed - EFFORT_A_SECOND * elapsed_s);
}

static void attend(struct tracker *tracker, struct candidate *candidate, enum input_state input)
{
    const uint64_t effort_before = tracker->reader->examiner->effort;
    if (candidate->state == CANDIDATE_FOLLOWED) {
        if (tracker->workload->owed < EFFORT_FAR_BEHIND || input == INPUT_ENDED)
            follow(tracker, candidate, input);
    } else if (candidate->state == CANDIDATE_FOUND && tracker->workload->owed < EFFORT_BEHIND) {
        confirm(tracker, candidate);
    } else {
        candidate->state = CANDIDATE_NONE;
    }
    if (input == INPUT_FLOWING)
        tracker->workload->owed += (double)(tracker->reader->examiner->effort - effort_before);
}

void tracker_run(struct tracker *tracker, enum input_state input)
{
    bool seen[TRACKER_CANDIDATES] = { false };
    for (struct candidate *next; (next = most_urgent(tracker, input, seen)) != NULL;) {
        seen[next - tracker->candidates] = true;
        attend(tracker, next, input);
    }
    sweep(tracker);
}
