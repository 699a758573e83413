/* The receiver, on signals made here rather than by dscmod. */
#include "../unit.h"
#include "base/random.h"
#include "decode/capacity.h"
#include "dscdemod/receiver/receiver.h"
#include "dsp/maths.h"

#include <pthread.h>
#include <stdlib.h>

enum { RATE_HZ = 8000, SECONDS = 16, SAMPLES = SECONDS * RATE_HZ, CALLS_MAX = 4 };

static const struct dsc_sequence test_call = {
    .call = { 23, { 120, 120, 0,   23,  20,  0,   10,  108, 23,  20,  12, 34,
                    50,  118, 126, 126, 126, 126, 126, 126, 126, 117, 127 } },
};

static const struct dsc_sequence alert = {
    { 18, { 112, 112, 23, 20, 12, 34, 50, 105, 15, 1, 20, 1, 30, 14, 5, 100, 127, 19 } },
    { 7, { 100, 30, 0, 50, 0, 127, 55 } },
};

struct transmitter {
    enum dsc_band band;
    bool phase_jumps;
    double shift_error_hz;
    double drift_hz_a_second;
    double eb_n0_db;
};

struct log {
    struct heard_call calls[CALLS_MAX];
    double reported_s[CALLS_MAX];
    size_t count;
    size_t fed;
};

/* The first dot is at 1 s. Returns the end of the last bit. */
static double transmit(const struct transmitter *how, const struct dsc_sequence *sequence,
                       uint64_t seed, float *audio)
{
    const struct dsc_modem *modem = dsc_modem(how->band);
    const double noise = 0.01;
    const double amplitude = noise * sqrt(4 * pow(10, how->eb_n0_db / 10) * modem->baud / RATE_HZ);
    const double airtime_s = dsc_airtime_s(sequence, DSC_DOTS_SHORT, how->band);
    struct dsc_random random = { seed };
    struct dsc_frame frame;
    dsc_frame_build(sequence, &frame);
    double phase = 0;
    bool last_bit = false;
    for (size_t i = 0; i < SAMPLES; i++) {
        const double t = (double)i / RATE_HZ - 1;
        audio[i] = (float)(noise * dsc_random_gaussian(&random));
        if (t < 0 || t >= airtime_s)
            continue;
        const bool bit = dsc_frame_bit(&frame, DSC_DOTS_SHORT, (size_t)(t * modem->baud));
        if (how->phase_jumps && bit != last_bit)
            phase = TURN * dsc_random_unit(&random);
        last_bit = bit;
        audio[i] += (float)(amplitude * sin(phase));
        const double swing_hz = (modem->shift_hz + how->shift_error_hz) * (bit ? -0.5 : 0.5);
        phase += TURN * (modem->centre_hz + how->drift_hz_a_second * t + swing_hz) / RATE_HZ;
    }
    return 1 + airtime_s;
}

static void on_call(void *context, const struct heard_call *call)
{
    struct log *log = context;
    assert_true(log->count < CALLS_MAX);
    log->reported_s[log->count] = (double)log->fed / RATE_HZ;
    log->calls[log->count++] = *call;
}

static void receive(const float *audio, size_t piece, struct log *log)
{
    *log = (struct log){ 0 };
    struct receiver *receiver = receiver_create(&(struct receiver_settings){
        .rate_hz = RATE_HZ, .measure = true, .on_call = on_call, .context = log });
    assert_non_null(receiver);
    while (log->fed < SAMPLES) {
        const size_t count = smaller(piece, SAMPLES - log->fed);
        log->fed += count;
        receiver_feed(receiver, audio + log->fed - count, count);
    }
    receiver_finish(receiver);
    receiver_destroy(receiver);
}

static bool heard_only(const struct log *log, const struct dsc_sequence *sequence)
{
    return log->count == 1 && dsc_symbols_equal(&log->calls[0].sequence.call, &sequence->call) &&
           dsc_symbols_equal(&log->calls[0].sequence.expansion, &sequence->expansion);
}

