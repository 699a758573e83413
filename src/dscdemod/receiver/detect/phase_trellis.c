/*
 * A forward-backward pass over the carrier's phase at each character's start. A word turns the
 * phase by an amount that depends only on how many ones it has, and Table 1 has just four such
 * weights; between characters the phase also wanders a little.
 */
#include "dscdemod/receiver/detect/phase_trellis.h"

static const float weight_ones[WEIGHTS] = { 3, 4, 6, 7 };

/* Radians a character: mostly the error of the tuning, sometimes more, rarely a jump. */
#define QUIET_WANDER 0.11
#define LIVELY_WANDER 0.35
#define LIVELY_SHARE 0.08
#define JUMP_SHARE 0.002

/* The chance of each change of phase over a word of each weight, forwards and backwards; twice
 * round, so that any rotation of it is a plain slice. */
struct trellis {
    float ahead[WEIGHTS][2 * PHASES];
    float behind[WEIGHTS][2 * PHASES];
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

void phase_trellis_run(const struct code_words *words, struct tone_frequencies tones,
                       struct by_state *characters, size_t count)
{
    struct trellis trellis;
    by_phase forward[READ_CHARACTERS + 1];
    by_phase later;
    float share[WEIGHTS] = { 0 };
    trellis_init(&trellis, tones);
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
        share[weight_of(words, symbol)] += 1.0F / DSC_SYMBOL_COUNT;
    for (size_t phase = 0; phase < PHASES; phase++)
        forward[0][phase] = later[phase] = 1.0F / PHASES;

    for (size_t place = 0; place < count; place++)
        step_forward(&trellis, forward[place], characters[place].at, forward[place + 1]);
    for (size_t place = count; place-- > 0;) {
        by_phase outside[WEIGHTS];
        step_backward(&trellis, forward[place], characters[place].at, later, outside);
        float mass = 0;
        for (size_t weight = 0; weight < WEIGHTS; weight++)
            for (size_t phase = 0; phase < PHASES; phase++)
                mass += share[weight] * outside[weight][phase];
        for (size_t weight = 0; weight < WEIGHTS; weight++)
            for (size_t phase = 0; phase < PHASES; phase++)
                characters[place].at[weight][phase] = outside[weight][phase] / mass;
    }
}
