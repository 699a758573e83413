/*
 * A click or a burst of noise spoils bits without regard to the code or the phase. So what a
 * spoiled character says is read one bit at a time, from the two tones' powers alone.
 */
#include "dscdemod/receiver/detect/outliers.h"

/* The log odds against a click inverting a given bit, and against a burst of noise turning a
 * character into a given word. */
#define CLICK_LOG_ODDS 4.5F
#define WRECK_LOG_ODDS 9.0F

/* Of Eb/N0, the LLR that a bit has when nothing has disturbed it. */
#define CLEAR_BIT_SHARE 0.7F

/* A click turns one bit over, however strong the signal; anything worse leaves no trace of the
 * symbol. So no bit is taken as surer than a click allows; and one whose LLR is less than the
 * usual, as a click tends to leave it, is taken as less sure in proportion. */
VECTORISED static void weigh_spoiled(const struct code_words *words, const float *bit_llrs,
                                     float usual_llr, struct spoilage *restrict spoilage)
{
    float cost[DSC_SYMBOL_COUNT] = { 0 };
    float misfit[DSC_SYMBOL_COUNT] = { 0 };
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
        const float heard = bit_llrs[bit] > 0 ? 1 : 0;
        const float size = fabsf(bit_llrs[bit]);
        const float price = fminf(size, usual_llr) * fminf(1, CLICK_LOG_ODDS / usual_llr);
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
            cost[symbol] += price * fabsf(words->bit[bit][symbol] - heard);
            misfit[symbol] += size * fabsf(words->bit[bit][symbol] - heard);
        }
    }
    float mean = 0;
    float least = 1 / TINY;
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        spoilage->odds[symbol] = fast_exp(-fminf(cost[symbol], WRECK_LOG_ODDS));
        mean += spoilage->odds[symbol] / DSC_SYMBOL_COUNT;
        least = fminf(least, misfit[symbol]);
    }
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
        spoilage->odds[symbol] /= mean;
    spoilage->misfit = least + logf((float)DSC_SYMBOL_COUNT / (1 << DSC_CHARACTER_BITS));
}

void spoilage_measure(const struct code_words *words, struct observation *observation)
{
    const struct levels *levels = &observation->levels;
    const float usual_llr =
        fmaxf(CLICK_LOG_ODDS,
              CLEAR_BIT_SHARE * fminf(levels->signal[0], levels->signal[1]) / levels->noise);
    const float loud[2] = { levels->signal[0] + levels->noise, levels->signal[1] + levels->noise };
    for (size_t place = 0; place < observation->characters; place++) {
        const struct bit *bits = observation->bits + place * DSC_CHARACTER_BITS;
        float bit_llrs[DSC_CHARACTER_BITS];
        for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
            bit_llrs[bit] = power_of(bits[bit].tone[1]) * (1 / levels->noise - 1 / loud[1]) -
                            power_of(bits[bit].tone[0]) * (1 / levels->noise - 1 / loud[0]) +
                            logf(loud[0] / loud[1]);
        weigh_spoiled(words, bit_llrs, usual_llr, &observation->spoilage[place]);
    }
}
