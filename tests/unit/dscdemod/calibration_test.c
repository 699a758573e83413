/* Of the calls that the receiver gives a probability p, about p are right. */
#include "../unit.h"
#include "base/random.h"
#include "dscdemod/receiver/control/reader.h"
#include "dscmod/fading.h"

#include <stdio.h>
#include <stdlib.h>

enum { START_BITS = 40, SAMPLES = 8 * BASEBAND_HZ };

static const double bin_tops[] = { 0.5, 0.9, 0.998, 1.1 };

struct bin {
    double calls;
    double right;
    double expected;
    double variance;
};

struct bench {
    float complex baseband[SAMPLES];
    struct burst_decoder *decoder;
    struct dsc_random random;
};

struct condition {
    enum dsc_band band;
    double eb_n0_db;
    struct fading_profile fading;
    size_t calls;
};

/* A routine call between two ships, with a working frequency. */
static struct dsc_sequence random_call(struct dsc_random *random)
{
    struct dsc_sequence sequence = {
        .call = { 23, { 120, 120, [7] = 100, [13] = 109, 126, [21] = 117 } }
    };
    for (size_t i = 0; i < 21; i++)
        if (sequence.call.at[i] == 0)
            sequence.call.at[i] = (dsc_symbol)(100 * dsc_random_unit(random));
    sequence.call.at[22] = dsc_ecc(sequence.call.at + 1, 21);
    return sequence;
}

static void add_ray(struct bench *bench, const struct condition *condition,
                    const struct track *track, const struct dsc_frame *frame, size_t delay)
{
    const struct dsc_modem *modem = dsc_modem(condition->band);
    const size_t bit_samples = (size_t)track->bit_length;
    const double amplitude = sqrt(pow(10, condition->eb_n0_db / 10) / track->bit_length);
    struct fading_path path;
    fading_init(&path, condition->fading.spread_hz, BASEBAND_HZ, dsc_random_bits(&bench->random));
    float complex turn =
        (float complex)(amplitude * phasor(TURN * dsc_random_unit(&bench->random)));
    float complex *out = bench->baseband + (size_t)ceil(track->start) + delay;
    for (size_t bit = 0; bit < frame->count * DSC_CHARACTER_BITS; bit++) {
        const double hz =
            modem->centre_hz + modem->shift_hz * (dsc_frame_bit(frame, 0, bit) ? -0.5 : 0.5);
        const float complex step = (float complex)phasor(TURN * hz / BASEBAND_HZ);
        for (size_t i = 0; i < bit_samples; i++, turn *= step) {
            float complex gain = 1;
            if (condition->fading.spread_hz > 0)
                fading_next(&path, &gain, 1);
            *out++ += gain * turn;
        }
    }
}

/* Returns false if the opening was too weak to be followed. */
static bool send_and_read(struct bench *bench, const struct condition *condition,
                          const struct dsc_sequence *sequence, struct decisions *decisions)
{
    const struct dsc_modem *modem = dsc_modem(condition->band);
    const double bit_length = BASEBAND_HZ / modem->baud;
    struct track track = { condition->band, START_BITS * bit_length, bit_length,
                           .centre_hz = modem->centre_hz };
    struct dsc_frame frame;
    dsc_frame_build(sequence, &frame);
    const size_t count = (size_t)track_time(&track, frame.count + 6);
    for (size_t i = 0; i < count; i++) {
        const float real = (float)(M_SQRT1_2 * dsc_random_gaussian(&bench->random));
        bench->baseband[i] = real + (float)(M_SQRT1_2 * dsc_random_gaussian(&bench->random)) * I;
    }
    add_ray(bench, condition, &track, &frame, 0);
    if (condition->fading.spread_hz > 0)
        add_ray(bench, condition, &track, &frame,
                (size_t)(condition->fading.delay_s * BASEBAND_HZ));

    const struct history history = { bench->baseband, count, (int64_t)count };
    struct opening opening;
    struct path path;
    if (!reader_confirm(bench->decoder, &history, &track, &opening))
        return false;
    reader_find_path(bench->decoder, &track, &path);
    const struct burst burst = { &history, &track, &path, frame.count + EXPANSION_OPENING, true };
    burst_read(bench->decoder, &burst, decisions);
    burst_refine(bench->decoder, &burst, decisions);
    burst_decide(bench->decoder, &burst, decisions);
    return true;
}

/* The count of right calls in each bin may differ from the sum of their probabilities by three
 * standard deviations, and by a tenth of the expected count of wrong ones. */
static void assert_calibrated(struct bench *bench, const struct condition *condition)
{
    struct bin bins[DSC_COUNT(bin_tops)] = { 0 };
    for (size_t call = 0; call < condition->calls; call++) {
        const struct dsc_sequence sequence = random_call(&bench->random);
        struct decisions decisions;
        if (!send_and_read(bench, condition, &sequence, &decisions))
            continue;
        const double probability = fmin(1, decisions.call.probability);
        struct bin *bin = bins;
        while (probability >= bin_tops[bin - bins])
            bin++;
        bin->calls++;
        bin->right += dsc_symbols_equal(&decisions.call.symbols, &sequence.call);
        bin->expected += probability;
        bin->variance += probability * (1 - probability);
    }
    for (const struct bin *bin = bins; bin < bins + DSC_COUNT(bins); bin++) {
        printf("# %.0f calls: %.0f right, and %.1f expected\n", bin->calls, bin->right,
               bin->expected);
        assert_true(bin->calls >= (double)condition->calls / 20);
        assert_true(fabs(bin->right - bin->expected) <=
                    3 * sqrt(bin->variance) + (bin->calls - bin->expected) / 10 + 0.5);
    }
}

static void in_noise(void **state)
{
    assert_calibrated(*state, &(struct condition){ DSC_BAND_VHF, 0.4, .calls = 300 });
}

static void on_a_path_with_delay_and_flutter(void **state)
{
    assert_calibrated(*state, &(struct condition){ DSC_BAND_HF, 6.5, { 0.006, 10 }, 120 });
}

static int set_up(void **state)
{
    struct bench *bench = calloc(1, sizeof *bench);
    *state = bench;
    if (!bench)
        return -1;
    bench->random.state = 493;
    bench->decoder = burst_decoder_create(NULL);
    return bench->decoder ? 0 : -1;
}

static int tear_down(void **state)
{
    struct bench *bench = *state;
    burst_decoder_destroy(bench->decoder);
    free(bench);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_noise),
        cmocka_unit_test(on_a_path_with_delay_and_flutter),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
