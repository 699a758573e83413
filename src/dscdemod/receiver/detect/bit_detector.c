/*
 * Square-law detection: each bit's two matched-filter outputs are independent Gaussians, so only
 * their powers count. A path bad enough to need this detector has intersymbol interference, and
 * errors that follow the pattern of the bits would repeat in both copies. So the powers to expect
 * are learnt for each value of a bit and of its two neighbours.
 */
#include "dscdemod/receiver/detect/detectors.h"

/* The prior for each pattern is the call's mean levels, with the weight of this many bits. */
#define USUAL_BITS 6.0F

/* The log odds against a click inverting a given bit, and against a burst of noise turning a
 * character into a given word. */
#define CLICK_LOG_ODDS 4.5F
#define WRECK_LOG_ODDS 9.0F

/* Of Eb/N0, the LLR that a bit has when nothing has disturbed it. */
#define CLEAR_BIT_SHARE 0.7F

/* A tone of power p adds gain * p - cost to the log-likelihood. */
struct bit_model {
    float gain[BIT_PATTERNS][2];
    float cost[BIT_PATTERNS][2];
};

static void learn_model(const struct observation *observation, struct bit_model *model)
{
    const struct levels *levels = &observation->levels;
    float power[BIT_PATTERNS][2] = { 0 };
    float count[BIT_PATTERNS] = { 0 };
    /* VHF has no multipath this short. Nor is the model learnt from an opening alone: so free a fit
     * would find phasing in anything. */
    const bool learn =
        observation->track.band == DSC_BAND_HF && observation->characters > OPENING_CHARACTERS;
    for (size_t i = 1; learn && i + 1 < observed_bits(observation); i++) {
        const int pattern = guessed_pattern(observation, i);
        if (pattern == UNKNOWN_BIT)
            continue;
        count[pattern]++;
        for (size_t tone = 0; tone < 2; tone++)
            power[pattern][tone] += power_of(observation->bits[i].tone[tone]);
    }
    for (size_t pattern = 0; pattern < BIT_PATTERNS; pattern++)
        for (size_t tone = 0; tone < 2; tone++) {
            const bool on = tone == (pattern >> 1 & 1);
            const float usual = levels->noise + (on ? levels->signal[tone] : 0);
            const float mean = fmaxf(usual / 4, (power[pattern][tone] + USUAL_BITS * usual) /
                                                    (count[pattern] + USUAL_BITS));
            model->gain[pattern][tone] = 1 / levels->noise - 1 / mean;
            model->cost[pattern][tone] = logf(mean / levels->noise);
        }
}

static inline float log_mean_exp(float a, float b)
{
    return fmaxf(a, b) + fast_log((1 + fast_exp(-fabsf(a - b))) / 2);
}

VECTORISED static void score_bits(const struct bit_model *model, const struct bit *bits,
                                  float scores[DSC_CHARACTER_BITS][BIT_PATTERNS])
{
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        for (size_t pattern = 0; pattern < BIT_PATTERNS; pattern++)
            scores[bit][pattern] = model->gain[pattern][0] * power_of(bits[bit].tone[0]) +
                                   model->gain[pattern][1] * power_of(bits[bit].tone[1]) -
                                   model->cost[pattern][0] - model->cost[pattern][1];
    /* The bits either side of the character could be anything; the words have them as 0. */
    float *last = scores[DSC_CHARACTER_BITS - 1];
    for (size_t rest = 0; rest < BIT_PATTERNS / 2; rest++) {
        scores[0][rest] = log_mean_exp(scores[0][rest], scores[0][rest + 4]);
        last[2 * rest] = log_mean_exp(last[2 * rest], last[2 * rest + 1]);
    }
}

/* The log-likelihood of the best ten bits, code word or not, by the Viterbi algorithm. */
static float best_of_any_bits(float scores[DSC_CHARACTER_BITS][BIT_PATTERNS])
{
    float best[4]; /* by a bit and the next */
    memcpy(best, scores[0], sizeof best);
    for (size_t bit = 1; bit < DSC_CHARACTER_BITS; bit++) {
        float next[4];
        for (size_t pair = 0; pair < 4; pair++)
            next[pair] = fmaxf(best[pair >> 1] + scores[bit][pair],
                               best[2 + (pair >> 1)] + scores[bit][4 + pair]);
        memcpy(best, next, sizeof best);
    }
    return fmaxf(best[0], best[2]);
}

/* A click turns one bit over, however strong the signal; anything worse leaves no trace of the
 * symbol. So no bit is taken as surer than a click allows; and one whose LLR is less than the
 * usual, as a click tends to leave it, is taken as less sure in proportion. */
VECTORISED static void weigh_spoiled(const struct code_words *words,
                                     float scores[DSC_CHARACTER_BITS][BIT_PATTERNS],
                                     float usual_llr, float *restrict odds)
{
    float cost[DSC_SYMBOL_COUNT] = { 0 };
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
        const float *score = scores[bit];
        const float bit_llr = fmaxf(score[2], score[6]) - fmaxf(score[0], score[4]);
        const float heard = bit_llr > 0 ? 1 : 0;
        const float price = fminf(fabsf(bit_llr), usual_llr) * fminf(1, CLICK_LOG_ODDS / usual_llr);
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
            cost[symbol] += price * fabsf(words->bit[bit][symbol] - heard);
    }
    float mean = 0;
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        odds[symbol] = fast_exp(-fminf(cost[symbol], WRECK_LOG_ODDS));
        mean += odds[symbol] / DSC_SYMBOL_COUNT;
    }
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
        odds[symbol] /= mean;
}

void detect_by_bit(const struct code_words *words, struct observation *observation,
                   struct evidence *evidence)
{
    const float words_among_all = logf((float)DSC_SYMBOL_COUNT / (1 << DSC_CHARACTER_BITS));
    struct bit_model model;
    learn_model(observation, &model);
    const struct levels *levels = &observation->levels;
    const float usual_llr =
        fmaxf(CLICK_LOG_ODDS,
              CLEAR_BIT_SHARE * fminf(levels->signal[0], levels->signal[1]) / levels->noise);
    evidence->count = observation->characters;
    for (size_t place = 0; place < evidence->count; place++) {
        float scores[DSC_CHARACTER_BITS][BIT_PATTERNS];
        score_bits(&model, observation->bits + place * DSC_CHARACTER_BITS, scores);

        float log_likelihood[DSC_SYMBOL_COUNT] = { 0 };
        float best_word = -1 / TINY;
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
            for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
                log_likelihood[symbol] += scores[bit][words->pattern[symbol][bit]];
            best_word = fmaxf(best_word, log_likelihood[symbol]);
        }
        struct spoilage *spoilage = &observation->spoilage[place];
        weigh_spoiled(words, scores, usual_llr, spoilage->odds);
        spoilage->misfit = best_of_any_bits(scores) - best_word + words_among_all;
        evidence_set(evidence, observation, place, log_likelihood);
    }
}
