/* Each character is detected at the phases that all the others make likely. */
#include "dscdemod/receiver/detect/detectors.h"

#include "dscdemod/receiver/detect/gains.h"
#include "dscdemod/receiver/detect/phase_trellis.h"

/* The tones' gains change only as fast as an error in the clock turns one against the other. */
#define GAIN_MEMORY 0.93F

/* A word this far below the best cannot matter. */
#define HOPELESS 22.0F

struct circle {
    by_phase cosine;
    by_phase sine;
};

/* A word's log-likelihood at a phase p is real cos p + imaginary sin p - cost. */
struct branches {
    float real[DSC_SYMBOL_COUNT];
    float imaginary[DSC_SYMBOL_COUNT];
    float cost[DSC_SYMBOL_COUNT];
    float peak[DSC_SYMBOL_COUNT]; /* at its best phase */
    float top;
};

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

static inline float likelihood(const struct circle *circle, const struct branches *branches,
                               size_t symbol, size_t phase)
{
    return fast_exp(branches->real[symbol] * circle->cosine[phase] +
                    branches->imaginary[symbol] * circle->sine[phase] - branches->cost[symbol] -
                    branches->top);
}

/* The character's likelihood for each weight and starting phase. */
VECTORISED static void sum_by_weight(const struct code_words *words, const struct circle *circle,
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
            row[phase] += prior * likelihood(circle, branches, symbol, phase);
    }
}

VECTORISED static void weigh_words(const struct code_words *words, const struct circle *circle,
                                   const struct branches *branches, by_phase *outside,
                                   float *restrict log_likelihood)
{
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        const float *row = outside[weight_of(words, symbol)];
        float sum = TINY;
        if (branches->peak[symbol] >= branches->top - HOPELESS)
            for (size_t phase = 0; phase < PHASES; phase++)
                sum += row[phase] * likelihood(circle, branches, symbol, phase);
        log_likelihood[symbol] = branches->top + fast_log(sum);
    }
}

void detect_by_phase(const struct code_words *words, const struct observation *observation,
                     const struct word_sums *sums, struct tone_frequencies tones,
                     struct likelihoods *likelihoods)
{
    struct circle circle;
    struct gains gains[READ_CHARACTERS];
    struct branches branches;
    struct by_state states[READ_CHARACTERS];
    for (size_t phase = 0; phase < PHASES; phase++) {
        circle.cosine[phase] = (float)cos(TURN * (double)phase / PHASES);
        circle.sine[phase] = (float)sin(TURN * (double)phase / PHASES);
    }
    gains_estimate(words, observation, sums, GAIN_MEMORY, gains);

    for (size_t place = 0; place < observation->characters; place++) {
        make_branches(words, &sums[place], gains[place], observation->present[place], &branches);
        sum_by_weight(words, &circle, &branches, observation->guess.at[place], states[place].at);
    }
    phase_trellis_run(words, tones, states, observation->characters);
    for (size_t place = 0; place < observation->characters; place++) {
        float *log_likelihood = likelihoods->at[place];
        make_branches(words, &sums[place], gains[place], observation->present[place], &branches);
        weigh_words(words, &circle, &branches, states[place].at, log_likelihood);
    }
}
