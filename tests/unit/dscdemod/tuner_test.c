#include "../unit.h"
#include "base/count.h"
#include "dscdemod/tuner/filter_bank.h"
#include "dscdemod/tuner/tuner.h"
#include "dsp/fsk.h"

#include <stdlib.h>

enum { TICKS = 3, TICK_MAX = 1920, PIECE = 4096 };

/* One channel of a filter bank, and its last tick. */
struct probe {
    struct tuner_settings settings;
    double listen_hz;
    struct channel_plan plan;
    size_t ticks;
    float complex tick[TICK_MAX];
};

static void keep_tick(void *context, const float complex *samples)
{
    struct probe *probe = context;
    if (++probe->ticks == TICKS)
        memcpy(probe->tick, samples, probe->plan.tick_length * sizeof *samples);
}

/* Feeds a tone of amplitude 1, this far from the channel, in pieces of this many frames. */
static void feed_tone(struct probe *probe, double offset_hz, size_t piece)
{
    struct tuner_settings *settings = &probe->settings;
    settings->has_dial = true;
    settings->listen_hz = &probe->listen_hz;
    settings->listen_count = 1;
    assert_true(channel_plan_init(&probe->plan, settings, NULL));
    struct filter_bank *bank =
        filter_bank_create(&probe->plan, settings->rate_hz, settings->real, keep_tick, probe);
    assert_non_null(bank);
    const double complex turn =
        phasor(TURN * (probe->listen_hz + offset_hz - settings->dial_hz) / settings->rate_hz);
    double complex tone = 1;
    for (probe->ticks = 0; probe->ticks < TICKS;) {
        float samples[2 * PIECE];
        float *next = samples;
        for (size_t i = 0; i < piece; i++, tone *= turn) {
            *next++ = (float)creal(tone);
            if (!settings->real)
                *next++ = (float)cimag(tone);
        }
        filter_bank_feed(bank, samples, piece);
    }
    filter_bank_destroy(bank);
}

/* The power of what differs from a tone of this amplitude that has had no delay. */
static double error_db(const struct probe *probe, double offset_hz, double amplitude)
{
    const size_t length = probe->plan.tick_length;
    double power = 1e-30;
    for (size_t i = 0; i < length; i++) {
        const double time_s = (TICKS - 1 + (double)i / (double)length) / TUNER_TICKS_PER_S;
        power += pow(cabs(probe->tick[i] - amplitude * phasor(TURN * offset_hz * time_s)), 2);
    }
    return 10 * log10(power / (double)length);
}

static const struct {
    double rate_hz, dial_hz, listen_hz;
    bool real;
} CASES[] = {
    { 12001.1, 8414e3, 8414500, false },     { 96000, 8420e3, 8376500, false },
    { 768000, 2000e3, 2187500, false },      { 192001, 2100e3, 2187500, true },
    { 64.8e6, 0, 16804500, true },           { 96000, 156.52e6, 156.525e6, false },
    { 250000, 156.525e6, 156.525e6, false }, { 2.4e6, 157.6e6, 156.525e6, false },
};

static struct probe *probe_for(size_t i)
{
    static struct probe probe;
    probe.settings = (struct tuner_settings){ .rate_hz = CASES[i].rate_hz,
                                              .real = CASES[i].real,
                                              .dial_hz = CASES[i].dial_hz };
    probe.listen_hz = CASES[i].listen_hz;
    return &probe;
}

static void a_tone_in_the_channel_keeps_its_size_time_and_phase(void **state)
{
    (void)state;
    for (size_t i = 0; i < DSC_COUNT(CASES); i++) {
        struct probe *probe = probe_for(i);
        const double offset_hz = (probe->listen_hz < 30e6 ? 1533.3 : 17777.7) * (i % 2 ? 1 : -1);
        feed_tone(probe, offset_hz, PIECE);
        if (error_db(probe, offset_hz, 1) > -80)
            fail_msg("case %zu is out by %.1f dB", i, error_db(probe, offset_hz, 1));
    }
}

static void a_tone_outside_it_is_ninety_decibels_down(void **state)
{
    (void)state;
    for (size_t i = 0; i < DSC_COUNT(CASES); i++) {
        struct probe *probe = probe_for(i);
        const double first_hz = probe->listen_hz < 30e6 ? 2150 : 30500;
        const double last_hz = probe->settings.rate_hz / (probe->settings.real ? 20 : 2.5);
        const int steps = probe->settings.rate_hz > 1e7 ? 2 : 12;
        for (int step = 0; step <= steps; step++) {
            const double offset_hz = first_hz * pow(last_hz / first_hz, (double)step / steps);
            feed_tone(probe, step % 2 ? offset_hz : -offset_hz, PIECE);
            if (error_db(probe, 0, 0) > -90)
                fail_msg("case %zu at %.0f Hz: %.1f dB", i, offset_hz, error_db(probe, 0, 0));
        }
    }
}

