/* The 128 code words laid out for the detectors, and each character's correlation with them. */
#ifndef DSCDEMOD_DETECT_CODE_WORDS_H
#define DSCDEMOD_DETECT_CODE_WORDS_H

#include "dscdemod/receiver/estimate/observation.h"

/* Every run of equal bits that a word could hold has a number. */
enum { TONE_RUNS = DSC_CHARACTER_BITS * (DSC_CHARACTER_BITS + 1) / 2, NO_RUN = 2 * TONE_RUNS };

static inline size_t run_number(size_t value, size_t first, size_t last)
{
    return value * TONE_RUNS + last * (last + 1) / 2 + first;
}

struct code_words {
    uint8_t pattern[DSC_SYMBOL_COUNT][DSC_CHARACTER_BITS]; /* see BIT_PATTERNS */
    float bit[DSC_CHARACTER_BITS][DSC_SYMBOL_COUNT];
    float ones[DSC_SYMBOL_COUNT];
    uint8_t runs[DSC_SYMBOL_COUNT][DSC_CHARACTER_BITS]; /* that ends at each bit, or NO_RUN */
};

/* The matched-filter outputs of one character for every code word in phase-continuous FSK. The two
 * tones are summed apart, and the phase is that at the character's start. */
struct word_sums {
    float real[2][DSC_SYMBOL_COUNT];
    float imaginary[2][DSC_SYMBOL_COUNT];
};

void code_words_init(struct code_words *words);

/* Fills one `struct word_sums` for each character, in units of the noise's amplitude. */
void code_words_correlate(const struct code_words *words, const struct observation *observation,
                          struct tone_frequencies tones, struct word_sums *sums);

static inline float complex word_sum(const struct word_sums *sums, size_t value, size_t symbol)
{
    return sums->real[value][symbol] + sums->imaginary[value][symbol] * I;
}

static inline float word_bits(const struct code_words *words, size_t value, size_t symbol)
{
    return value == 1 ? words->ones[symbol] : DSC_CHARACTER_BITS - words->ones[symbol];
}

#endif
