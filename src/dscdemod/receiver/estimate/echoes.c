/*
 * An echo depends on the bits before it, so it tends to spoil both copies of a symbol in the same
 * way, and a detector that takes it for noise is wrong with confidence. Here the call is modulated
 * again, the path's impulse response is fitted to it by least squares, and all that comes more than
 * a bit late is subtracted. This is decision feedback, so a guess never vouches for its own bits.
 *
 * One wrong symbol would turn the phase of all that follows it, so the replica takes its phase
 * afresh in each character.
 */
#include "dscdemod/receiver/estimate/echoes.h"

/* The signal fills less than half of the channel's band, so the fit uses every second sample. */
enum { STRIDE = 2 };

/* The response is fitted from two taps early, to 120 ms on MF/HF and to 65 ms on VHF. */
enum { LEAD_TAPS = 2, HF_TAPS = 50, VHF_TAPS = ECHO_TAPS_MAX };

enum { FITS = 3 };

/* Diagonal loading, for the frequencies at which the call has no power. */
#define LOADING 0.02

/* Echoes are cancelled if that leaves less than this share of the noise, beyond what so many taps
 * would explain by chance. */
#define WORTHWHILE_SHARE 0.85

/* A character that matches the replica less well than this is scaled down in it. */
#define FULL_MATCH 0.6F

struct fit {
    struct echoes *echoes;
    const struct channel *channel;
    const struct track *track;
    size_t characters;
    size_t taps;
    size_t direct_taps; /* those up to a bit late */
    size_t first;       /* the samples that the fit covers */
    size_t end;
};

static size_t character_start(const struct fit *fit, size_t place)
{
    const double sample =
        channel_place(fit->channel, fit->track, (double)(place * DSC_CHARACTER_BITS));
    return (size_t)fmax(0, fmin(ceil(sample - 0.5), (double)fit->channel->count));
}

static size_t bit_at(const struct fit *fit, size_t place, size_t sample, double *part)
{
    const size_t first = place * DSC_CHARACTER_BITS;
    const double bits =
        ((double)sample + 0.5 - channel_place(fit->channel, fit->track, (double)first)) *
        (double)fit->channel->step / fit->track->bit_length;
    const size_t whole = (size_t)fmax(0, fmin(bits, DSC_CHARACTER_BITS - 1));
    *part = bits - (double)whole;
    return first + whole;
}

/* Phase-continuous FSK from a phase of 0. Returns its correlation with each tone of the signal. */
static struct bit modulate(const struct fit *fit, struct tone_frequencies tones,
                           const struct dsc_frame *frame, size_t place)
{
    const double bits_a_sample = (double)fit->channel->step / fit->track->bit_length;
    struct bit match = { { 0, 0 } };
    double phase = 0;
    size_t bit = SIZE_MAX;
    bool value = false;
    float complex turn = 1;
    float complex advance = 1;
    for (size_t i = character_start(fit, place), end = character_start(fit, place + 1); i < end;
         i++) {
        double part = 0;
        const size_t now = bit_at(fit, place, i, &part);
        if (now != bit) {
            phase += bit == SIZE_MAX ? 0 : tones.radians[value];
            bit = now;
            value = dsc_frame_bit(frame, 0, bit);
            turn = (float complex)phasor(phase + part * tones.radians[value]);
            advance = (float complex)phasor(bits_a_sample * tones.radians[value]);
        }
        fit->echoes->replica[i] = turn;
        match.tone[value] += fit->echoes->heard[i] * conjf(turn);
        turn *= advance;
    }
    return match;
}

static void scale_character(const struct fit *fit, size_t place, float complex factor)
{
    for (size_t i = character_start(fit, place), end = character_start(fit, place + 1); i < end;
         i++)
        fit->echoes->replica[i] *= factor;
}

static void make_replica(const struct fit *fit, struct tone_frequencies tones,
                         const struct dsc_frame *frame)
{
    struct bit matches[READ_CHARACTERS];
    float complex between = TINY; /* the phase that the path puts between the tones */
    float usual = TINY;
    memset(fit->echoes->replica, 0, fit->channel->count * sizeof fit->echoes->replica[0]);
    for (size_t place = 0; place < fit->characters; place++) {
        matches[place] = modulate(fit, tones, frame, place);
        between += matches[place].tone[0] * conjf(matches[place].tone[1]);
        usual += magnitude_of(matches[place].tone[0]) + magnitude_of(matches[place].tone[1]);
    }
    between /= magnitude_of(between) + TINY;
    usual /= (float)fit->characters;
    for (size_t place = 0; place < fit->characters; place++) {
        const float complex match = matches[place].tone[0] + between * matches[place].tone[1];
        scale_character(fit, place, match / fmaxf(magnitude_of(match), FULL_MATCH * usual));
    }
}

/* Of the replica with `signal`, so many samples later. */
VECTORISED static float complex correlate_at_lag(const struct fit *fit, const float complex *signal,
                                                 ptrdiff_t lag)
{
    const float complex *replica = fit->echoes->replica + fit->first;
    const float complex *later = signal + fit->first + lag;
    const size_t count = fit->end - fit->first - (lag > 0 ? (size_t)lag : 0);
    float real = 0;
    float imaginary = 0;
    for (size_t i = 0; i < count; i++) {
        real += crealf(later[i]) * crealf(replica[i]) + cimagf(later[i]) * cimagf(replica[i]);
        imaginary += cimagf(later[i]) * crealf(replica[i]) - crealf(later[i]) * cimagf(replica[i]);
    }
    return real + imaginary * I;
}

