/*
 * exp(j b sin a) is the sum over k of J_k(b) exp(j k a). So once a bit has been correlated with
 * each sideband k, its correlation with the whole signal, at any index b and any phase a of the
 * subcarrier, is a sum of nine terms.
 */
#include "dscdemod/receiver/detect/sidebands.h"

enum { FM_CHARACTER_SAMPLES = DSC_CHARACTER_BITS * FM_BIT_SAMPLES };

/* The index is sought in coarse steps, and then for each tone by itself. */
#define INDEX_STEP 0.5
#define INDEX_LOWEST 0.5
#define INDEX_HIGHEST 4.5

/* The weight that is left after one character: a swell can fade a signal within three or four. */
#define AMPLITUDE_MEMORY 0.65F

/* The same for the carrier's phase, which wanders as well as fading. */
#define CARRIER_MEMORY 0.5F

/* What the whole call counts for, in characters. It tells only where none near has been guessed. */
#define WHOLE_CALL_WEIGHT 0.05F

static int order_of(size_t sideband)
{
    return (int)sideband - HIGHEST_SIDEBAND;
}

void sidebands_init(struct sidebands *sidebands)
{
    for (size_t k = 0; k < SIDEBANDS; k++)
        for (size_t phase = 0; phase < PHASES; phase++) {
            const double complex turn = phasor(-order_of(k) * TURN * (double)phase / PHASES);
            sidebands->turns[k].real[phase] = (float)creal(turn);
            sidebands->turns[k].imaginary[phase] = (float)cimag(turn);
        }
}

/* What takes `radians` of the subcarrier's phase out of each sideband. */
static struct by_sideband undoing(double radians)
{
    const float complex step = cosf((float)radians) - sinf((float)radians) * I;
    struct by_sideband turns;
    turns.at[HIGHEST_SIDEBAND] = 1;
    for (size_t k = 1; k <= HIGHEST_SIDEBAND; k++) {
        turns.at[HIGHEST_SIDEBAND + k] = turns.at[HIGHEST_SIDEBAND + k - 1] * step;
        turns.at[HIGHEST_SIDEBAND - k] = conjf(turns.at[HIGHEST_SIDEBAND + k]);
    }
    return turns;
}

/* A lane for each upper sideband of each tone. The lower ones differ only in the sine's sign. */
struct references {
    lanes cosine[FM_BIT_SAMPLES];
    lanes sine[FM_BIT_SAMPLES];
};

_Static_assert(2 * HIGHEST_SIDEBAND == LANES, "the references must fill a vector");

VECTORISED static void correlate_bit(const struct references *references,
                                     const float complex *samples, struct by_sideband *restrict bit)
{
    lanes real_cosine = { 0 };
    lanes real_sine = { 0 };
    lanes imaginary_cosine = { 0 };
    lanes imaginary_sine = { 0 };
    float complex carrier = 0;
    for (size_t i = 0; i < FM_BIT_SAMPLES; i++) {
        real_cosine += crealf(samples[i]) * references->cosine[i];
        real_sine += crealf(samples[i]) * references->sine[i];
        imaginary_cosine += cimagf(samples[i]) * references->cosine[i];
        imaginary_sine += cimagf(samples[i]) * references->sine[i];
        carrier += samples[i];
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        float complex *middle = &bit[lane / HIGHEST_SIDEBAND].at[HIGHEST_SIDEBAND];
        const size_t order = lane % HIGHEST_SIDEBAND + 1;
        const float complex even = real_cosine[lane] + imaginary_cosine[lane] * I;
        const float complex odd = imaginary_sine[lane] - real_sine[lane] * I;
        *middle = carrier;
        *(middle + order) = even + odd;
        *(middle - order) = even - odd;
    }
}

