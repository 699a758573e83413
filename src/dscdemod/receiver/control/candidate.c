/*
 * One transmission is found many times over: at the neighbouring steps of the search, by one of
 * its tones alone, a few characters early or late where the phasing resembles itself, in mid-call
 * where two symbols look like a format specifier, and at the images and harmonics of a strong
 * signal. All but the true one are ghosts.
 */
#include "dscdemod/receiver/control/candidate.h"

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

/* A view of a transmission at the wrong time is weaker than the true one, except by chance. */
#define STRONGER_RATIO 1.1F

/* Faultless phasing and format specifiers give 85, and the same taken at the wrong time under 40.
 */
#define CLEAR_OPENING_LOG_ODDS 70.0

static double bits_apart(const struct track *a, const struct track *b)
{
    return fabs(a->start - b->start) / a->bit_length;
}

static bool same_channel(const struct track *a, const struct track *b)
{
    return fabs(a->centre_hz - b->centre_hz) < SAME_CHANNEL_HZ;
}

static bool in_step(const struct candidate *a, const struct candidate *b)
{
    return bits_apart(&a->sync.track, &b->sync.track) <= IN_STEP_BITS;
}

/* One may be the other's opening, taken a few characters early or late. Phasing resembles itself
 * throughout, and a format specifier only where its own copies are. */
static bool open_alike(const struct track *a, const struct track *b)
{
    if (is_unphased(a) && is_unphased(b))
        return a->inverted == b->inverted && bits_apart(a, b) < DSC_RX_DELAY * DSC_CHARACTER_BITS;
    return bits_apart(a, b) <= PHASING_BITS;
}

static bool has_been_read(const struct candidate *candidate)
{
    return candidate->state > CANDIDATE_FOLLOWED;
}

/* The baseband sample; for a call that is still coming in, one that is yet far off. */
static double end_of(const struct candidate *candidate)
{
    return has_been_read(candidate) ? candidate->call.end_s * BASEBAND_HZ
                                    : track_time(&candidate->sync.track, READ_CHARACTERS);
}

static double first_dot_of(const struct candidate *candidate)
{
    const struct track *track = &candidate->sync.track;
    if (has_been_read(candidate))
        return candidate->call.at_s * BASEBAND_HZ;
    return track->start -
           (track->band == DSC_BAND_HF ? DSC_DOTS_LONG : DSC_DOTS_SHORT) * track->bit_length;
}

/* Calls that follow each other with no gap do not overlap, though their edges are uncertain. */
static bool overlap(const struct candidate *a, const struct candidate *b)
{
    const double shared = fmin(end_of(a), end_of(b)) - fmax(first_dot_of(a), first_dot_of(b));
    return shared > DSC_CHARACTER_BITS * a->sync.track.bit_length;
}

bool candidate_has_ending(const struct candidate *candidate)
{
    const struct dsc_symbols *call = &candidate->call.sequence.call;
    return call->count >= 2 && dsc_is_eos(call->at[call->count - 2]);
}

bool candidate_stands_alone(const struct candidate *candidate)
{
    enum { BOTH_FORMATS = 3 };
    const struct dsc_symbols *call = &candidate->call.sequence.call;
    if (!candidate_has_ending(candidate))
        return false;
    if (is_unphased(&candidate->sync.track) &&
        (dsc_ecc(call->at, 2) != 0 || (candidate->call.inferred_call & BOTH_FORMATS) != 0))
        return false;
    return dsc_call_intact(call) || dsc_ecc(call->at, call->count) == DSC_LOST;
}

bool sync_outshines(const struct sync_candidate *a, const struct sync_candidate *b)
{
    if (bits_apart(&a->track, &b->track) > SAME_TIME_BITS ||
        (is_unphased(&a->track) && !is_unphased(&b->track)))
        return false;
    const bool neighbours = a->track.inverted == b->track.inverted &&
                            fabs(a->track.centre_hz - b->track.centre_hz) < NEIGHBOUR_HZ;
    if (neighbours)
        return a->strength >= b->strength || (is_unphased(&b->track) && !is_unphased(&a->track));
    return a->strength >=
           (same_channel(&a->track, &b->track) ? SPLATTER_RATIO : GHOST_RATIO) * b->strength;
}