static void a_call_is_reported_within_300_ms_of_its_last_bit(void **state)
{
    const struct dsc_sequence *sequences[] = { &test_call, &alert };
    for (enum dsc_band band = DSC_BAND_HF; band <= DSC_BAND_VHF; band++)
        for (size_t i = 0; i < 8; i++) {
            const struct transmitter how = { .band = band, .eb_n0_db = i < 4 ? 6 : 30 };
            const double end_s = transmit(&how, sequences[i % 2], i, *state);
            struct log log;
            receive(*state, 8, &log);
            assert_true(heard_only(&log, sequences[i % 2]));
            assert_true(log.reported_s[0] > end_s && log.reported_s[0] < end_s + 0.3);
            assert_float_equal(log.calls[0].at_s, 1, 0.002);
            assert_float_equal(log.calls[0].end_s, end_s, 0.003);
        }
}

/* A pass is made when the receiver expects a call to end, so one of an odd length waits longest. */
static void so_is_a_vhf_call_of_any_length(void **state)
{
    for (size_t count = 9; count <= CALL_SYMBOLS_MAX; count++) {
        struct dsc_sequence odd = { .call = { count, { 120, 120 } } };
        for (size_t i = 2; i + 2 < count; i++)
            odd.call.at[i] = (dsc_symbol)(i * 37 % 100);
        odd.call.at[count - 2] = 117;
        odd.call.at[count - 1] = dsc_ecc(odd.call.at + 1, count - 2);
        const struct transmitter how = { .band = DSC_BAND_VHF, .eb_n0_db = 15 };
        const double end_s = transmit(&how, &odd, count, *state);
        struct log log;
        receive(*state, 8, &log);
        assert_true(heard_only(&log, &odd));
        assert_true(log.reported_s[0] < end_s + 0.3);
    }
}

static void the_size_of_the_pieces_changes_nothing(void **state)
{
    transmit(&(struct transmitter){ .band = DSC_BAND_HF, .eb_n0_db = 5 }, &alert, 1, *state);
    struct log whole;
    receive(*state, SAMPLES, &whole);
    assert_true(heard_only(&whole, &alert));
    for (size_t piece = 1; piece < 20000; piece = 11 * piece + 2) {
        struct log log;
        receive(*state, piece, &log);
        assert_true(heard_only(&log, &alert));
        assert_float_equal(log.calls[0].snr_db, whole.calls[0].snr_db, 1e-4);
        assert_int_equal(log.calls[0].repaired, whole.calls[0].repaired);
    }
}

static void poor_transmitters_are_heard(void **state)
{
    static const struct transmitter poor[] = {
        { DSC_BAND_HF, .shift_error_hz = 8, .eb_n0_db = 5 },
        { DSC_BAND_HF, .drift_hz_a_second = 1, .eb_n0_db = 7 },
        { DSC_BAND_HF, .phase_jumps = true, .eb_n0_db = 8 },
        { DSC_BAND_HF, true, .shift_error_hz = -10, .drift_hz_a_second = -1, .eb_n0_db = 40 },
        { DSC_BAND_VHF, .shift_error_hz = -20, .eb_n0_db = 5 },
        { DSC_BAND_VHF, .phase_jumps = true, .eb_n0_db = 14 },
    };
    for (size_t i = 0; i < DSC_COUNT(poor); i++) {
        size_t heard = 0;
        for (uint64_t seed = 0; seed < 10; seed++) {
            struct log log;
            transmit(&poor[i], &test_call, seed, *state);
            receive(*state, SAMPLES, &log);
            heard += heard_only(&log, &test_call);
        }
        assert_in_range(heard, 9, 10);
    }
}

static void the_shift_of_a_poor_transmitter_is_measured(void **state)
{
    static const struct transmitter poor[] = {
        { DSC_BAND_HF, .shift_error_hz = 8, .eb_n0_db = 30 },
        { DSC_BAND_HF, .shift_error_hz = 22, .eb_n0_db = 30 },
        { DSC_BAND_HF, .shift_error_hz = 30, .eb_n0_db = 30 },
        { DSC_BAND_HF, .phase_jumps = true, .shift_error_hz = -10, .eb_n0_db = 30 },
        { DSC_BAND_VHF, .shift_error_hz = -30, .eb_n0_db = 30 },
        { DSC_BAND_VHF, .shift_error_hz = 200, .eb_n0_db = 30 },
    };
    for (size_t i = 0; i < DSC_COUNT(poor); i++) {
        const struct dsc_modem *modem = dsc_modem(poor[i].band);
        struct log log;
        transmit(&poor[i], &test_call, i, *state);
        receive(*state, SAMPLES, &log);
        assert_true(heard_only(&log, &test_call));
        const struct measurements *measured = &log.calls[0].measured;
        assert_true(measured->made);
        const double shift_hz = modem->shift_hz + poor[i].shift_error_hz;
        assert_true(fabs(measured->shift_hz / shift_hz - 1) < 0.015);
        assert_true(fabs(measured->baud / modem->baud - 1) < 100e-6);
        assert_int_equal(measured->dots, DSC_DOTS_SHORT);
    }
}

