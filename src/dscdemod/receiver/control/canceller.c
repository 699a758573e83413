/*
 * The call is modulated afresh, and each bit of this replica is correlated with the history. The
 * path's gain for each tone is a moving average of those correlations, which also takes up errors
 * of tuning and timing. A short average follows fading, but also follows the weaker call and would
 * subtract part of it; so the memory is the one that best predicts each bit from bits too far away
 * to share a run of that call's.
 */
#include "dscdemod/receiver/control/canceller.h"

enum {
    REPLICA_BITS = DOTS_COUNTED + READ_BITS,
    BIT_SAMPLES_MAX = 56, /* 48, and a clock that is far out */
    GUARD_BITS = 4,
};

/* The weight that is left after one bit: for flutter, for fading, and for a steady path. */
static const float memories[] = { 0.6F, 0.85F, 0.94F, 0.98F };

/* A replica must predict this share of the power that its bits hold. */
#define PREDICTED_SHARE 0.25F

/* A least-squares fit of the gain is the one over the other. */
struct fit {
    float complex correlation;
    float energy;
};

struct replica_bit {
    bool value;
    int64_t first; /* sample */
    size_t count;
    float complex phase; /* at that sample */
    struct fit fit;
};

struct replica {
    float complex tones[2][BIT_SAMPLES_MAX];
    struct replica_bit bits[REPLICA_BITS];
    size_t count;
};

/* The replica ends at the first lost character, where the phase is lost too. */
static void modulate(const struct transmitter *transmitter, const struct dsc_frame *frame,
                     struct replica *replica)
{
    const struct track *track = &transmitter->track;
    double radians[2]; /* a sample */
    for (size_t value = 0; value < 2; value++) {
        const double offset = transmitter->tones.radians[value] / track->bit_length;
        radians[value] =
            TURN * track->centre_hz / BASEBAND_HZ + (track->inverted ? -offset : offset);
        for (size_t i = 0; i < BIT_SAMPLES_MAX; i++)
            replica->tones[value][i] = (float complex)phasor(radians[value] * (double)i);
    }
    size_t characters = 0;
    while (characters < smaller(frame->count, READ_CHARACTERS) && frame->at[characters] != DSC_LOST)
        characters++;

    const size_t dots = transmitter->dots;
    double phase = 0;
    replica->count = dots + characters * DSC_CHARACTER_BITS;
    for (size_t i = 0; i < replica->count; i++) {
        const bool value = i < dots ? transmitter->last_dot == ((dots - i) % 2 == 1)
                                    : dsc_frame_bit(frame, 0, i - dots);
        const double start = track->start + ((double)i - (double)dots) * track->bit_length;
        const double end = track->start + ((double)(i + 1) - (double)dots) * track->bit_length;
        replica->bits[i] = (struct replica_bit){
            .value = value,
            .first = (int64_t)ceil(start),
            .count = smaller((size_t)(ceil(end) - ceil(start)), BIT_SAMPLES_MAX),
            .phase = (float complex)phasor(phase + radians[value] * (ceil(start) - start)),
        };
        phase = fmod(phase + radians[value] * track->bit_length, TURN);
    }
}

/* One bit of the replica, turned down where the blanker turned the signal down. */
static void synthesise(const struct replica *replica, const struct replica_bit *bit,
                       const struct blanker *blanker, float complex *wave)
{
    float weights[BIT_SAMPLES_MAX];
    blanker_weights(blanker, bit->first, bit->count, weights);
    for (size_t i = 0; i < bit->count; i++)
        wave[i] = replica->tones[bit->value][i] * bit->phase * weights[i];
}

static void correlate_bits(struct replica *replica, const struct history *history,
                           const struct blanker *blanker)
{
    for (struct replica_bit *bit = replica->bits; bit < replica->bits + replica->count; bit++) {
        float complex wave[BIT_SAMPLES_MAX];
        float complex samples[BIT_SAMPLES_MAX];
        synthesise(replica, bit, blanker, wave);
        history_read(history, bit->first, bit->count, samples);
        for (size_t i = 0; i < bit->count; i++) {
            bit->fit.correlation += samples[i] * conjf(wave[i]);
            bit->fit.energy += power_of(wave[i]);
        }
    }
}

static void remember_bit(struct fit running[2], const struct replica_bit *bit, float memory)
{
    running[bit->value].correlation += bit->fit.correlation;
    running[bit->value].energy += bit->fit.energy;
    for (size_t value = 0; value < 2; value++) {
        running[value].correlation *= memory;
        running[value].energy *= memory;
    }
}

/* Each bit's gain, from the bits of its tone that are `guard` or more away on either side. */
static void average_gains(const struct replica *replica, float memory, size_t guard,
                          float complex *gains)
{
    struct fit before[REPLICA_BITS];
    struct fit running[2] = { 0 };
    for (size_t i = 0; i < replica->count; i++) {
        if (i >= guard)
            remember_bit(running, &replica->bits[i - guard], memory);
        before[i] = running[replica->bits[i].value];
    }
    memset(running, 0, sizeof running);
    for (size_t i = replica->count; i-- > 0;) {
        if (i + guard < replica->count)
            remember_bit(running, &replica->bits[i + guard], memory);
        const struct fit after = running[replica->bits[i].value];
        gains[i] =
            (before[i].correlation + after.correlation) / (before[i].energy + after.energy + TINY);
    }
}

/* The share of the bits' power that these gains would take away. */
static float share_removed(const struct replica *replica, const float complex *gains)
{
    float removed = 0;
    float total = TINY;
    for (size_t i = 0; i < replica->count; i++) {
        const struct fit fit = replica->bits[i].fit;
        removed += 2 * crealf(fit.correlation * conjf(gains[i])) - power_of(gains[i]) * fit.energy;
        total += power_of(fit.correlation) / (fit.energy + TINY);
    }
    return removed / total;
}

bool canceller_subtract(struct history *history, const struct blanker *blanker,
                        const struct transmitter *transmitter, const struct dsc_sequence *sequence)
{
    struct dsc_frame frame;
    struct replica replica;
    dsc_frame_build(sequence, &frame);
    modulate(transmitter, &frame, &replica);
    correlate_bits(&replica, history, blanker);

    float complex gains[REPLICA_BITS];
    float memory = 0;
    float best = PREDICTED_SHARE;
    for (size_t i = 0; i < DSC_COUNT(memories); i++) {
        average_gains(&replica, memories[i], GUARD_BITS, gains);
        const float share = share_removed(&replica, gains);
        if (share > best) {
            best = share;
            memory = memories[i];
        }
    }
    if (memory == 0)
        return false;

    average_gains(&replica, memory, 1, gains);
    for (size_t i = 0; i < replica.count; i++) {
        const struct replica_bit *bit = &replica.bits[i];
        float complex wave[BIT_SAMPLES_MAX];
        float complex samples[BIT_SAMPLES_MAX];
        synthesise(&replica, bit, blanker, wave);
        history_read(history, bit->first, bit->count, samples);
        for (size_t k = 0; k < bit->count; k++)
            samples[k] -= gains[i] * wave[k];
        history_write(history, bit->first, bit->count, samples);
    }
    return true;
}
