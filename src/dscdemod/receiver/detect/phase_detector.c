/*
 * A forward-backward pass over the carrier's phase at each character's start. A word turns the
 * phase by an amount that depends only on how many ones it has, and Table 1 has just four such
 * weights; between characters the phase also wanders a little. Each character is then judged at
 * the phases that all the others make likely.
 */
#include "dscdemod/receiver/detect/detectors.h"

#include "dscdemod/receiver/estimate/gains.h"

/* Steps of 11 degrees, about the spread that one character leaves at the threshold. */
enum { PHASES = 32, WEIGHTS = 4 };

static const float weight_ones[WEIGHTS] = { 3, 4, 6, 7 };

/* The tones' gains change only as fast as an error in the clock turns one against the other. */
#define GAIN_MEMORY 0.93F

/* Radians a character: mostly the error of the tuning, sometimes more, rarely a jump. */
#define QUIET_WANDER 0.11
#define LIVELY_WANDER 0.35
#define LIVELY_SHARE 0.08
#define JUMP_SHARE 0.002

/* How much likelier a guessed symbol is than any other, as a logarithm. */
#define GUESS_LOG_ODDS 6.0F

/* A word this far below the best cannot matter. */
#define HOPELESS 22.0F

typedef float by_phase[PHASES];

struct trellis {
    by_phase cosine;
    by_phase sine;
    /* The chance of each change of phase over a word of each weight, forwards and backwards;
     * twice round, so that any rotation of it is a plain slice. */
    float ahead[WEIGHTS][2 * PHASES];
    float behind[WEIGHTS][2 * PHASES];
};

/* A word's log-likelihood at a phase p is real cos p + imaginary sin p - cost. */
struct branches {
    float real[DSC_SYMBOL_COUNT];
    float imaginary[DSC_SYMBOL_COUNT];
    float cost[DSC_SYMBOL_COUNT];
    float peak[DSC_SYMBOL_COUNT]; /* at its best phase */
    float top;
};

static double bell(double radians, double spread)
{
    return exp(-0.5 * radians * radians / (spread * spread)) * TURN / PHASES /
           (spread * sqrt(TURN));
}

static void trellis_init(struct trellis *trellis, struct tone_frequencies tones)
{
    for (size_t i = 0; i < PHASES; i++) {
        const double phase = TURN * (double)i / PHASES;
        trellis->cosine[i] = (float)cos(phase);
        trellis->sine[i] = (float)sin(phase);
        for (size_t weight = 0; weight < WEIGHTS; weight++) {
            const double ones = weight_ones[weight];
            const double turn =
                ones * tones.radians[1] + (DSC_CHARACTER_BITS - ones) * tones.radians[0];
            const double miss = remainder(phase - turn, TURN);
            const float chance =
                (float)((1 - LIVELY_SHARE) * bell(miss, QUIET_WANDER) +
                        LIVELY_SHARE * bell(miss, LIVELY_WANDER) + JUMP_SHARE / PHASES);
            trellis->ahead[weight][i] = trellis->ahead[weight][i + PHASES] = chance;
            trellis->behind[weight][(PHASES - i) % PHASES] = chance;
            trellis->behind[weight][(PHASES - i) % PHASES + PHASES] = chance;
        }
    }
}

static size_t weight_of(const struct code_words *words, size_t symbol)
{
    const size_t ones = (size_t)words->ones[symbol];
    return ones - (ones < 6 ? 3 : 4);
}

VECTORISED static void make_branches(const struct code_words *words, const struct word_sums *sums,
                                     struct gains gains, float present,
                                     struct branches *restrict branches)
{
    const float high = 2 * sqrtf(gains.power[0]);
    const float complex low =
        2 * sqrtf(gains.power[1]) * gains.cross / (magnitude_of(gains.cross) + TINY);
    float top = 0;
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        const float complex sum =
            high * word_sum(sums, 0, symbol) + low * word_sum(sums, 1, symbol);
        branches->real[symbol] = crealf(sum);
        branches->imaginary[symbol] = cimagf(sum);
        branches->cost[symbol] = present * (word_bits(words, 0, symbol) * gains.power[0] +
                                            word_bits(words, 1, symbol) * gains.power[1]);
        branches->peak[symbol] = magnitude_of(sum) - branches->cost[symbol];
        top = fmaxf(top, branches->peak[symbol]);
    }
    branches->top = top;
}

static inline float likelihood(const struct trellis *trellis, const struct branches *branches,
                               size_t symbol, size_t phase)
{
    return fast_exp(branches->real[symbol] * trellis->cosine[phase] +
                    branches->imaginary[symbol] * trellis->sine[phase] - branches->cost[symbol] -
                    branches->top);
}