bool candidates_collide(const struct candidate *a, const struct candidate *b)
{
    return a != b && same_channel(&a->sync.track, &b->sync.track) && overlap(a, b);
}

bool candidate_encloses(const struct candidate *a, const struct candidate *b)
{
    const struct track *outer = &a->sync.track;
    const struct track *inner = &b->sync.track;
    if (a == b || !is_unphased(inner) || a->state < CANDIDATE_FOLLOWED ||
        (has_been_read(a) && !candidate_has_ending(a)))
        return false;
    if (is_unphased(outer) && !has_been_read(a) && open_alike(outer, inner))
        return false;
    const double format = track_time(inner, UNPHASED_START);
    return format > outer->start && format < end_of(a) &&
           (same_channel(outer, inner) || a->sync.strength > SPLATTER_RATIO * b->sync.strength);
}

bool candidate_forestalls(const struct candidate *a, const struct candidate *b)
{
    return a->opening.log_odds >= CLEAR_OPENING_LOG_ODDS && !in_step(a, b) &&
           a->sync.strength > b->sync.strength && same_channel(&a->sync.track, &b->sync.track) &&
           open_alike(&a->sync.track, &b->sync.track);
}

/* The odds of a strong signal's ghost can be as high as its own, so between those that keep step
 * the amplitude decides. */
enum masking candidate_masking(const struct candidate *a, const struct candidate *b)
{
    const struct track *one = &a->sync.track;
    const struct track *other = &b->sync.track;
    const float ratio = a->opening.amplitude / (b->opening.amplitude + TINY);
    if (has_been_read(b))
        return MASKING_NONE;
    if (in_step(a, b)) {
        const bool better =
            same_channel(one, other)
                ? ratio * ratio * a->opening.energy >= b->opening.energy || has_been_read(a)
                : ratio >= SPLATTER_RATIO && fabs(one->centre_hz - other->centre_hz) < SPLATTER_HZ;
        return better ? MASKING_FULL : MASKING_NONE;
    }
    if (a->subtracted || !same_channel(one, other) || !open_alike(one, other) ||
        a->opening.log_odds < b->opening.log_odds)
        return MASKING_NONE;
    /* On VHF the stronger of two signals captures the receiver, so there is never a second. */
    return one->band == DSC_BAND_HF && ratio * STRONGER_RATIO < 1 ? MASKING_PARTIAL : MASKING_FULL;
}

static bool agree(const struct dsc_symbols *a, const struct dsc_symbols *b)
{
    for (size_t i = 0; i < smaller(a->count, b->count); i++)
        if (a->at[i] != b->at[i] && a->at[i] != DSC_LOST && b->at[i] != DSC_LOST)
            return false;
    return true;
}

bool candidate_explains(const struct candidate *a, const struct candidate *b)
{
    if (a == b || a->state < CANDIDATE_FOLLOWED)
        return false;
    const struct dsc_symbols *first = &a->call.sequence.call;
    const struct dsc_symbols *second = &b->call.sequence.call;
    /* A reading through lost samples may begin in one call and end as the whole of another. */
    const bool end_together =
        fabs(end_of(a) - end_of(b)) <= IN_STEP_BITS * a->sync.track.bit_length;
    if (a->state > CANDIDATE_HELD &&
        (in_step(a, b) || (end_together && candidates_collide(a, b))) && dsc_call_intact(first) &&
        agree(first, second))
        return true;
    if (dsc_call_intact(second))
        return false;
    const bool far_stronger = a->opening.amplitude > SPLATTER_RATIO * b->opening.amplitude;
    if (b->suspect && overlap(a, b))
        return far_stronger || same_channel(&a->sync.track, &b->sync.track);
    return far_stronger && in_step(a, b);
}
