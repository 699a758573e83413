/* The receiver's fast sums, against their definitions worked out term by term. */
#include "../unit.h"
#include "base/random.h"
#include "dscdemod/receiver/detect/code_words.h"
#include "dsp/filter.h"

static float complex noise(struct dsc_random *random)
{
    const float real = (float)dsc_random_gaussian(random);
    return real + (float)dsc_random_gaussian(random) * I;
}

static double complex plain_word_sum(const struct bit *bits, struct tone_frequencies tones,
                                     size_t value, dsc_symbol symbol)
{
    double complex sum = 0;
    double radians = 0;
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
        const size_t sent = dsc_code_word(symbol) >> bit & 1;
        if (sent == value)
            sum += bits[bit].tone[value] * phasor(-radians - tones.radians[sent] / 2);
        radians += tones.radians[sent];
    }
    return sum;
}

static void every_word_is_correlated_with_each_tone(void **state)
{
    (void)state;
    static struct observation observation = { .characters = 1, .levels.noise = 4 };
    static struct code_words words;
    struct dsc_random random = { 1 };
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        for (size_t value = 0; value < 2; value++)
            observation.bits[bit].tone[value] = noise(&random);
    const struct tone_frequencies tones = { { 5.5, -5.1 } };
    struct word_sums sums;
    code_words_init(&words);
    code_words_correlate(&words, &observation, tones, &sums);
    for (size_t value = 0; value < 2; value++)
        for (size_t symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
            const double complex plain =
                plain_word_sum(observation.bits, tones, value, (dsc_symbol)symbol);
            assert_true(cabs(word_sum(&sums, value, symbol) - plain / 2) < 1e-4);
        }
}

enum { SAMPLES = 4500, FIRST = FILTER_TAPS_MAX / 2 };

static double complex plain_output(const struct filter *filter, const float complex *middle)
{
    const float complex *first = middle - filter->taps / 2;
    double complex sum = 0;
    for (size_t tap = 0; tap < filter->taps; tap++)
        sum += first[tap] * (filter->real[2 * tap] + filter->imaginary[2 * tap] * I);
    return sum;
}

static void a_filter_gives_just_the_outputs_asked_for(void **state)
{
    (void)state;
    static float complex in[SAMPLES];
    struct dsc_random random = { 2 };
    for (size_t i = 0; i < SAMPLES; i++)
        in[i] = noise(&random);
    const struct history history = { in, SAMPLES, SAMPLES };
    struct filter lowpass;
    struct filter filter;
    filter_design_lowpass(&lowpass, FILTER_TAPS_MAX, 0.06);
    filter_shift(&lowpass, 0.35, &filter);
    for (size_t step = 1; step <= 6; step += 5)
        for (size_t count = 1; count * step + 2 * FIRST <= SAMPLES; count += count / 2 + 1) {
            float complex out[SAMPLES] = { 0 };
            filter_run(&filter, &history, FIRST, step, count, out);
            for (size_t i = 0; i < count; i++)
                assert_true(cabs(out[i] - plain_output(&filter, in + FIRST + i * step)) < 1e-4);
            assert_true(out[count] == 0);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_word_is_correlated_with_each_tone),
        cmocka_unit_test(a_filter_gives_just_the_outputs_asked_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