static void how_the_input_is_split_changes_no_bit(void **state)
{
    (void)state;
    for (size_t i = 0; i < 4; i++) {
        struct probe *probe = probe_for(i);
        float complex whole[TICK_MAX];
        feed_tone(probe, 300, PIECE);
        memcpy(whole, probe->tick, sizeof whole);
        feed_tone(probe, 300, 7);
        assert_memory_equal(whole, probe->tick, sizeof whole);
    }
}

static void senseless_settings_are_refused_with_a_reason(void **state)
{
    (void)state;
    const struct tuner_settings senseless[] = {
        { .rate_hz = 0 },
        { .rate_hz = 131e6 },
        { .rate_hz = 48000, .listen_all = true },
        { .rate_hz = 48000, .has_dial = true, .dial_hz = 100e6, .listen_all = true },
        { .rate_hz = 48000, .has_dial = true, .dial_hz = 1e30 },
    };
    for (size_t i = 0; i < DSC_COUNT(senseless); i++) {
        struct dsc_buffer problem = { 0 };
        assert_null(tuner_create(&senseless[i], &problem));
        assert_true(problem.length > 0);
        dsc_buffer_free(&problem);
    }
}

struct log {
    size_t calls;
    double last_at_s;
    double lost_s;
};

static void note_call(void *context, const struct heard_call *call)
{
    struct log *log = context;
    log->calls += dsc_call_intact(&call->sequence.call);
    log->last_at_s = call->at_s;
}

static void note_overflow(void *context, double at_s, double length_s)
{
    (void)at_s;
    ((struct log *)context)->lost_s += length_s;
}

/* Feeds `count` seconds, each with a call, in one go. The tuner's thread cannot get to the end of
 * them first, since it has room for few findings and nothing takes them meanwhile. */
static void feed_calls(struct tuner *tuner, size_t count, bool live)
{
    enum { RATE_HZ = 16000 };
    const struct dsc_sequence sequence = { .call = { 9,
                                                     { 121, 121, 93, 10, 62, 24, 35, 127, 84 } } };
    struct burst burst = {
        .dots = 20, .baud = 1200, .centre_hz = 1700, .shift_hz = 800, .start_s = 0.5, .index = 2
    };
    dsc_frame_build(&sequence, &burst.frame);
    burst.length_s = (double)burst_call_bits(&burst) / burst.baud;
    float complex *samples = calloc(count * RATE_HZ, sizeof *samples);
    assert_non_null(samples);
    burst_add_iq(&burst, 0, RATE_HZ, NULL, samples, RATE_HZ);
    for (size_t i = 1; i < count; i++)
        memcpy(samples + i * RATE_HZ, samples, RATE_HZ * sizeof *samples);
    tuner_feed(tuner, (const float *)samples, count * RATE_HZ, live);
    free(samples);
}

static struct log hear(size_t seconds, bool live)
{
    struct log log = { 0 };
    struct tuner *tuner = tuner_create(&(struct tuner_settings){ .rate_hz = 16000,
                                                                 .band = DSC_BAND_VHF,
                                                                 .on_call = note_call,
                                                                 .on_overflow = note_overflow,
                                                                 .context = &log },
                                       NULL);
    assert_non_null(tuner);
    feed_calls(tuner, seconds, live);
    feed_calls(tuner, 14, false);
    tuner_finish(tuner);
    tuner_destroy(tuner);
    return log;
}

static void a_recording_waits_for_the_receivers(void **state)
{
    (void)state;
    const struct log log = hear(1, false);
    assert_int_equal(log.calls, 15);
    assert_true(log.lost_s == 0);
}

static void live_input_that_outruns_them_is_reported_and_time_keeps_counting(void **state)
{
    (void)state;
    const struct log log = hear(90, true);
    assert_true(log.lost_s > 1);
    assert_true(fabs((double)log.calls + log.lost_s - 104) < log.lost_s / 3);
    assert_true(fabs(log.last_at_s - 103.5) < 0.002);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tone_in_the_channel_keeps_its_size_time_and_phase),
        cmocka_unit_test(a_tone_outside_it_is_ninety_decibels_down),
        cmocka_unit_test(how_the_input_is_split_changes_no_bit),
        cmocka_unit_test(senseless_settings_are_refused_with_a_reason),
        cmocka_unit_test(a_recording_waits_for_the_receivers),
        cmocka_unit_test(live_input_that_outruns_them_is_reported_and_time_keeps_counting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
