/*
 * The coherent demodulator's audio is the first pair of sidebands: two thirds of the power at an
 * index of 2, a third at 2.8, and no better than the carrier that was recovered. Here each
 * character is correlated with the whole radio signal of every code word, at every phase of the
 * subcarrier.
 *
 * The subcarrier's phase is carried from one character to the next. A steady carrier's is taken
 * from the characters to either side, as a Tikhonov prior. A restless one's is left free in each
 * character, which asks only that it keep still for 8 ms.
 */
#include "dscdemod/receiver/detect/sideband_detector.h"

#include "dscdemod/receiver/detect/sidebands.h"

#include <stdlib.h>

/* Audio with an Eb/N0 of 15 dB and no gaps has been read already. */
#define STRONG_RATIO 32.0F

/* Below this, the carrier's frequency is in doubt within a character too. */
#define STEADY 0.8F

/* Such a carrier is also tried this far to either side, each half as likely as the middle. */
#define STRAY_HZ 50.0
#define STRAY_LOG_ODDS (-0.7F)

/* In square radians: how far the steadiest carrier is taken to stray from its neighbours' phase. */
#define LEAST_WANDER 0.04F

struct sideband_detector {
    struct sidebands sidebands;
    /* Each word's likelihood at each phase, over that of the character's likeliest. */
    by_phase by_word[READ_CHARACTERS][DSC_SYMBOL_COUNT];
    float log_top[READ_CHARACTERS];
    struct by_state states[READ_CHARACTERS];
    /* For each word: by how many phases the subcarrier has turned when each bit begins. */
    uint8_t turned[DSC_SYMBOL_COUNT][DSC_CHARACTER_BITS];
};

/* A bit's correlations twice round, so that any rotation of them is a plain slice. */
struct bit_table {
    float real[2 * PHASES];
    float imaginary[2 * PHASES];
};

struct sideband_detector *sideband_detector_create(void)
{
    struct sideband_detector *detector = calloc(1, sizeof *detector);
    if (detector)
        sidebands_init(&detector->sidebands);
    return detector;
}

void sideband_detector_destroy(struct sideband_detector *detector)
{
    free(detector);
}

static size_t value_of(const struct code_words *words, size_t symbol, size_t bit)
{
    return words->pattern[symbol][bit] >> 1 & 1;
}

static void plan_turns(struct sideband_detector *detector, const struct code_words *words)
{
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        double radians = 0;
        for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
            detector->turned[symbol][bit] =
                (uint8_t)((unsigned long)lround(radians * PHASES / TURN) % PHASES);
            radians += detector->sidebands.tones.radians[value_of(words, symbol, bit)];
        }
    }
}

static void tabulate_bits(const struct sidebands *sidebands, size_t place, double stray_hz,
                          struct bit_table tables[DSC_CHARACTER_BITS][2])
{
    const float complex step =
        (float complex)phasor(-TURN * stray_hz * FM_BIT_SAMPLES / RECEIVER_FM_RATE_HZ);
    float complex turn = 1;
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++, turn *= step)
        for (size_t value = 0; value < 2; value++) {
            struct by_sideband heard = sidebands->bits[place * DSC_CHARACTER_BITS + bit][value];
            for (size_t k = 0; k < SIDEBANDS; k++)
                heard.at[k] *= turn;
            struct correlations sum = { 0 };
            sidebands_combine(sidebands, &heard, value, &sum);
            for (size_t round = 0; round < 2 * PHASES; round += PHASES) {
                memcpy(tables[bit][value].real + round, sum.real, sizeof sum.real);
                memcpy(tables[bit][value].imaginary + round, sum.imaginary, sizeof sum.imaginary);
            }
        }
}

/* Raises each word's score at each phase to gain |c + prior| + log_odds, where c is its
 * correlation. */
VECTORISED static void correlate_whole_words(const struct sideband_detector *detector,
                                             const struct code_words *words,
                                             struct bit_table tables[DSC_CHARACTER_BITS][2],
                                             float gain, float complex prior, float log_odds,
                                             by_phase *restrict scores)
{
    enum { VECTORS = PHASES / LANES };
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        lanes real[VECTORS] = { 0 };
        lanes imaginary[VECTORS] = { 0 };
        for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
            const struct bit_table *table = &tables[bit][value_of(words, symbol, bit)];
            const size_t turned = detector->turned[symbol][bit];
            for (size_t i = 0; i < VECTORS; i++) {
                real[i] += *(const lanes *)&table->real[turned + i * LANES];
                imaginary[i] += *(const lanes *)&table->imaginary[turned + i * LANES];
            }
        }
        by_phase powers;
        for (size_t i = 0; i < VECTORS; i++) {
            real[i] += crealf(prior);
            imaginary[i] += cimagf(prior);
            ((lanes *)powers)[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
        }
        for (size_t phase = 0; phase < PHASES; phase++)
            scores[symbol][phase] =
                fmaxf(scores[symbol][phase], gain * sqrtf(powers[phase]) + log_odds);
    }
}

/* The form for large x, bent to be 0 at 0. */
static float log_bessel_i0(float x)
{
    return x - logf(1 + (float)TURN * x) / 2;
}

