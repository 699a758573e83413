/* The receiver's fast sums, against their definitions worked out term by term. */
#include "../unit.h"
#include "base/random.h"
#include "dscdemod/receiver/detect/code_words.h"
#include "dscdemod/receiver/estimate/path_model.h"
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
    static struct observation observation = { .characters = 1, .levels.true_noise = 4 };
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

/* A ray's sample, as the mean over both values of any bit that is not the character's own. */
static double complex plain_ray(const struct path *path, size_t ray, size_t sample,
                                dsc_symbol symbol)
{
    const double at = ((double)sample + 0.5) / BIT_SAMPLES - path->delay_bits[ray];
    const double inside = fmax(0, fmin(at, DSC_CHARACTER_BITS));
    double radians = 0;
    for (int bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        radians +=
            fmax(0, fmin(1, inside - bit)) * path->tones.radians[dsc_code_word(symbol) >> bit & 1];
    return (phasor(radians + (at - inside) * path->tones.radians[0]) +
            phasor(radians + (at - inside) * path->tones.radians[1])) /
           2;
}

/* The Gaussian log-likelihood, from the whole covariance of the samples by elimination. */
static double plain_log_likelihood(const struct path *path, double spread_cycles, dsc_symbol symbol,
                                   const float complex *samples)
{
    enum { N = CHARACTER_SAMPLES };
    double complex covariance[N][N] = { 0 };
    double complex rest[N];
    double sum = 0;
    for (size_t i = 0; i < N; i++) {
        rest[i] = samples[i];
        sum += power_of(samples[i]);
        covariance[i][i] = 1;
        for (size_t ray = 0; ray < path->rays; ray++)
            for (size_t k = 0; k < N; k++) {
                const double lag = M_PI * spread_cycles * ((double)i - (double)k) / N;
                const double complex product =
                    plain_ray(path, ray, i, symbol) * conj(plain_ray(path, ray, k, symbol));
                covariance[i][k] +=
                    path->covariance.at[ray][ray] * (i == k ? 1 : product * exp(-lag * lag / 2));
            }
    }
    for (size_t i = 0; i < N; i++) {
        const double pivot = creal(covariance[i][i]);
        sum -= creal(rest[i] * conj(rest[i])) / pivot + log(pivot);
        for (size_t row = i + 1; row < N; row++) {
            rest[row] -= covariance[row][i] / pivot * rest[i];
            for (size_t k = i + 1; k < N; k++)
                covariance[row][k] -= covariance[row][i] / pivot * covariance[i][k];
        }
    }
    return sum;
}

static void the_path_model_gives_the_gaussian_likelihood(void **state)
{
    (void)state;
    static struct doppler_terms terms;
    static struct replicas words[DSC_SYMBOL_COUNT / LANES];
    const struct path path = { 3,   { -0.4F, 0.13F, 0.37F },
                               5,   { { 5.4, -5.3 } },
                               1,   { { { 1 }, { 0, 0.4F }, { 0, 0, 0.7F } } },
                               true };
    struct path_model model;
    doppler_terms_init(&terms);
    path_model_init(&model, &terms, &path);
    dsc_symbol symbols[DSC_SYMBOL_COUNT];
    for (size_t i = 0; i < DSC_SYMBOL_COUNT; i++)
        symbols[i] = (dsc_symbol)i;
    for (size_t i = 0; i < DSC_COUNT(words); i++)
        path_replicate(&model, symbols + i * LANES, &words[i]);

    struct dsc_random random = { 3 };
    float complex samples[CHARACTER_SAMPLES];
    struct character_lanes in_lanes = { 0 };
    for (size_t i = 0; i < CHARACTER_SAMPLES; i++) {
        samples[i] = 0.7F * noise(&random) +
                     (float complex)(plain_ray(&path, 0, i, 77) * phasor(0.03 * (double)i) +
                                     I * plain_ray(&path, 2, i, 77));
        in_lanes.at[i].real += crealf(samples[i]);
        in_lanes.at[i].imaginary += cimagf(samples[i]);
    }
    float all[DSC_SYMBOL_COUNT];
    path_weigh_words(&model, words, samples, &model.usual, all);
    for (size_t symbol = 5; symbol < DSC_SYMBOL_COUNT; symbol += 9) {
        struct correlation correlation;
        float eight[LANES];
        path_correlate(&model, &words[symbol / LANES], &in_lanes, &correlation);
        path_log_likelihoods(&model, &words[symbol / LANES], &correlation, &model.usual, eight);
        assert_float_equal(eight[symbol % LANES], all[symbol], 0.01);
        /* The model leaves out the weakest Doppler terms. */
        assert_float_equal(all[symbol], plain_log_likelihood(&path, 1, symbols[symbol], samples),
                           0.5);
    }
    assert_true(all[77] > 30);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_word_is_correlated_with_each_tone),
        cmocka_unit_test(a_filter_gives_just_the_outputs_asked_for),
        cmocka_unit_test(the_path_model_gives_the_gaussian_likelihood),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