static void correlate_bits(struct sidebands *sidebands, const struct fm_signal *signal,
                           const struct observation *observation)
{
    const double scale = (double)RECEIVER_FM_RATE_HZ / BASEBAND_HZ;
    const double length = scale * observation->track.bit_length;
    const double radians[2] = { sidebands->tones.radians[0] / length,
                                sidebands->tones.radians[1] / length };
    struct references references;
    for (size_t i = 0; i < FM_BIT_SAMPLES; i++)
        for (size_t lane = 0; lane < LANES; lane++) {
            const size_t order = lane % HIGHEST_SIDEBAND + 1;
            const double complex turn =
                phasor((double)(order * i) * radians[lane / HIGHEST_SIDEBAND]);
            references.cosine[i][lane] = (float)creal(turn);
            references.sine[i][lane] = (float)cimag(turn);
        }

    for (size_t bit = 0; bit < observed_bits(observation); bit++) {
        const double start =
            signal->origin + scale * observation->track.start + (double)bit * length;
        const double first = ceil(start);
        float complex samples[FM_BIT_SAMPLES];
        history_read(signal->samples, (int64_t)first, FM_BIT_SAMPLES, samples);
        correlate_bit(&references, samples, sidebands->bits[bit]);
        for (size_t value = 0; value < 2; value++) {
            const struct by_sideband turns = undoing(radians[value] * (first - start));
            for (size_t k = 0; k < SIDEBANDS; k++)
                sidebands->bits[bit][value].at[k] *= turns.at[k];
        }
    }
}

static void sum_guessed(struct sidebands *sidebands, const struct observation *observation)
{
    memset(sidebands->guessed, 0, observation->characters * sizeof sidebands->guessed[0]);
    double radians = 0;
    for (size_t bit = 0; bit < observed_bits(observation); bit++) {
        if (observation->guessed_bits[bit] == UNKNOWN_BIT)
            continue;
        const size_t value = observation->guessed_bits[bit] == 1;
        radians = bit % DSC_CHARACTER_BITS == 0 ? 0 : radians;
        const struct by_sideband turns = undoing(radians);
        for (size_t k = 0; k < SIDEBANDS; k++)
            sidebands->guessed[bit / DSC_CHARACTER_BITS][value].at[k] +=
                sidebands->bits[bit][value].at[k] * turns.at[k];
        radians += sidebands->tones.radians[value];
    }
}

VECTORISED static void add_sidebands(const struct correlations *turns, const float *bessel,
                                     const struct by_sideband *heard,
                                     struct correlations *restrict sum)
{
    for (size_t phase = 0; phase < PHASES; phase += LANES) {
        lanes real = *(lanes *)&sum->real[phase];
        lanes imaginary = *(lanes *)&sum->imaginary[phase];
        for (size_t k = 0; k < SIDEBANDS; k++) {
            const float complex term = bessel[k] * heard->at[k];
            const lanes a = *(const lanes *)&turns[k].real[phase];
            const lanes b = *(const lanes *)&turns[k].imaginary[phase];
            real += a * crealf(term) - b * cimagf(term);
            imaginary += a * cimagf(term) + b * crealf(term);
        }
        *(lanes *)&sum->real[phase] = real;
        *(lanes *)&sum->imaginary[phase] = imaginary;
    }
}

void sidebands_combine(const struct sidebands *sidebands, const struct by_sideband *heard,
                       size_t value, struct correlations *sum)
{
    add_sidebands(sidebands->turns, sidebands->bessel[value], heard, sum);
}

/* A guessed character's correlation, at the subcarrier's phase that suits it best. */
static float complex guessed_correlation(const struct sidebands *sidebands, size_t place)
{
    struct correlations sum = { 0 };
    for (size_t value = 0; value < 2; value++)
        sidebands_combine(sidebands, &sidebands->guessed[place][value], value, &sum);
    float complex best = 0;
    float highest = 0;
    for (size_t phase = 0; phase < PHASES; phase++) {
        const float complex correlation = sum.real[phase] + sum.imaginary[phase] * I;
        if (power_of(correlation) > highest) {
            highest = power_of(correlation);
            best = correlation;
        }
    }
    return best;
}

/* Takes these for the indexes, and says how much of the guessed characters' power they explain. */
static double try_indexes(struct sidebands *sidebands, const struct observation *observation,
                          double of_zero, double of_one)
{
    sidebands->index[0] = of_zero;
    sidebands->index[1] = of_one;
    for (size_t value = 0; value < 2; value++)
        for (size_t k = 0; k < SIDEBANDS; k++)
            sidebands->bessel[value][k] = (float)jn(order_of(k), sidebands->index[value]);
    double power = 0;
    for (size_t place = 0; place < observation->characters; place++)
        if (observation->guess.at[place] != DSC_LOST)
            power += power_of(guessed_correlation(sidebands, place));
    return power;
}

