/* The receiver for VHF from IQ, on signals made here from the formula of M.493 1.3.2. */
#include "../unit.h"
#include "base/random.h"
#include "dscdemod/fm/arbiter.h"
#include "dscdemod/fm/fm_receiver.h"
#include "dscdemod/fm/impulse_blanker.h"
#include "link/frame.h"

#include <stdlib.h>

enum { CALLS_MAX = 8, SLOT = FM_RATE_HZ * 3 / 4, LEAD = FM_RATE_HZ / 4, BIT = FM_RATE_HZ / 1200 };

static const struct dsc_sequence alert = {
    .call = { 18, { 112, 112, 23, 20, 12, 34, 50, 105, 15, 1, 20, 1, 30, 14, 5, 100, 127, 19 } },
};

/* Zeros are a good transmitter on a quiet channel. */
struct scene {
    size_t calls;
    double eb_n0_db;
    double index;
    double carrier_hz;
    double wander_hz;  /* the root mean square of residual FM */
    double drift_hz_s; /* from the first dot on */
    double spike;      /* amplitudes, against the noise's */
    double neighbour;  /* FM speech, 25 kHz above the carrier */
    double spark;      /* a hundred of them a second */
    bool random_bits;  /* in place of the call */
    bool cheap;
};

struct air {
    float complex samples[CALLS_MAX * SLOT];
    size_t count;
    struct heard_call heard[2 * CALLS_MAX];
    size_t lines;
};

static void assert_near(double value, double expected, double tolerance)
{
    if (fabs(value - expected) > tolerance)
        fail_msg("%g is not within %g of %g", value, tolerance, expected);
}

static void add_call(const struct scene *scene, struct dsc_random *random, float complex *samples)
{
    const double amplitude = sqrt(pow(10, scene->eb_n0_db / 10) / BIT);
    const double index = scene->index > 0 ? scene->index : 2;
    /* Residual FM has a bandwidth of 100 Hz. */
    const double memory = exp(-TURN * 100 / FM_RATE_HZ);
    struct dsc_frame frame;
    dsc_frame_build(&alert, &frame);
    double subcarrier = TURN * dsc_random_unit(random);
    double carrier = TURN * dsc_random_unit(random);
    double wander = 0;
    for (size_t bit = 0; bit < dsc_bit_count(&alert, DSC_DOTS_SHORT); bit++) {
        const bool one = scene->random_bits ? dsc_random_below(random, 2) == 1
                                            : dsc_frame_bit(&frame, DSC_DOTS_SHORT, bit);
        for (size_t i = bit * BIT; i < (bit + 1) * BIT; i++) {
            samples[i] += (float complex)(amplitude * phasor(carrier + index * sin(subcarrier)));
            wander = memory * wander + sqrt(1 - memory * memory) * dsc_random_gaussian(random);
            const double hz = scene->carrier_hz + scene->wander_hz * wander +
                              scene->drift_hz_s * (double)i / FM_RATE_HZ;
            carrier += TURN * hz / FM_RATE_HZ;
            subcarrier += TURN * (one ? 1300 : 2100) / FM_RATE_HZ;
        }
    }
}

static void make_air(const struct scene *scene, struct air *air)
{
    struct dsc_random random = { 70 };
    air->count = scene->calls * SLOT;
    for (size_t i = 0; i < air->count; i++) {
        const double time_s = (double)i / FM_RATE_HZ;
        const double real = dsc_random_gaussian(&random);
        const double imaginary = dsc_random_gaussian(&random);
        const double speech = 3 * sin(TURN * 430 * time_s) + sin(TURN * 1130 * time_s);
        air->samples[i] = (float complex)(
            M_SQRT1_2 * (real + imaginary * (double complex)I) + scene->spike +
            scene->neighbour * phasor(TURN * (scene->carrier_hz + 25000) * time_s + speech) +
            (dsc_random_below(&random, FM_RATE_HZ / 100) == 0 ? scene->spark : 0));
    }
    for (size_t call = 0; call < scene->calls; call++)
        add_call(scene, &random, air->samples + call * SLOT + LEAD);
}

static void on_call(void *context, const struct heard_call *call)
{
    struct air *air = context;
    assert_in_range(air->lines, 0, DSC_COUNT(air->heard) - 1);
    air->heard[air->lines++] = *call;
}

static struct fm_receiver *listen_to(struct air *air, bool thorough)
{
    air->lines = 0;
    struct fm_receiver *receiver = fm_receiver_create(
        &(struct fm_settings){ .thorough = thorough, .on_call = on_call, .context = air });
    assert_non_null(receiver);
    return receiver;
}