/* Solves the normal equations by Levinson's recursion. Returns the energy that the direct taps
 * explain, and sets `explained` to what all of them do. */
static double fit_taps(const struct fit *fit, double *explained)
{
    double complex own[ECHO_TAPS_MAX];
    double complex forward[ECHO_TAPS_MAX] = { 1 };
    double complex taps[ECHO_TAPS_MAX] = { 0 };
    for (size_t tap = 0; tap < fit->taps; tap++)
        own[tap] = correlate_at_lag(fit, fit->echoes->replica, (ptrdiff_t)tap * STRIDE);

    double error = creal(own[0]) * (1 + LOADING) + TINY;
    double direct = 0;
    *explained = 0;
    for (size_t order = 0; order < fit->taps; order++) {
        double complex miss = 0;
        double complex rest =
            correlate_at_lag(fit, fit->echoes->heard, ((ptrdiff_t)order - LEAD_TAPS) * STRIDE);
        for (size_t i = 0; i < order; i++) {
            miss += forward[i] * own[order - i];
            rest -= taps[i] * own[order - i];
        }
        const double complex reflection = -miss / error;
        for (size_t low = 0, high = order; order > 0 && low <= high; low++, high--) {
            const double complex early = forward[low];
            const double complex late = forward[high];
            forward[low] = early + reflection * conj(late);
            forward[high] = late + reflection * conj(early);
        }
        error = error * fmax(1e-6, 1 - creal(reflection * conj(reflection))) + TINY;
        for (size_t i = 0; i <= order; i++)
            taps[i] += rest / error * conj(forward[order - i]);
        *explained += creal(rest * conj(rest)) / error;
        if (order < fit->direct_taps)
            direct = *explained;
    }
    for (size_t tap = 0; tap < fit->taps; tap++)
        fit->echoes->taps[tap] = (float complex)taps[tap];
    return direct;
}

/* Adds `sign` times the replica, through taps `from` to `to`, to samples `first` to `end`. */
VECTORISED static void add_path(const struct fit *fit, size_t from, size_t to, float sign,
                                size_t first, size_t end, float complex *restrict out)
{
    const float complex *replica = fit->echoes->replica + LEAD_TAPS * STRIDE;
    for (size_t tap = from; tap < to; tap++) {
        const float complex gain = sign * fit->echoes->taps[tap];
        const size_t lag = tap * STRIDE;
        for (size_t i = larger(first, lag); i < end; i++)
            out[i - first] += gain * replica[i - lag];
    }
}

/* Turns each character of the replica to the phase that the cleaned signal shows. */
static void rephase(const struct fit *fit, const float complex *cleaned)
{
    enum { LONGEST = 12 * DSC_CHARACTER_BITS };
    float complex turns[READ_CHARACTERS];
    for (size_t place = 0; place < fit->characters; place++) {
        const size_t first = character_start(fit, place);
        const size_t end =
            smaller(smaller(character_start(fit, place + 1), first + LONGEST), fit->end);
        float complex direct[LONGEST] = { 0 };
        add_path(fit, 0, fit->direct_taps, 1, first, end, direct);
        float complex match = TINY;
        for (size_t i = first; i < end; i++)
            match += cleaned[i] * conjf(direct[i - first]);
        turns[place] = match / (magnitude_of(match) + TINY);
    }
    for (size_t place = 0; place < fit->characters; place++)
        scale_character(fit, place, turns[place]);
}

/* Most calls have no echoes. So unless they are suspected, this fits only the earliest taps, where
 * any would be strongest. */
static bool has_echoes(struct fit fit)
{
    fit.taps /= fit.echoes->suspected ? 1 : 3;
    double explained = 0;
    const double direct = fit_taps(&fit, &explained);
    double energy = 0;
    for (size_t i = fit.first; i < fit.end; i++)
        energy += power_of(fit.echoes->heard[i]);
    const double by_chance = (double)(fit.taps * STRIDE) / (double)(fit.end - fit.first);
    return energy - explained < WORTHWHILE_SHARE * (1 - by_chance) * (energy - direct);
}

bool echoes_cancel(struct echoes *echoes, struct channel *channel, const struct track *track,
                   struct tone_frequencies tones, const struct dsc_frame *frame, size_t characters)
{
    struct fit fit = {
        .echoes = echoes,
        .channel = channel,
        .track = track,
        .characters = smaller(frame->count, characters),
        .taps = track->band == DSC_BAND_HF ? HF_TAPS : VHF_TAPS,
        .direct_taps = LEAD_TAPS + channel->bit_samples / STRIDE + 1,
    };
    const size_t lead = LEAD_TAPS * STRIDE;
    fit.first = larger(character_start(&fit, 0), lead);
    fit.end = smaller(character_start(&fit, fit.characters) + lead, channel->count - lead);
    if (fit.end < fit.first + 4 * fit.taps * STRIDE)
        return false;
    if (!echoes->cancelled)
        memcpy(echoes->heard, channel->samples, channel->count * sizeof channel->samples[0]);
    make_replica(&fit, tones, frame);
    if (!echoes->cancelled && !has_echoes(fit))
        return false;

    echoes->cancelled = true;
    for (int round = 0; round < FITS; round++) {
        if (round > 0)
            rephase(&fit, channel->samples);
        double explained = 0;
        fit_taps(&fit, &explained);
        memcpy(channel->samples, echoes->heard, channel->count * sizeof channel->samples[0]);
        add_path(&fit, fit.direct_taps, fit.taps, -1, 0, channel->count - lead, channel->samples);
    }
    channel_sum_tones(channel);
    return true;
}
