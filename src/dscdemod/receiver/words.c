#include "dscdemod/receiver/words.h"

void words_init(struct words *words)
{
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        const unsigned word = dsc_code_word((dsc_symbol)symbol);
        size_t first = 0;
        words->ones[symbol] = 0;
        for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
            const unsigned before = word << 1 >> bit & 1;
            const unsigned value = word >> bit & 1;
            const unsigned after = word >> (bit + 1) & 1;
            words->pattern[symbol][bit] = (uint8_t)(4 * before + 2 * value + after);
            words->bit[bit][symbol] = (float)value;
            words->ones[symbol] += (float)value;

            const bool run_ends = after != value || bit + 1 == DSC_CHARACTER_BITS;
            words->runs[symbol][bit] = (uint8_t)(run_ends ? run_number(value, first, bit) : NO_RUN);
            if (run_ends)
                first = bit + 1;
        }
    }
}

/* For each bit: what undoes the turn of the phase up to its middle, or 0 for the other tone. */
static void make_replicas(const struct words *words, struct tuning tuning, float scale,
                          struct word_sums replicas[DSC_CHARACTER_BITS])
{
    const float complex half_turn[2] = { (float complex)phasor(-tuning.radians[0] / 2),
                                         (float complex)phasor(-tuning.radians[1] / 2) };
    memset(replicas, 0, DSC_CHARACTER_BITS * sizeof *replicas);
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        float complex turn = scale;
        for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
            const size_t value = words->bit[bit][symbol] > 0;
            turn *= half_turn[value];
            replicas[bit].real[value][symbol] = crealf(turn);
            replicas[bit].imaginary[value][symbol] = cimagf(turn);
            turn *= half_turn[value];
        }
    }
}

VECTORISED static void correlate(const struct word_sums *replicas, const struct bit *bits,
                                 struct word_sums *sums)
{
    for (size_t value = 0; value < 2; value++)
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol += LANES) {
            lanes real = { 0 };
            lanes imaginary = { 0 };
            for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
                const float complex heard = bits[bit].tone[value];
                const lanes a = *(const lanes *)&replicas[bit].real[value][symbol];
                const lanes b = *(const lanes *)&replicas[bit].imaginary[value][symbol];
                real += a * crealf(heard) - b * cimagf(heard);
                imaginary += a * cimagf(heard) + b * crealf(heard);
            }
            *(lanes *)&sums->real[value][symbol] = real;
            *(lanes *)&sums->imaginary[value][symbol] = imaginary;
        }
}

void words_correlate(const struct words *words, const struct observation *observation,
                     struct tuning tuning, struct word_sums *sums)
{
    struct word_sums replicas[DSC_CHARACTER_BITS];
    make_replicas(words, tuning, 1 / sqrtf(observation->levels.noise), replicas);
    for (size_t place = 0; place < observation->characters; place++)
        correlate(replicas, observation->bits + place * DSC_CHARACTER_BITS, &sums[place]);
}