/* The calls that came out whole. None may be wrong, out of place or given twice. */
static size_t hear(struct air *air, struct scene scene)
{
    make_air(&scene, air);
    struct fm_receiver *receiver = listen_to(air, !scene.cheap);
    fm_receiver_feed(receiver, air->samples, air->count);
    fm_receiver_finish(receiver);
    fm_receiver_destroy(receiver);

    bool seen[CALLS_MAX] = { false };
    size_t whole = 0;
    for (const struct heard_call *call = air->heard; call < air->heard + air->lines; call++) {
        const size_t slot = (size_t)(call->end_s * FM_RATE_HZ / SLOT);
        assert_in_range(slot, 0, scene.calls - 1);
        assert_false(seen[slot]);
        seen[slot] = true;
        if (!dsc_call_intact(&call->sequence.call))
            continue;
        assert_true(dsc_symbols_equal(&call->sequence.call, &alert.call));
        assert_near(call->end_s - (double)(slot * SLOT + LEAD) / FM_RATE_HZ,
                    dsc_airtime_s(&alert, DSC_DOTS_SHORT, DSC_BAND_VHF), 0.001);
        whole++;
    }
    return whole;
}

/* The first sidebands alone would give about half of them. */
static void calls_are_heard_far_below_the_threshold(void **state)
{
    assert_in_range(hear(*state, (struct scene){ 8, 3.5, .carrier_hz = 730 }), 7, 8);
}

static void the_cheap_path_is_a_discriminator(void **state)
{
    assert_int_equal(hear(*state, (struct scene){ 2, 15, .carrier_hz = -9000, .cheap = true }), 2);
    assert_int_equal(hear(*state, (struct scene){ 2, 6, .cheap = true }), 0);
}

static void a_carrier_is_found_60_ppm_out_beside_a_spike_and_a_neighbour(void **state)
{
    struct scene scene = { 2, 6, .carrier_hz = -9400, .spike = 2, .neighbour = 10 };
    assert_int_equal(hear(*state, scene), 2);
    scene = (struct scene){ 2, 6, .carrier_hz = 10900 };
    assert_int_equal(hear(*state, scene), 2);
}

static void a_spike_among_the_sidebands_is_taken_out(void **state)
{
    assert_int_equal(hear(*state, (struct scene){ 2, 6, .carrier_hz = 1300, .spike = 3 }), 2);
}

static void sparks_are_blanked(void **state)
{
    assert_int_equal(hear(*state, (struct scene){ 2, 6, .carrier_hz = 400, .spark = 60 }), 2);
}

/* As when speech swings a neighbour's carrier up the skirt of the channel's filter. */
static void a_smooth_burst_is_not_blanked(void **state)
{
    (void)state;
    enum { BURST = 300, SPARK = 600 };
    struct impulse_blanker blanker = { 0 };
    float complex tick[FM_TICK];
    for (int i = 0; i < FM_TICK; i++)
        tick[i] = (float)(1 + 30 * exp(-(i - BURST) * (i - BURST) / 40.0) + (i == SPARK ? 30 : 0));
    impulse_blanker_run(&blanker, tick);
    for (int i = 0; i < FM_TICK; i++)
        assert_int_equal(power_of(tick[i]) == 0, i == SPARK);
}

static void a_noisy_synthesiser_is_followed_at_any_usual_index(void **state)
{
    const double indexes[] = { 1.2, 2.8 };
    for (size_t i = 0; i < DSC_COUNT(indexes); i++)
        assert_in_range(hear(*state, (struct scene){ 4, 7.5, indexes[i], -500, .wander_hz = 30 }),
                        3, 4);
}

static void what_fits_no_model_is_left_to_the_discriminator(void **state)
{
    assert_int_equal(hear(*state, (struct scene){ 2, 16, .index = 4.5, .carrier_hz = 600 }), 2);
    assert_int_equal(hear(*state, (struct scene){ 2, 16, .wander_hz = 300 }), 2);
    assert_int_equal(hear(*state, (struct scene){ 2, 16, .drift_hz_s = 6000 }), 2);
}

static void other_data_on_the_same_tones_gives_no_line(void **state)
{
    struct air *air = *state;
    assert_int_equal(hear(air, (struct scene){ 1, 8, .carrier_hz = 200 }), 1);
    hear(air, (struct scene){ 4, 8, .carrier_hz = 200, .random_bits = true });
    assert_int_equal(air->lines, 0);
}

static void level_carrier_and_index_are_measured(void **state)
{
    struct air *air = *state;
    const double levels_db[] = { 6, 18, 45 };
    for (size_t i = 0; i < DSC_COUNT(levels_db); i++) {
        assert_int_equal(hear(air, (struct scene){ 1, levels_db[i], 1.7, .carrier_hz = -4321 }), 1);
        assert_near(air->heard[0].snr_db, levels_db[i] + 10 * log10(1200.0 / 2500), 0.8);
        assert_true(air->heard[0].measured.has_offset);
        assert_near(air->heard[0].measured.offset_hz, -4321, 15);
        assert_near(air->heard[0].measured.index, 1.7, 0.06);
    }
}