/* Over all phases of the carrier the likelihood is I0 of the score, which goes as the exponential
 * but for a slow factor that is taken at the top. Turns the scores into likelihoods over the
 * highest, and gives the logarithm of that. */
VECTORISED static float exponentiate(float *values, size_t count)
{
    float top = 0;
    for (size_t i = 0; i < count; i++)
        top = fmaxf(top, values[i]);
    for (size_t i = 0; i < count; i++)
        values[i] = fast_exp(values[i] - top);
    return log_bessel_i0(top);
}

VECTORISED static void sum_words_by_weight(const struct code_words *words, by_phase *likelihoods,
                                           float log_top, dsc_symbol guess,
                                           struct by_state *restrict total)
{
    const float others = guess == DSC_LOST ? 1 : fast_exp(-GUESS_LOG_ODDS);
    const float missing = 0.1F * fast_exp(-log_top) + 1e-9F;
    for (size_t weight = 0; weight < WEIGHTS; weight++)
        for (size_t phase = 0; phase < PHASES; phase++)
            total->at[weight][phase] = missing * others;
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        const float prior = (int)symbol == guess ? 1 : others;
        for (size_t phase = 0; phase < PHASES; phase++)
            total->at[weight_of(words, symbol)][phase] += prior * likelihoods[symbol][phase];
    }
}

VECTORISED static void weigh_whole_words(const struct code_words *words, by_phase *likelihoods,
                                         float log_top, const struct by_state *outside,
                                         float *restrict log_likelihood)
{
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        float sum = TINY;
        for (size_t phase = 0; phase < PHASES; phase++)
            sum += outside->at[weight_of(words, symbol)][phase] * likelihoods[symbol][phase];
        log_likelihood[symbol] = log_top + fast_log(sum);
    }
}

/* What the neighbours say of the carrier's phase, as a correlation to add to the character's own.
 * The variance of their noise and that of the carrier's wander add up. */
static float complex carrier_prior(const struct sidebands *sidebands, size_t place, float gain)
{
    const float complex carrier = sidebands->carrier[place];
    const float wander = LEAST_WANDER + 1 - sidebands->steadiness;
    return carrier / (1 + wander * gain * magnitude_of(carrier));
}

static void weigh_character(struct sideband_detector *detector, const struct code_words *words,
                            const struct observation *observation, size_t place, float noise)
{
    const float amplitude = detector->sidebands.amplitude[place];
    struct bit_table tables[DSC_CHARACTER_BITS][2];
    by_phase *likelihoods = detector->by_word[place];
    memset(likelihoods, 0, sizeof detector->by_word[place]);
    const float gain = 2 * amplitude / noise;
    const bool steady = detector->sidebands.steadiness >= STEADY;
    const float complex prior = steady ? carrier_prior(&detector->sidebands, place, gain) : 0;
    const int reach = steady ? 0 : 1;
    for (int stray = -reach; stray <= reach; stray++) {
        tabulate_bits(&detector->sidebands, place, stray * STRAY_HZ, tables);
        correlate_whole_words(detector, words, tables, gain, prior, stray == 0 ? 0 : STRAY_LOG_ODDS,
                              likelihoods);
    }
    detector->log_top[place] = exponentiate((float *)likelihoods, DSC_SYMBOL_COUNT * PHASES) -
                               log_bessel_i0(gain * magnitude_of(prior)) -
                               observation->present[place] * DSC_CHARACTER_BITS * FM_BIT_SAMPLES *
                                   amplitude * amplitude / noise;
    sum_words_by_weight(words, likelihoods, detector->log_top[place], observation->guess.at[place],
                        &detector->states[place]);
}

static bool needs_no_help(const struct observation *observation)
{
    const dsc_symbol *guess = observation->guess.at;
    for (size_t place = DSC_CALL_START; place + 1 < observation->characters; place++)
        if (guess[place] == DSC_LOST && guess[place + 1] != DSC_LOST)
            return false;
    return mean_signal(&observation->levels) > STRONG_RATIO * observation->levels.noise;
}

double detect_by_sidebands(struct sideband_detector *detector, const struct fm_signal *signal,
                           const struct code_words *words, const struct observation *observation,
                           struct tone_frequencies tones, struct likelihoods *likelihoods)
{
    /* After a slip the characters no longer lie along the track. */
    if (observation->alignment.places > 0 || needs_no_help(observation))
        return 0;

    /* The audio has half the IF's noise, and a bit's correlation 4 / FM_BIT_SAMPLES of the audio's.
     */
    const float noise = observation->levels.noise * FM_BIT_SAMPLES / 2;
    struct sidebands *sidebands = &detector->sidebands;
    sidebands_measure(sidebands, signal, observation, tones, noise);
    plan_turns(detector, words);

    for (size_t place = 0; place < observation->characters; place++)
        weigh_character(detector, words, observation, place, noise);
    phase_trellis_run(words, sidebands->tones, detector->states, observation->characters);
    for (size_t place = 0; place < observation->characters; place++) {
        float *log_likelihood = likelihoods->at[place];
        weigh_whole_words(words, detector->by_word[place], detector->log_top[place],
                          &detector->states[place], log_likelihood);
    }
    return (sidebands->index[0] + sidebands->index[1]) / 2;
}
