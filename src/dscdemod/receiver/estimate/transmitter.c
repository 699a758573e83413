/*
 * A transmitter that keeps its phase can be measured far more finely than it needs to be for
 * reading. Its phase adds up the shift over many bits; and where the tone changes a hundredth of a
 * bit late, the phase is left a hundredth of the shift's turn ahead. For any other transmitter the
 * figures are those that the tones' magnitudes and the runs of equal bits give.
 */
#include "dscdemod/receiver/estimate/transmitter.h"

#include "dscdemod/receiver/estimate/frequency.h"

/* The coherence above which the phase is taken to be continuous. Random phases give 0.3 or less,
 * and the weakest call that can be read gives 0.7. */
#define CONTINUOUS 0.55

/* From 0 to 1: how well the known bits add up, two characters at a time, with these tones. */
static double coherence_with(const struct observation *observation, struct tone_frequencies tones)
{
    enum { WINDOW = 2 * DSC_CHARACTER_BITS };
    double reached = 0;
    double possible = TINY;
    for (size_t first = 0; first + WINDOW <= observed_bits(observation); first += WINDOW) {
        double complex sum[2] = { 0, 0 };
        double size[2] = { 0, 0 };
        double radians = 0;
        for (size_t i = first; i < first + WINDOW && observation->guessed_bits[i] != UNKNOWN_BIT;
             i++) {
            const size_t value = (size_t)observation->guessed_bits[i];
            sum[value] += observation->bits[i].tone[value] * phasor(-radians);
            size[value] += magnitude_of(observation->bits[i].tone[value]);
            radians += tones.radians[value];
        }
        for (size_t value = 0; value < 2; value++) {
            reached += creal(sum[value] * conj(sum[value]));
            possible += size[value] * size[value];
        }
    }
    return reached / possible;
}

/* The fine search reaches only a little way from where it starts: from near the nominal tones, or,
 * for a transmitter that is far from those, from what the runs give. */
static struct tone_frequencies measure_tones(const struct observation *observation)
{
    const struct tone_frequencies by_runs = frequency_within_runs(observation);
    const struct tone_frequencies starts[] = { frequency_within_characters(observation), by_runs };
    struct tone_frequencies best = by_runs;
    double highest = CONTINUOUS;
    for (size_t i = 0; i < DSC_COUNT(starts); i++) {
        const struct tone_frequencies tones = frequency_across_characters(observation, starts[i]);
        const double coherence = coherence_with(observation, tones);
        if (coherence > highest) {
            highest = coherence;
            best = tones;
        }
    }
    return best;
}

/* For each change of tone, a phasor whose angle grows with its lateness; 0 where there is none. */
static void measure_changes(const struct observation *observation, struct tone_frequencies tones,
                            float complex *changes)
{
    const float complex back = (float complex)phasor(-(tones.radians[0] + tones.radians[1]) / 2);
    const int8_t *known = observation->guessed_bits;
    changes[0] = 0;
    for (size_t i = 1; i < observed_bits(observation); i++) {
        changes[i] = 0;
        if (known[i] == UNKNOWN_BIT || known[i - 1] != 1 - known[i])
            continue;
        const float complex turn = observation->bits[i].tone[known[i]] *
                                   conjf(observation->bits[i - 1].tone[known[i - 1]]) * back;
        changes[i] = known[i] == 1 ? turn : conjf(turn);
    }
}

/* How much longer the bits are than the track has them, as a share. A line is fitted to the angles
 * of the changes, by Newton's method. */
static double clock_error(const struct observation *observation, struct tone_frequencies tones)
{
    float complex changes[READ_BITS];
    measure_changes(observation, tones, changes);
    const size_t count = observed_bits(observation);
    double size = TINY;
    double middle = 0;
    for (size_t i = 0; i < count; i++) {
        size += magnitude_of(changes[i]);
        middle += magnitude_of(changes[i]) * (double)i;
    }
    middle /= size;

    double slope = 0;
    double complex sum = 0;
    for (int round = 0; round < 4; round++) {
        double complex moment = 0;
        double inertia = TINY;
        sum = TINY;
        for (size_t i = 0; i < count; i++) {
            if (changes[i] == 0)
                continue;
            const double arm = (double)i - middle;
            const double complex change = changes[i] * phasor(-slope * arm);
            sum += change;
            moment += change * arm;
            inertia += magnitude_of(changes[i]) * arm * arm;
        }
        slope += cimag(moment * phasor(-carg(sum))) / inertia;
    }
    return cabs(sum) > CONTINUOUS * size ? slope / (tones.radians[0] - tones.radians[1]) : 0;
}

/* From -1 for a clear 0 to 1 for a clear 1, whatever the level, unless the signal is gone. */
static float contrast_of(const struct bit *bit, const struct levels *levels)
{
    const float zero = sqrtf(power_of(bit->tone[0]) / levels->signal[0]);
    const float one = sqrtf(power_of(bit->tone[1]) / levels->signal[1]);
    return (one - zero) / fmaxf(one + zero, 0.7F);
}

/* The mean contrast of the call's own bits where they alternate, as dots do. */
static float contrast_of_dots(const struct observation *observation)
{
    float sum = 0;
    float count = TINY;
    for (size_t i = 1; i + 1 < observed_bits(observation); i++) {
        const int pattern = guessed_pattern(observation, i);
        if (pattern == 2 || pattern == 5) {
            const float contrast = contrast_of(&observation->bits[i], &observation->levels);
            sum += pattern == 2 ? contrast : -contrast;
            count++;
        }
    }
    return sum / count;
}

/* Going back from the phasing, each bit counts for the dots if it has half of a dot's contrast. */
static void count_heard_dots(const struct observation *observation, struct channel *channel,
                             const struct history *history, struct transmitter *transmitter)
{
    /* The call is cut with them, or the dots' own lines would be taken for carriers. */
    struct bit bits[DOTS_COUNTED];
    channel_cut(channel, history, &observation->track, -DOTS_COUNTED,
                DOTS_COUNTED + smaller(observed_bits(observation), DOTS_COUNTED));
    channel_bits(channel, &observation->track, -DOTS_COUNTED, DOTS_COUNTED, bits);

    const float half = fmaxf(0.05F, contrast_of_dots(observation) / 2);
    float best = 0;
    for (size_t last = 0; last < 2; last++) {
        float score = 0;
        for (size_t count = 1; count <= DOTS_COUNTED; count++) {
            const float contrast = contrast_of(&bits[DOTS_COUNTED - count], &observation->levels);
            score += ((last + count) % 2 == 0 ? contrast : -contrast) - half;
            if (score > best) {
                best = score;
                transmitter->dots = count;
                transmitter->last_dot = last == 1;
            }
        }
    }
}

struct transmitter transmitter_measure(const struct observation *observation,
                                       struct channel *channel, const struct history *history)
{
    const struct tone_frequencies tones = measure_tones(observation);
    const double bit_length = observation->track.bit_length * (1 + clock_error(observation, tones));
    struct transmitter transmitter = {
        .track = observation->track,
        .tones = tones,
        .baud = BASEBAND_HZ / bit_length,
        .shift_hz = (tones.radians[0] - tones.radians[1]) / TURN * BASEBAND_HZ / bit_length,
    };
    count_heard_dots(observation, channel, history, &transmitter);
    return transmitter;
}