static void the_split_and_the_gain_change_nothing(void **state)
{
    struct air *air = *state;
    assert_int_equal(hear(air, (struct scene){ 1, 6, .carrier_hz = 900 }), 1);
    const struct heard_call first = air->heard[0];
    for (size_t i = 0; i < air->count; i++)
        air->samples[i] *= 0x1p-16F;
    struct fm_receiver *receiver = listen_to(air, true);
    for (size_t i = 0; i < air->count; i += 7)
        fm_receiver_feed(receiver, air->samples + i, smaller(7, air->count - i));
    fm_receiver_finish(receiver);
    fm_receiver_destroy(receiver);
    assert_int_equal(air->lines, 1);
    assert_true(dsc_symbols_equal(&air->heard[0].sequence.call, &alert.call));
    assert_near(air->heard[0].at_s, first.at_s, 1e-5);
    assert_near(air->heard[0].snr_db, first.snr_db, 0.01);
}

static void a_stall_brings_the_call_out_once(void **state)
{
    struct air *air = *state;
    make_air(&(struct scene){ 2, 20, .carrier_hz = 300 }, air);
    const size_t stalled = SLOT - FM_TICK;
    struct fm_receiver *receiver = listen_to(air, true);
    fm_receiver_feed(receiver, air->samples, stalled);
    assert_int_equal(air->lines, 0);
    fm_receiver_stall(receiver);
    assert_int_equal(air->lines, 1);
    fm_receiver_feed(receiver, air->samples + stalled, air->count - stalled);
    fm_receiver_finish(receiver);
    fm_receiver_destroy(receiver);
    assert_int_equal(air->lines, 2);
}

static const struct dsc_symbols *arbitrate(struct air *air, struct heard_call one,
                                           struct heard_call other)
{
    static struct arbiter arbiter;
    arbiter = (struct arbiter){ .on_ruling = on_call, .context = air };
    air->lines = 0;
    arbiter_offer(&arbiter, &one, 2);
    arbiter_advance(&arbiter, 2.02);
    arbiter_offer(&arbiter, &other, 2.02);
    arbiter_flush(&arbiter);
    assert_int_equal(air->lines, 1);
    return &air->heard[0].sequence.call;
}

static void a_whole_reading_beats_a_damaged_one_but_not_another_whole(void **state)
{
    const struct heard_call whole = { .sequence = alert, .at_s = 1, .end_s = 1.45 };
    struct heard_call other = whole;
    other.sequence.call.at[3] = DSC_LOST;
    assert_true(dsc_symbols_equal(arbitrate(*state, other, whole), &alert.call));

    other = whole;
    other.sequence.call.at[3] ^= 1;
    other.sequence.call.at[4] ^= 1;
    assert_true(dsc_call_intact(&other.sequence.call));
    const struct dsc_symbols *ruling = arbitrate(*state, whole, other);
    for (size_t i = 0; i < alert.call.count; i++)
        assert_int_equal(ruling->at[i], i == 3 || i == 4 ? DSC_LOST : alert.call.at[i]);
}

static void the_tail_of_a_relay_is_no_alert(void **state)
{
    struct heard_call relay = { .sequence.call = { 8, { 116, 116, 112, 0, 23, 20, 0, 10 } },
                                .at_s = 1,
                                .end_s = 1.6 };
    struct dsc_symbols *symbols = &relay.sequence.call;
    for (size_t i = 1; i + 1 < alert.call.count; i++)
        dsc_symbols_append(symbols, alert.call.at[i]);
    dsc_symbols_append(symbols, dsc_ecc(symbols->at + 1, symbols->count - 1));
    const struct heard_call tail = { .sequence = alert, .at_s = 1.15, .end_s = 1.6 };
    assert_true(dsc_symbols_equal(arbitrate(*state, tail, relay), symbols));
    assert_true(dsc_symbols_equal(arbitrate(*state, relay, tail), symbols));
}

static int set_up(void **state)
{
    *state = malloc(sizeof(struct air));
    return *state ? 0 : -1;
}

static int tear_down(void **state)
{
    free(*state);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(calls_are_heard_far_below_the_threshold),
        cmocka_unit_test(the_cheap_path_is_a_discriminator),
        cmocka_unit_test(a_carrier_is_found_60_ppm_out_beside_a_spike_and_a_neighbour),
        cmocka_unit_test(a_spike_among_the_sidebands_is_taken_out),
        cmocka_unit_test(sparks_are_blanked),
        cmocka_unit_test(a_smooth_burst_is_not_blanked),
        cmocka_unit_test(a_noisy_synthesiser_is_followed_at_any_usual_index),
        cmocka_unit_test(what_fits_no_model_is_left_to_the_discriminator),
        cmocka_unit_test(other_data_on_the_same_tones_gives_no_line),
        cmocka_unit_test(level_carrier_and_index_are_measured),
        cmocka_unit_test(the_split_and_the_gain_change_nothing),
        cmocka_unit_test(a_stall_brings_the_call_out_once),
        cmocka_unit_test(a_whole_reading_beats_a_damaged_one_but_not_another_whole),
        cmocka_unit_test(the_tail_of_a_relay_is_no_alert),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
