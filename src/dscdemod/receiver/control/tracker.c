/*
 * A sync candidate is confirmed on its opening, followed until it has ended, and reported unless it
 * is a ghost. On MF/HF an intact call is then subtracted from the history: the calls that collided
 * with it are read again, and its place is searched again for those that it hid.
 */
#include "dscdemod/receiver/control/tracker.h"

#include "dscdemod/receiver/control/canceller.h"

/* A pass is taken this long after a character ends, when the filters have passed it. */
#define SETTLING_BITS 1.0

/* A call is found within this of its true centre. */
#define RETUNING_HZ 50.0

/* The first pass comes when the shortest call is due: ATIS on VHF, an alert on MF/HF. */
enum { VHF_FIRST_PASS = 36, HF_FIRST_PASS = ALERT_CHARACTERS + 2 };

/* An MF/HF call that seems to break off may lie under the dots of a stronger one, which is not
 * followed until its opening is in. */
enum { CUT_OFF_WAIT = 4 * BASEBAND_HZ };

/* Candidates with no phasing leave the rest of the list to those with it. */
enum { UNPHASED_ROOM = 2 * TRACKER_CANDIDATES / 3 };

/* Ten busy MF/HF channels take about two thirds of this allowance, in characters detected a second.
 * A signal made of nothing but phasing would take all the time there is; so a tracker that is
 * behind ignores new sync candidates, and one that is far behind lets its calls wait. */
#define EFFORT_A_SECOND 1900.0
#define EFFORT_BEHIND 15000.0
#define EFFORT_FAR_BEHIND 22000.0

/* One badly broken call can take more than the whole allowance, in pass after pass. So when the
 * tracker is this far behind, a call waits until its last pass has cost only this share of it. */
#define EFFORT_PRESSED 3000.0
#define ONE_CALL_SHARE 0.2

static int64_t time_of_pass(const struct track *track, size_t characters)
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

/* This moves the other candidates. */
static void add_candidate(struct tracker *tracker, const struct sync_candidate *sync, bool suspect)
{
    for (size_t i = tracker->count; i-- > 0;)
        if (tracker->candidates[i].state != CANDIDATE_NONE &&
            sync_outshines(&tracker->candidates[i].sync, sync))
            return;
    for (size_t i = 0; i < tracker->count; i++) {
        struct candidate *other = &tracker->candidates[i];
        if (other->state == CANDIDATE_FOUND && sync_outshines(sync, &other->sync))
            other->state = CANDIDATE_NONE;
    }
    sweep(tracker);
    const bool unphased = is_unphased(&sync->track);
    if (tracker->count >= (unphased ? UNPHASED_ROOM : TRACKER_CANDIDATES))
        return;
    /* By then the search has also given the neighbouring matches, one of which may be better. */
    const size_t characters = unphased ? UNPHASED_END + 4 : OPENING_CHARACTERS;
    tracker->candidates[tracker->count++] = (struct candidate){
        .state = CANDIDATE_FOUND,
        .sync = *sync,
        .due = time_of_pass(&sync->track, characters) + tracker->search_delay,
        .suspect = suspect || unphased,
    };
}

void tracker_add(void *context, const struct sync_candidate *sync)
{
    add_candidate(context, sync, false);
}

void tracker_add_uncovered(void *context, const struct sync_candidate *sync)
{
    struct tracker *tracker = context;
    if (sync->track.start < tracker->uncovered_before)
        add_candidate(tracker, sync, true);
}

typedef bool relation(const struct candidate *a, const struct candidate *b);

/* Some other candidate, in one of the states from `first` to `last`, is so related to this one. */
static bool any_other(const struct tracker *tracker, enum candidate_state first,
                      enum candidate_state last, relation *related,
                      const struct candidate *candidate)
{
    for (const struct candidate *other = tracker->candidates;
         other < tracker->candidates + tracker->count; other++)
        if (other != candidate && other->state >= first && other->state <= last &&
            related(other, candidate))
            return true;
    return false;
}

static void confirm(struct tracker *tracker, struct candidate *candidate)
{
    struct track *track = &candidate->sync.track;
    candidate->state = CANDIDATE_NONE;
    if (any_other(tracker, CANDIDATE_HELD, CANDIDATE_REPORTED, candidate_encloses, candidate) ||
        any_other(tracker, CANDIDATE_FOLLOWED, CANDIDATE_FOLLOWED, candidate_forestalls,
                  candidate) ||
        !reader_confirm(tracker->decoder, tracker->history, track, &candidate->opening))
        return;
    for (size_t i = 0; i < tracker->count; i++) {
        struct candidate *other = &tracker->candidates[i];
        if (other->state < CANDIDATE_FOLLOWED)
            continue;
        const enum masking suffered = candidate_masking(other, candidate);
        const enum masking inflicted = candidate_masking(candidate, other);
        if (suffered == MASKING_FULL)
            return;
        if (inflicted == MASKING_FULL)
            other->state = CANDIDATE_NONE;
        candidate->suspect |= suffered == MASKING_PARTIAL;
        other->suspect |= inflicted == MASKING_PARTIAL;
    }
    reader_find_path(tracker->decoder, track, &candidate->path);
    candidate->state = CANDIDATE_FOLLOWED;
    candidate->seen = false;
    candidate->due =
        time_of_pass(track, track->band == DSC_BAND_HF ? HF_FIRST_PASS : VHF_FIRST_PASS);
}