static void settings_outside_the_limits_are_refused(void **state)
{
    (void)state;
    const struct receiver_settings good[] = {
        { RECEIVER_RATE_MIN_HZ, DSC_BAND_HF, RECEIVER_CENTRE_MIN_HZ, .on_call = on_call },
        { RECEIVER_RATE_MAX_HZ, DSC_BAND_UNKNOWN, RECEIVER_CENTRE_MAX_HZ, .on_call = on_call },
    };
    const struct receiver_settings bad[] = {
        { 0, .on_call = on_call },
        { RECEIVER_RATE_MIN_HZ - 1, .on_call = on_call },
        { RECEIVER_RATE_MAX_HZ + 1, .on_call = on_call },
        { RATE_HZ, .centre_hz = RECEIVER_CENTRE_MIN_HZ - 1, .on_call = on_call },
        { RATE_HZ, .centre_hz = RECEIVER_CENTRE_MAX_HZ + 1, .on_call = on_call },
        { RATE_HZ, .centre_hz = -1700, .on_call = on_call },
        { RATE_HZ, .centre_hz = NAN, .on_call = on_call },
        { RATE_HZ, .on_call = NULL },
    };
    for (size_t i = 0; i < DSC_COUNT(good); i++) {
        struct receiver *receiver = receiver_create(&good[i]);
        assert_non_null(receiver);
        receiver_finish(receiver);
        receiver_destroy(receiver);
    }
    for (size_t i = 0; i < DSC_COUNT(bad); i++)
        assert_null(receiver_create(&bad[i]));
}

struct listener {
    pthread_t thread;
    const float *audio;
    unsigned heard;
};

static void count_call(void *context, const struct heard_call *call)
{
    struct listener *listener = context;
    listener->heard += dsc_symbols_equal(&call->sequence.call, &test_call.call);
}

enum { THREADS = 6, RECEIVERS_EACH = 4 };

static void *listen_in_turn(void *context)
{
    struct listener *listener = context;
    for (int i = 0; i < RECEIVERS_EACH; i++) {
        struct receiver *receiver = receiver_create(&(struct receiver_settings){
            .rate_hz = RATE_HZ, .on_call = count_call, .context = listener });
        if (!receiver)
            break;
        receiver_feed(receiver, listener->audio, 2 * RATE_HZ);
        receiver_destroy(receiver);
    }
    return NULL;
}

static void receivers_are_created_and_run_on_several_threads(void **state)
{
    transmit(&(struct transmitter){ .band = DSC_BAND_VHF, .eb_n0_db = 15 }, &test_call, 1, *state);
    struct listener listeners[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        listeners[i] = (struct listener){ .audio = *state };
        assert_int_equal(pthread_create(&listeners[i].thread, NULL, listen_in_turn, &listeners[i]),
                         0);
    }
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(listeners[i].thread, NULL);
    for (size_t i = 0; i < THREADS; i++)
        assert_int_equal(listeners[i].heard, RECEIVERS_EACH);
}

static int allocate(void **state)
{
    *state = calloc(1, SAMPLES * sizeof(float));
    return *state ? 0 : -1;
}

static int release(void **state)
{
    free(*state);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_call_is_reported_within_300_ms_of_its_last_bit),
        cmocka_unit_test(so_is_a_vhf_call_of_any_length),
        cmocka_unit_test(the_size_of_the_pieces_changes_nothing),
        cmocka_unit_test(poor_transmitters_are_heard),
        cmocka_unit_test(the_shift_of_a_poor_transmitter_is_measured),
        cmocka_unit_test(settings_outside_the_limits_are_refused),
        cmocka_unit_test(receivers_are_created_and_run_on_several_threads),
    };
    return cmocka_run_group_tests(tests, allocate, release);
}
