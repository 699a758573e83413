/* How far the demodulator trusts a VHF signal, in level noise and in an earphone socket's. */
#include "../unit.h"
#include "base/random.h"
#include "dscdemod/receiver/control/demodulator.h"

#include <stdlib.h>

enum { SAMPLES_A_BIT = 4, START = 200, SAMPLES = 3000 };

static const struct dsc_sequence alert = {
    .call = { 18, { 112, 112, 23, 20, 12, 34, 50, 105, 15, 1, 20, 1, 30, 14, 5, 100, 127, 19 } },
};

struct bench {
    float complex baseband[SAMPLES];
    struct demodulator *demodulator;
};

/* Its amplitude goes as the frequency to the power `slope`. Beside it, a tone of 1 has 9 dB. */
static void make_noise(double slope, float complex *baseband)
{
    struct dsc_random random = { 1 };
    memset(baseband, 0, SAMPLES * sizeof *baseband);
    for (int hz = 300; hz < 3400; hz++) {
        const double amplitude = 0.01 * pow(hz / 1700.0, slope);
        const double phase = TURN * dsc_random_unit(&random);
        for (int i = 0; i < SAMPLES; i++)
            baseband[i] += (float complex)(amplitude * phasor(phase + TURN * hz * i / BASEBAND_HZ));
    }
}

static void add_frame(const struct dsc_frame *frame, float complex *baseband)
{
    const struct dsc_modem *modem = dsc_modem(DSC_BAND_VHF);
    double phase = 0;
    for (size_t i = 0; i < frame->count * DSC_CHARACTER_BITS * SAMPLES_A_BIT; i++) {
        const double swing_hz =
            modem->shift_hz * (dsc_frame_bit(frame, 0, i / SAMPLES_A_BIT) ? -1 : 1);
        baseband[START + i] += (float complex)phasor(phase);
        phase += TURN * (modem->centre_hz + swing_hz / 2) / BASEBAND_HZ;
    }
}

/* Most calls are settled after one thorough pass, so the LLRs must be scaled down by then. */
static float largest_scale_after_one_pass(struct bench *bench, double noise_slope)
{
    struct dsc_frame frame;
    dsc_frame_build(&alert, &frame);
    make_noise(noise_slope, bench->baseband);
    add_frame(&frame, bench->baseband);

    const struct history history = { bench->baseband, SAMPLES, SAMPLES };
    const struct track track = { DSC_BAND_VHF, START, SAMPLES_A_BIT, .centre_hz = 1700 };
    demodulate_blind(bench->demodulator, &history, &track, &(struct path){ .dispersive = false },
                     frame.count);
    demodulate_with_decisions(bench->demodulator, &history, &frame);
    float most = 0;
    for (size_t place = 0; place < frame.count; place++)
        most = fmaxf(most, bench->demodulator->observation.llr_scale[place]);
    return most;
}

static void level_noise_is_trusted(void **state)
{
    assert_true(largest_scale_after_one_pass(*state, 0) > 0.85F);
}

static void deemphasised_noise_is_not(void **state)
{
    assert_true(largest_scale_after_one_pass(*state, -1) < 0.8F);
}

static int set_up(void **state)
{
    struct bench *bench = calloc(1, sizeof *bench);
    *state = bench;
    if (!bench)
        return -1;
    bench->demodulator = demodulator_create(NULL);
    return bench->demodulator ? 0 : -1;
}

static int tear_down(void **state)
{
    struct bench *bench = *state;
    demodulator_destroy(bench->demodulator);
    free(bench);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(level_noise_is_trusted),
        cmocka_unit_test(deemphasised_noise_is_not),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
