#include "dscdemod/receiver/detect/gains.h"

/* The prior is the whole call's levels, with the weight of this many neighbouring characters. With
 * it a short memory still expects a tone to come back out of a null. */
#define USUAL_WEIGHT 0.08F

/* The best of 128 correlations is biased upwards by noise, so an unknown character counts less. */
#define UNKNOWN_WEIGHT 0.5F

struct moments {
    struct gains sum;
    float weight;
};

VECTORISED static size_t strongest_word(const struct code_words *words,
                                        const struct word_sums *sums)
{
    float energy[DSC_SYMBOL_COUNT];
    float highest = 0;
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        energy[symbol] = power_of(word_sum(sums, 0, symbol)) / word_bits(words, 0, symbol) +
                         power_of(word_sum(sums, 1, symbol)) / word_bits(words, 1, symbol);
        highest = fmaxf(highest, energy[symbol]);
    }
    size_t best = 0;
    while (best + 1 < DSC_SYMBOL_COUNT && energy[best] < highest)
        best++;
    return best;
}

static struct moments moments_of(const struct code_words *words, const struct word_sums *sums,
                                 dsc_symbol guess)
{
    const size_t symbol = guess == DSC_LOST ? strongest_word(words, sums) : (size_t)guess;
    struct moments moments = { .weight = guess == DSC_LOST ? UNKNOWN_WEIGHT : 1 };
    float complex gain[2];
    for (size_t value = 0; value < 2; value++) {
        const float bits = word_bits(words, value, symbol);
        gain[value] = word_sum(sums, value, symbol) / bits;
        moments.sum.power[value] = moments.weight * (power_of(gain[value]) - 1 / bits);
    }
    moments.sum.cross = moments.weight * gain[0] * conjf(gain[1]);
    return moments;
}

static struct moments added(struct moments a, struct moments b, float scale)
{
    return (struct moments){ { { scale * (a.sum.power[0] + b.sum.power[0]),
                                 scale * (a.sum.power[1] + b.sum.power[1]) },
                               scale * (a.sum.cross + b.sum.cross) },
                             scale * (a.weight + b.weight) };
}

static struct gains settled(struct moments near, const struct levels *levels)
{
    struct gains gains;
    const float weight = near.weight + USUAL_WEIGHT;
    for (size_t value = 0; value < 2; value++)
        gains.power[value] = (fmaxf(0, near.sum.power[value]) +
                              USUAL_WEIGHT * levels->signal[value] / levels->true_noise) /
                             weight;
    /* Subtracting the noise from the powers can leave a correlation coefficient over 1. It is held
     * under 1, the more so the fewer characters it rests on. */
    const float most = sqrtf(gains.power[0] * gains.power[1]) * (1 - 0.15F / (1 + near.weight));
    gains.cross = near.sum.cross / weight;
    gains.cross *= fminf(1, most / (magnitude_of(gains.cross) + TINY));
    return gains;
}

void gains_estimate(const struct code_words *words, const struct observation *observation,
                    const struct word_sums *sums, float memory, struct gains *gains)
{
    struct moments own[READ_CHARACTERS];
    struct moments before[READ_CHARACTERS];
    struct moments running = { 0 };
    for (size_t place = 0; place < observation->characters; place++) {
        own[place] = place < observation->track.first_character
                         ? (struct moments){ 0 }
                         : moments_of(words, &sums[place], observation->guess.at[place]);
        before[place] = running;
        running = added(running, own[place], memory);
    }
    running = (struct moments){ 0 };
    for (size_t place = observation->characters; place-- > 0;) {
        gains[place] = settled(added(before[place], running, 1), &observation->levels);
        running = added(running, own[place], memory);
    }
}
