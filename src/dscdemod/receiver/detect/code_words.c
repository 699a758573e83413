#include "dscdemod/receiver/detect/code_words.h"

void code_words_init(struct code_words *words)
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

/* For each bit of each word: the conjugate of the phase at its middle, or 0 for the other tone. */
VECTORISED static void make_replicas(const struct code_words *words, struct tone_frequencies tones,
                                     float scale, struct word_sums *restrict replicas)
{
    const float complex for_zero = (float complex)phasor(-tones.radians[0] / 2);
    const float complex for_one = (float complex)phasor(-tones.radians[1] / 2);
    float complex turn[DSC_SYMBOL_COUNT];
    for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++)
        turn[symbol] = scale;
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
            const float one = words->bit[bit][symbol];
            const float complex half_turn = one * for_one + (1 - one) * for_zero;
            const float complex middle = turn[symbol] * half_turn;
            turn[symbol] = middle * half_turn;
            replicas[bit].real[0][symbol] = (1 - one) * crealf(middle);
            replicas[bit].imaginary[0][symbol] = (1 - one) * cimagf(middle);
            replicas[bit].real[1][symbol] = one * crealf(middle);
            replicas[bit].imaginary[1][symbol] = one * cimagf(middle);
        }
}

/* Eight words in a row, which differ only in their first three bits and in the check bits. */
struct group {
    lanes real;
    lanes imaginary;
};

enum { GROUP_BITS = 3, GROUPS = DSC_SYMBOL_COUNT / LANES };

static inline void add_bit(const struct word_sums *replica, const struct bit *bit, size_t value,
                           size_t group, struct group *sum)
{
    const float complex heard = bit->tone[value];
    const lanes a = *(const lanes *)&replica->real[value][group * LANES];
    const lanes b = *(const lanes *)&replica->imaginary[value][group * LANES];
    sum->real += a * crealf(heard) - b * cimagf(heard);
    sum->imaginary += a * cimagf(heard) + b * crealf(heard);
}

/* Words that begin alike share their sum so far, so each bit only splits every sum in two. The
 * check bits, and the phase that they start from, depend on nothing but the count of ones. */
VECTORISED static void correlate(const struct word_sums *replicas, const struct bit *bits,
                                 size_t value, struct word_sums *sums)
{
    struct group begun[GROUPS];
    begun[0] = (struct group){ 0 };
    for (size_t bit = 0; bit < GROUP_BITS; bit++)
        add_bit(&replicas[bit], &bits[bit], value, 0, &begun[0]);
    for (size_t bit = GROUP_BITS, count = 1; bit < DSC_INFORMATION_BITS; bit++, count *= 2)
        for (size_t group = 0; group < count; group++) {
            const size_t sounding = group + value * count;
            begun[group + count] = begun[group];
            add_bit(&replicas[bit], &bits[bit], value, sounding, &begun[sounding]);
        }

    /* By the ones in a group's number. */
    struct group checks[DSC_INFORMATION_BITS - GROUP_BITS + 1];
    for (size_t ones = 0; ones < DSC_COUNT(checks); ones++) {
        struct group sum = { 0 };
        for (size_t bit = DSC_INFORMATION_BITS; bit < DSC_CHARACTER_BITS; bit++)
            add_bit(&replicas[bit], &bits[bit], value, (1U << ones) - 1, &sum);
        checks[ones] = sum;
    }
    for (size_t group = 0; group < GROUPS; group++) {
        const struct group *check = &checks[__builtin_popcount((unsigned)group)];
        *(lanes *)&sums->real[value][group * LANES] = begun[group].real + check->real;
        *(lanes *)&sums->imaginary[value][group * LANES] =
            begun[group].imaginary + check->imaginary;
    }
}

void code_words_correlate(const struct code_words *words, const struct observation *observation,
                          struct tone_frequencies tones, struct word_sums *sums)
{
    struct word_sums replicas[DSC_CHARACTER_BITS];
    make_replicas(words, tones, 1 / sqrtf(observation->levels.true_noise), replicas);
    for (size_t place = 0; place < observation->characters; place++)
        for (size_t value = 0; value < 2; value++)
            correlate(replicas, observation->bits + place * DSC_CHARACTER_BITS, value,
                      &sums[place]);
}