static void retire(struct candidate *candidate)
{
    candidate->state = CANDIDATE_REPORTED;
    candidate->due = time_of_pass(&candidate->sync.track, READ_CHARACTERS + OPENING_CHARACTERS);
}

/* One tone of a call outside the search can be followed to beyond its edge, and read there. */
static bool is_out_of_range(const struct tracker *tracker, const struct heard_call *call)
{
    const struct cancellation *hf = tracker->cancellation;
    return hf && (call->centre_hz < hf->centres.lowest_hz - RETUNING_HZ ||
                  call->centre_hz > hf->centres.highest_hz + RETUNING_HZ);
}

/* False if it was a ghost. */
static bool report(const struct tracker *tracker, const struct candidate *candidate)
{
    const struct receiver_settings *settings = tracker->settings;
    if (is_out_of_range(tracker, &candidate->call) ||
        (candidate->suspect && !candidate_stands_alone(candidate)) ||
        any_other(tracker, CANDIDATE_FOLLOWED, CANDIDATE_REPORTED, candidate_explains, candidate))
        return false;
    if (candidate->call.sequence.call.count > 0)
        settings->on_call(settings->context, &candidate->call);
    else if (settings->on_near_miss)
        settings->on_near_miss(settings->context, &candidate->call);
    return true;
}

/* Those that collided with the subtracted call start again from their openings. */
static void reopen_collided(struct tracker *tracker, const struct candidate *subtracted)
{
    for (size_t i = 0; i < tracker->count; i++) {
        struct candidate *other = &tracker->candidates[i];
        if (other->state < CANDIDATE_FOLLOWED || !candidates_collide(subtracted, other) ||
            (other->state > CANDIDATE_HELD && dsc_call_intact(&other->call.sequence.call)))
            continue;
        /* Being suspect, one that has had a damaged line gets a second only if that is intact. */
        *other =
            (struct candidate){ .state = CANDIDATE_FOUND,
                                .sync = other->sync,
                                .suspect = other->suspect || other->state == CANDIDATE_REPORTED };
    }
}

static void cancel(struct tracker *tracker, struct candidate *candidate,
                   const struct transmitter *transmitter)
{
    if (!canceller_subtract(tracker->history, tracker->cancellation->blanker, transmitter,
                            &candidate->call.sequence))
        return;
    candidate->state = CANDIDATE_CANCELLED;
    candidate->subtracted = true;
    candidate->searched = (int64_t)(transmitter->track.start -
                                    (double)transmitter->dots * transmitter->track.bit_length);
    candidate->due = 0;
    candidate->seen = false;
    reopen_collided(tracker, candidate);
}

/* The place is searched at once, for calls that have ended or soon will; and its end once more,
 * when any phasing that began under it is all in. This moves the candidates. */
static void search_again(struct tracker *tracker, struct candidate *candidate)
{
    const struct cancellation *cancellation = tracker->cancellation;
    const struct track *track = &candidate->sync.track;
    const int64_t phasing = (int64_t)(PHASING_BITS * track->bit_length);
    const int64_t now = tracker->history->end;
    const int64_t end = (int64_t)(candidate->call.end_s * BASEBAND_HZ) + phasing;
    const struct centres centres = {
        fmax(cancellation->centres.lowest_hz, track->centre_hz - SAME_CHANNEL_HZ),
        fmin(cancellation->centres.highest_hz, track->centre_hz + SAME_CHANNEL_HZ),
    };
    hf_search_start(cancellation->search, centres, candidate->searched - phasing);
    tracker->uncovered_before = candidate->call.end_s * BASEBAND_HZ;
    candidate->searched = now;
    candidate->due = end;
    if (now >= end)
        retire(candidate);
    hf_search_run(cancellation->search, tracker->history, (now < end ? now : end) + EXCISION_FRAME);
}