/* The character's likelihood for each weight and starting phase. */
VECTORISED static void sum_by_weight(const struct code_words *words, const struct trellis *trellis,
                                     const struct branches *branches, dsc_symbol guess,
                                     by_phase *restrict total)
{
    const float others = guess == DSC_LOST ? 1 : fast_exp(-GUESS_LOG_ODDS);
    const float missing = 0.1F * fast_exp(-branches->top) + 1e-9F;
    for (size_t weight = 0; weight < WEIGHTS; weight++)
        for (size_t phase = 0; phase < PHASES; phase++)
            total[weight][phase] = missing * others;
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        if (branches->peak[symbol] < branches->top - HOPELESS)
            continue;
        const float prior = (int)symbol == guess ? 1 : others;
        float *row = total[weight_of(words, symbol)];
        for (size_t phase = 0; phase < PHASES; phase++)
            row[phase] += prior * likelihood(trellis, branches, symbol, phase);
    }
}

static inline void spread(const float *restrict from, const float *restrict chance,
                          float *restrict to)
{
    for (size_t i = 0; i < PHASES; i++)
        for (size_t phase = 0; phase < PHASES; phase++)
            to[phase] += from[i] * chance[PHASES - i + phase];
}

static inline void normalise(by_phase values)
{
    float sum = 0;
    for (size_t phase = 0; phase < PHASES; phase++)
        sum += values[phase];
    for (size_t phase = 0; phase < PHASES; phase++)
        values[phase] /= sum;
}

VECTORISED static void step_forward(const struct trellis *trellis, const float *before,
                                    by_phase *total, float *restrict after)
{
    memset(after, 0, sizeof(by_phase));
    for (size_t weight = 0; weight < WEIGHTS; weight++) {
        by_phase joint;
        for (size_t phase = 0; phase < PHASES; phase++)
            joint[phase] = before[phase] * total[weight][phase];
        spread(joint, trellis->ahead[weight], after);
    }
    normalise(after);
}

/* Moves `later` back over a character, and gives what the others say of its weight and phase. */
VECTORISED static void step_backward(const struct trellis *trellis, const float *before,
                                     by_phase *total, float *later, by_phase *restrict outside)
{
    memset(outside, 0, WEIGHTS * sizeof(by_phase));
    for (size_t weight = 0; weight < WEIGHTS; weight++)
        spread(later, trellis->behind[weight], outside[weight]);
    memset(later, 0, sizeof(by_phase));
    for (size_t weight = 0; weight < WEIGHTS; weight++)
        for (size_t phase = 0; phase < PHASES; phase++) {
            later[phase] += outside[weight][phase] * total[weight][phase];
            outside[weight][phase] *= before[phase];
        }
    normalise(later);
}

VECTORISED static void judge_words(const struct code_words *words, const struct trellis *trellis,
                                   const struct branches *branches, by_phase *outside,
                                   float *restrict log_likelihood)
{
    float mass[WEIGHTS] = { 0 };
    for (size_t weight = 0; weight < WEIGHTS; weight++)
        for (size_t phase = 0; phase < PHASES; phase++)
            mass[weight] += outside[weight][phase];
    float mean_mass = 0;
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
        mean_mass += mass[weight_of(words, symbol)] / DSC_SYMBOL_COUNT;

    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        const float *row = outside[weight_of(words, symbol)];
        float sum = TINY;
        if (branches->peak[symbol] >= branches->top - HOPELESS)
            for (size_t phase = 0; phase < PHASES; phase++)
                sum += row[phase] * likelihood(trellis, branches, symbol, phase);
        log_likelihood[symbol] = branches->top + fast_log(sum / mean_mass);
    }
}

void detect_by_phase(const struct code_words *words, const struct observation *observation,
                     const struct word_sums *sums, struct tone_frequencies tones,
                     struct evidence *evidence)
{
    struct trellis trellis;
    struct gains gains[READ_CHARACTERS];
    struct branches branches;
    by_phase total[READ_CHARACTERS][WEIGHTS];
    by_phase forward[READ_CHARACTERS + 1];
    by_phase later;
    trellis_init(&trellis, tones);
    gains_estimate(words, observation, sums, GAIN_MEMORY, gains);
    for (size_t phase = 0; phase < PHASES; phase++)
        forward[0][phase] = later[phase] = 1.0F / PHASES;

    evidence->count = observation->characters;
    for (size_t place = 0; place < evidence->count; place++) {
        make_branches(words, &sums[place], gains[place], observation->present[place], &branches);
        sum_by_weight(words, &trellis, &branches, observation->guess.at[place], total[place]);
        step_forward(&trellis, forward[place], total[place], forward[place + 1]);
    }
    for (size_t place = evidence->count; place-- > 0;) {
        by_phase outside[WEIGHTS];
        float log_likelihood[DSC_SYMBOL_COUNT];
        step_backward(&trellis, forward[place], total[place], later, outside);
        make_branches(words, &sums[place], gains[place], observation->present[place], &branches);
        judge_words(words, &trellis, &branches, outside, log_likelihood);
        evidence_set(evidence, observation, place, log_likelihood);
    }
}
