#include "../unit.h"
#include "dscdemod/listeners/merge.h"
#include "dscdemod/output/arrivals.h"

#include <math.h>

struct released {
    size_t count;
    unsigned last_channel;
};

static void note_release(void *context, const struct merge_copy *best)
{
    struct released *released = context;
    released->count++;
    released->last_channel = best->channel;
}

static struct merge_copy copy_on(unsigned channel, double at_s, dsc_symbol digits)
{
    struct merge_copy copy = { .channel = channel, .call = { .at_s = at_s, .end_s = at_s + 0.5 } };
    struct dsc_symbols *call = &copy.call.sequence.call;
    *call = (struct dsc_symbols){ 5, { 120, 120, digits, 117 } };
    call->at[4] = dsc_ecc(call->at + 1, 3);
    return copy;
}

static void offer(struct merge *merge, struct merge_copy copy, double now_s)
{
    merge_offer(merge, &copy, now_s);
    merge_advance(merge, now_s);
}

static void a_damaged_copy_waits_for_a_whole_one(void **state)
{
    (void)state;
    struct released released = { 0 };
    struct merge merge = { .release = note_release, .context = &released };
    offer(&merge, copy_on(0, 1, DSC_LOST), 1.5);
    offer(&merge, copy_on(1, 1, 23), 1.8);
    merge_advance(&merge, 1.85);
    assert_int_equal(released.count, 1);
    assert_int_equal(released.last_channel, 1);

    offer(&merge, copy_on(2, 1, 23), 3);
    merge_advance(&merge, INFINITY);
    assert_int_equal(released.count, 1);
}

static void a_whole_copy_is_not_lost_for_being_late(void **state)
{
    (void)state;
    struct released released = { 0 };
    struct merge merge = { .release = note_release, .context = &released };
    offer(&merge, copy_on(0, 1, DSC_LOST), 1.5);
    merge_advance(&merge, 3);
    offer(&merge, copy_on(1, 1, 23), 3);
    merge_advance(&merge, INFINITY);
    assert_int_equal(released.count, 2);
}

static void repeats_and_other_calls_stay_apart_however_many(void **state)
{
    (void)state;
    struct released released = { 0 };
    struct merge merge = { .release = note_release, .context = &released };
    for (unsigned repeat = 0; repeat < 5; repeat++)
        for (unsigned channel = 0; channel < 64; channel++)
            offer(&merge, copy_on(channel, 0.5 * repeat, (dsc_symbol)channel), 9);
    merge_advance(&merge, INFINITY);
    assert_int_equal(released.count, 5 * 64);
}

static void the_lag_ignores_queues_and_other_transmissions(void **state)
{
    (void)state;
    static struct arrivals arrivals;
    /* Three transmissions of a second, an hour apart, each read 300 ms late for its first half. */
    for (int64_t audio_ms = 100; audio_ms <= 3000; audio_ms += 100) {
        const int64_t lag_ms = 3600000 * ((audio_ms - 1) / 1000);
        arrivals_note(&arrivals, audio_ms,
                      audio_ms + lag_ms + ((audio_ms - 1) % 1000 < 500 ? 300 : 0));
    }
    assert_int_equal(arrivals_lag_ms(&arrivals, 250), 0);
    assert_int_equal(arrivals_lag_ms(&arrivals, 1250), 3600000);
    assert_int_equal(arrivals_lag_ms(&arrivals, 9999), 7200000);
}

static void the_lag_follows_a_drifting_card_for_days(void **state)
{
    (void)state;
    static struct arrivals arrivals;
    const int64_t end_ms = 864000000;
    for (int64_t audio_ms = 1000; audio_ms <= end_ms; audio_ms += 1000)
        arrivals_note(&arrivals, audio_ms, audio_ms + audio_ms / 10000);
    assert_in_range(arrivals_lag_ms(&arrivals, end_ms - 5000), 86399, 86400);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_damaged_copy_waits_for_a_whole_one),
        cmocka_unit_test(a_whole_copy_is_not_lost_for_being_late),
        cmocka_unit_test(repeats_and_other_calls_stay_apart_however_many),
        cmocka_unit_test(the_lag_ignores_queues_and_other_transmissions),
        cmocka_unit_test(the_lag_follows_a_drifting_card_for_days),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
