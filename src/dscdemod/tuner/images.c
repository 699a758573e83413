#include "dscdemod/tuner/images.h"

/* Receivers report a call and its ghost at nearly the same moment, so an intact call waits only for
 * the next tick. A damaged one is worth a longer wait. */
static const double INTACT_WAIT_S = 0.5 / TUNER_TICKS_PER_S;
static const double DAMAGED_WAIT_S = 1;

/* A product of clipping is distorted, and its receiver may be done with it sooner. */
static const double CLIPPED_WAIT_S = 0.2;

/* Copies that are closer in strength than this were both sent. */
static const double GHOST_UNDER_DB = 10;

/* The strongest harmonic of a clipped signal is 9.5 dB down, but distortion spoils the measure. */
static const double HARMONIC_UNDER_DB = 3;

/* How far a ghost's measured frequency may be from where it is expected. */
static const double HF_WITHIN_HZ = 50;
static const double VHF_WITHIN_HZ = 12500;
static const double VHF_SPILL_HZ = 37500;

/* A damaged call may have a symbol or two wrong that are not marked. */
static bool same_transmission(const struct heard_call *a, const struct heard_call *b)
{
    const struct dsc_symbols *one = &a->sequence.call;
    const struct dsc_symbols *other = &b->sequence.call;
    size_t differences = 0;
    for (size_t i = 0; i < smaller(one->count, other->count); i++)
        differences +=
            one->at[i] != other->at[i] && one->at[i] != DSC_LOST && other->at[i] != DSC_LOST;
    const double overlap_s = fmin(a->end_s, b->end_s) - fmax(a->at_s, b->at_s);
    return a->band == b->band && overlap_s > fmin(a->end_s - a->at_s, b->end_s - b->at_s) / 2 &&
           differences <= (dsc_call_intact(one) && dsc_call_intact(other) ? 0 : 2);
}

/* Clipping makes harmonics of a call, and mixes it with every other strong signal. The products
 * fold back into the span, so they may lie anywhere. One that is mirrored round a carrier can be as
 * strong as the call, but on MF/HF its tones are swapped. */
static bool is_clipping_product(const struct heard_call *weak, const struct heard_call *strong)
{
    const double under_db = strong->snr_db - weak->snr_db;
    return under_db >= HARMONIC_UNDER_DB ||
           (under_db > -HARMONIC_UNDER_DB && weak->inverted && !strong->inverted) ||
           (dsc_call_intact(&strong->sequence.call) && !dsc_call_intact(&weak->sequence.call));
}

static bool is_ghost_of(const struct image_filter *filter, const struct image_entry *ghost,
                        const struct image_entry *source)
{
    const struct heard_call *weak = &ghost->call;
    const struct heard_call *strong = &source->call;
    const bool weak_intact = dsc_call_intact(&weak->sequence.call);
    const bool strong_intact = dsc_call_intact(&strong->sequence.call);
    /* A second line is better than losing what only the ghost has. */
    if (!same_transmission(weak, strong) || (weak_intact && !strong_intact))
        return false;
    if (filter->clipped_until_s > strong->at_s && is_clipping_product(weak, strong))
        return true;
    const double under_db = strong->snr_db - weak->snr_db;
    const double from_mirror_hz = fabs(ghost->hz + source->hz - 2 * filter->plan->dial_hz);
    const double apart_hz = fabs(ghost->hz - source->hz);
    const bool worse = weak_intact == strong_intact ? under_db >= 0 : strong_intact;
    /* A mirror swaps the tones, which leaves no doubt however well the ghost is heard. */
    if (weak->band == DSC_BAND_HF)
        return worse &&
               (weak->inverted == strong->inverted ? apart_hz : from_mirror_hz) < HF_WITHIN_HZ;
    return (worse && apart_hz < VHF_WITHIN_HZ) ||
           ((under_db >= GHOST_UNDER_DB || (strong_intact && !weak_intact)) &&
            (from_mirror_hz < VHF_WITHIN_HZ || apart_hz < VHF_SPILL_HZ));
}

static void release(struct image_filter *filter, struct image_entry *entry)
{
    if (entry->waiting)
        filter->release(filter->context, &entry->call);
    entry->waiting = false;
}

static double wait_s(const struct image_filter *filter, const struct heard_call *call)
{
    if (call->band == DSC_BAND_VHF && filter->plan->channel_count == 1)
        return 0;
    if (!dsc_call_intact(&call->sequence.call))
        return DAMAGED_WAIT_S;
    return filter->clipped_until_s > call->at_s ? CLIPPED_WAIT_S : INTACT_WAIT_S;
}

void image_filter_offer(struct image_filter *filter, const struct heard_call *call, double hz,
                        double now_s)
{
    struct image_entry offered = {
        .call = *call, .hz = hz, .due_s = now_s + wait_s(filter, call), .waiting = true
    };
    /* A ghost is remembered too, since it may have ghosts of its own. */
    for (size_t i = 0; i < IMAGES_REMEMBERED && i < filter->count; i++) {
        struct image_entry *entry = &filter->entries[i];
        if (is_ghost_of(filter, &offered, entry))
            offered.waiting = false;
        else if (is_ghost_of(filter, entry, &offered))
            entry->waiting = false;
    }
    struct image_entry *oldest = &filter->entries[filter->count++ % IMAGES_REMEMBERED];
    release(filter, oldest);
    *oldest = offered;
}

static struct image_entry *oldest_but(struct image_filter *filter, size_t skipped)
{
    return &filter->entries[(filter->count + skipped) % IMAGES_REMEMBERED];
}

void image_filter_advance(struct image_filter *filter, double now_s)
{
    for (size_t i = 0; i < IMAGES_REMEMBERED; i++)
        if (oldest_but(filter, i)->due_s <= now_s)
            release(filter, oldest_but(filter, i));
}

void image_filter_flush(struct image_filter *filter)
{
    for (size_t i = 0; i < IMAGES_REMEMBERED; i++)
        release(filter, oldest_but(filter, i));
}