static void fit_indexes(struct sidebands *sidebands, const struct observation *observation)
{
    double index[2] = { INDEX_LOWEST, INDEX_LOWEST };
    double best = 0;
    for (int i = 0; INDEX_LOWEST + i * INDEX_STEP <= INDEX_HIGHEST; i++) {
        const double both = INDEX_LOWEST + i * INDEX_STEP;
        const double power = try_indexes(sidebands, observation, both, both);
        if (power > best) {
            best = power;
            index[0] = index[1] = both;
        }
    }
    for (size_t round = 0; round < 4; round++) {
        const double step = round < 2 ? INDEX_STEP : INDEX_STEP / 2;
        const double zero = round % 2 == 0 ? step : 0;
        const double one = step - zero;
        const double below = try_indexes(sidebands, observation, index[0] - zero, index[1] - one);
        const double above = try_indexes(sidebands, observation, index[0] + zero, index[1] + one);
        index[round % 2] += step * peak_offset(below, best, above);
        best = try_indexes(sidebands, observation, index[0], index[1]);
    }
}

/* Adds to each of `sums` the other values, the more of the nearer. */
static void add_neighbours(const float *values, size_t count, float *sums)
{
    float earlier = 0;
    float later = 0;
    for (size_t i = 0; i < count; i++) {
        sums[i] += earlier;
        sums[count - 1 - i] += later;
        earlier = AMPLITUDE_MEMORY * earlier + values[i];
        later = AMPLITUDE_MEMORY * later + values[count - 1 - i];
    }
}

/* A character's own is left out, or it would vouch for whatever had been guessed of it. */
static void fit_amplitudes(struct sidebands *sidebands, const struct observation *observation,
                           float noise)
{
    const size_t count = observation->characters;
    float known[READ_CHARACTERS] = { 0 };
    float amplitudes[READ_CHARACTERS] = { 0 };
    float total = 0;
    float all_known = TINY;
    for (size_t place = 0; place < count; place++) {
        known[place] = observation->guess.at[place] == DSC_LOST ? 0.0F : 1.0F;
        /* Choosing the best phase finds half as much noise again. */
        const float energy =
            power_of(guessed_correlation(sidebands, place)) / FM_CHARACTER_SAMPLES - 1.5F * noise;
        amplitudes[place] = sqrtf(fmaxf(0, energy) / FM_CHARACTER_SAMPLES);
        total += amplitudes[place];
        all_known += known[place];
    }
    float sums[READ_CHARACTERS] = { 0 };
    float weights[READ_CHARACTERS] = { 0 };
    add_neighbours(amplitudes, count, sums);
    add_neighbours(known, count, weights);
    for (size_t place = 0; place < count; place++)
        sidebands->amplitude[place] = (sums[place] + WHOLE_CALL_WEIGHT * total / all_known) /
                                      (weights[place] + WHOLE_CALL_WEIGHT);
}

/* Here too a character's own is left out. One that was not guessed has no correlation. */
static void fit_carrier(struct sidebands *sidebands, size_t count)
{
    float alike = 0;
    float most = TINY;
    float complex own[READ_CHARACTERS];
    float complex before = 0;
    for (size_t place = 0; place < count; place++) {
        const float complex now = own[place] = guessed_correlation(sidebands, place);
        alike += crealf(now * conjf(before));
        most += magnitude_of(now) * magnitude_of(before);
        before = now;
    }
    sidebands->steadiness = alike / most;

    float complex earlier = 0;
    float complex later = 0;
    memset(sidebands->carrier, 0, sizeof sidebands->carrier);
    for (size_t i = 0; i < count; i++) {
        sidebands->carrier[i] += earlier;
        sidebands->carrier[count - 1 - i] += later;
        earlier = CARRIER_MEMORY * earlier + own[i];
        later = CARRIER_MEMORY * later + own[count - 1 - i];
    }
}

void sidebands_measure(struct sidebands *sidebands, const struct fm_signal *signal,
                       const struct observation *observation, struct tone_frequencies tones,
                       float noise)
{
    const struct track *track = &observation->track;
    const double centre = TURN * track->centre_hz * track->bit_length / BASEBAND_HZ;
    for (size_t value = 0; value < 2; value++)
        sidebands->tones.radians[value] =
            centre + (track->inverted ? -tones.radians[value] : tones.radians[value]);
    correlate_bits(sidebands, signal, observation);
    sum_guessed(sidebands, observation);
    fit_indexes(sidebands, observation);
    fit_amplitudes(sidebands, observation, noise);
    fit_carrier(sidebands, observation->characters);
}