/* The demodulator still holds the observation that the call was read from. */
static void conclude(struct tracker *tracker, struct candidate *candidate)
{
    const struct demodulator *demodulator = tracker->decoder->chosen;
    const bool intact = dsc_call_intact(&candidate->call.sequence.call);
    /* After lost samples the bits lie on no one clock, and the phase is broken. */
    const bool unbroken = demodulator->observation.alignment.places == 0;
    const bool to_cancel = tracker->cancellation && intact && unbroken;
    const bool to_measure =
        tracker->settings->measure && unbroken && candidate_has_ending(candidate);

    struct transmitter transmitter = { 0 };
    if (to_cancel || to_measure)
        transmitter =
            transmitter_measure(&demodulator->observation, demodulator->channel, tracker->history);
    if (to_measure)
        candidate->call.measured = (struct measurements){ .made = true,
                                                          .index = candidate->call.measured.index,
                                                          .baud = transmitter.baud,
                                                          .shift_hz = transmitter.shift_hz,
                                                          .dots = (unsigned)transmitter.dots };
    if (tracker->cancellation && !to_cancel) {
        candidate->state = CANDIDATE_HELD;
        candidate->due =
            tracker->history->end + (candidate_has_ending(candidate) ? 0 : CUT_OFF_WAIT);
        candidate->seen = false;
        return;
    }
    retire(candidate);
    if (report(tracker, candidate) && to_cancel)
        cancel(tracker, candidate, &transmitter);
}

static void follow(struct tracker *tracker, struct candidate *candidate, enum input_state input)
{
    const struct track *track = &candidate->sync.track;
    const double bits = ((double)tracker->history->end - track->start) / track->bit_length;
    /* When no more is coming, a character counts if most of it is in. */
    const double spare_bits = input == INPUT_FLOWING ? -SETTLING_BITS : 4;
    const double characters = fmax(OPENING_CHARACTERS, (bits + spare_bits) / DSC_CHARACTER_BITS);

    const uint64_t effort_before = burst_decoder_effort(tracker->decoder);
    struct reading reading;
    reader_read(tracker->decoder,
                (struct burst){ tracker->history, track, &candidate->path,
                                (size_t)(characters + 1e-6), false },
                input, &reading);
    if (reading.finished) {
        candidate->call = reading.call;
        conclude(tracker, candidate);
    } else if (input == INPUT_FLOWING) {
        const double effort = (double)(burst_decoder_effort(tracker->decoder) - effort_before);
        const double wait_s = tracker->workload->owed + effort > EFFORT_PRESSED
                                  ? effort / (ONE_CALL_SHARE * EFFORT_A_SECOND)
                                  : 0;
        const double rested =
            fmin(READ_CHARACTERS,
                 characters + wait_s * BASEBAND_HZ / track->bit_length / DSC_CHARACTER_BITS);
        candidate->due = time_of_pass(track, larger(reading.characters, (size_t)rested));
    }
}

static bool is_due(const struct tracker *tracker, const struct candidate *candidate,
                   enum input_state input)
{
    const bool time_has_come = candidate->due <= tracker->history->end;
    switch (candidate->state) {
    case CANDIDATE_NONE:
        return false;
    case CANDIDATE_FOUND:
        /* What may be the middle of another call waits to see how far that call goes. */
        return time_has_come && !any_other(tracker, CANDIDATE_FOLLOWED, CANDIDATE_FOLLOWED,
                                           candidate_encloses, candidate);
    case CANDIDATE_FOLLOWED:
        return time_has_come || input != INPUT_FLOWING;
    case CANDIDATE_HELD:
        return (time_has_come || input != INPUT_FLOWING) &&
               !any_other(tracker, CANDIDATE_FOLLOWED, CANDIDATE_FOLLOWED, candidates_collide,
                          candidate);
    default:
        return time_has_come;
    }
}

/* The strongest goes first, so that it is the one reported and its ghosts are known. */
static struct candidate *most_urgent(struct tracker *tracker, enum input_state input)
{
    struct candidate *best = NULL;
    for (size_t i = 0; i < tracker->count; i++) {
        struct candidate *candidate = &tracker->candidates[i];
        if (!candidate->seen && (!best || candidate->sync.strength > best->sync.strength) &&
            is_due(tracker, candidate, input))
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
    const double owed = tracker->workload->owed;
    const uint64_t effort_before = burst_decoder_effort(tracker->decoder);
    candidate->seen = true;
    if (candidate->state == CANDIDATE_FOUND && owed < EFFORT_BEHIND) {
        confirm(tracker, candidate);
    } else if (candidate->state == CANDIDATE_FOLLOWED) {
        if (owed < EFFORT_FAR_BEHIND || input == INPUT_ENDED)
            follow(tracker, candidate, input);
    } else if (candidate->state == CANDIDATE_HELD) {
        retire(candidate);
        report(tracker, candidate);
    } else if (candidate->state == CANDIDATE_CANCELLED) {
        search_again(tracker, candidate);
    } else {
        candidate->state = CANDIDATE_NONE;
    }
    if (input == INPUT_FLOWING)
        tracker->workload->owed += (double)(burst_decoder_effort(tracker->decoder) - effort_before);
}

void tracker_run(struct tracker *tracker, enum input_state input)
{
    for (size_t i = 0; i < tracker->count; i++)
        tracker->candidates[i].seen = false;
    for (struct candidate *next; (next = most_urgent(tracker, input)) != NULL;)
        attend(tracker, next, input);
    sweep(tracker);
}
