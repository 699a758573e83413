#include "../unit.h"
#include "dscmod/fading.h"
#include "dsp/fsk.h"

#include <math.h>

static void assert_near(double value, double expected, double tolerance)
{
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("%g is not within %g of %g", value, tolerance, expected);
}

/* Against an oscillator that integrates the frequency in small steps, ten days into the audio. */
static void the_waveform_is_continuous_phase_fsk(void **state)
{
    (void)state;
    enum { RATE_HZ = 44100, COUNT = 8000, STEPS = 4 }; /* a bit is 147 such steps */
    const struct dsc_sequence sequence = { .call = { 5, { 120, 120, 1, 117, 12 } } };
    struct burst burst = {
        .dots = 20, .baud = 1200, .centre_hz = 1700, .shift_hz = 800, .start_s = 864000
    };
    dsc_frame_build(&sequence, &burst.frame);
    burst.length_s = (double)burst_call_bits(&burst) / burst.baud;
    static float samples[COUNT];
    for (size_t first = 0; first < COUNT; first += 1000)
        burst_add(&burst, 864000 + (double)first / RATE_HZ, RATE_HZ, NULL, samples + first, 1000);

    double turns = 0;
    for (size_t step = 0; step < COUNT * STEPS; step++) {
        if (step % STEPS == 0 && step > 147)
            assert_near(samples[step / STEPS], sin(2 * M_PI * turns), 1e-4);
        turns += (dsc_frame_bit(&burst.frame, 20, step / 147) ? 1300.0 : 2100) / (RATE_HZ * STEPS);
    }
}

/* A Gaussian Doppler spectrum of deviation s has the autocorrelation exp(-2 (pi s t)^2), and a
 * Rayleigh path is 10 dB down for 9.5% of the time. */
static void a_path_has_the_statistics_of_its_spread(void **state)
{
    (void)state;
    enum { RATE_HZ = 100, COUNT = 1000000, LAG = 40 };
    static float complex gains[COUNT];
    struct fading_path path;
    fading_init(&path, 1, RATE_HZ, 5);
    fading_next(&path, gains, COUNT);

    double power = 0, correlation = 0, faded = 0;
    for (size_t i = LAG; i < COUNT; i++) {
        const double now = FADING_PATHS * crealf(gains[i] * conjf(gains[i]));
        power += now / COUNT;
        faded += (now < 0.1) / (double)COUNT;
        correlation += FADING_PATHS * crealf(gains[i] * conjf(gains[i - LAG])) / COUNT;
    }
    assert_near(power, 1, 0.03);
    assert_near(faded, 0.095, 0.005);
    assert_near(correlation, exp(-2 * pow(M_PI * 0.5 * LAG / RATE_HZ, 2)), 0.03);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_waveform_is_continuous_phase_fsk),
        cmocka_unit_test(a_path_has_the_statistics_of_its_spread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
