/* Random distresses, told by real calls that are then lost, damaged and put out of order. */
#include "../unit.h"

#include "base/random.h"
#include "call/complete.h"
#include "call/encode.h"
#include "traffic/casebook.h"

#include <stdlib.h>

enum { TRIALS = 1500, SHIPS = 3, STEPS = 10, CALLS_MAX = SHIPS * STEPS * 5, MINUTE_MS = 60000 };
enum { FIRST_SHIP = 232012345, COAST = 2320001, RELAYER = 227006760 };

struct sent {
    int ship;
    struct dsc_call call;
    int64_t fix_ms; /* when its position was taken, which the call gives only as a time of day */
    struct dsc_report report;
    uint64_t case_number;
};

struct trial {
    struct dsc_random random;
    unsigned loss_percent, damage_percent;
    size_t count;
    struct sent calls[CALLS_MAX];
    struct dsc_casebook *book;
};

static unsigned below(struct trial *trial, unsigned limit)
{
    return dsc_random_below(&trial->random, limit);
}

/* Damage loses a few symbols after the format, and may make one more wrong. */
static void transmit(struct trial *trial, struct sent sent, int64_t utc_ms)
{
    struct dsc_sequence sequence;
    dsc_call_complete(&sent.call);
    dsc_encode(&sent.call, &sequence);
    if (below(trial, 100) < trial->loss_percent)
        return;
    struct dsc_symbols *symbols = &sequence.call;
    if (below(trial, 100) < trial->damage_percent) {
        const unsigned after_format = (unsigned)symbols->count - 2;
        if (below(trial, 3) == 0)
            symbols->at[2 + below(trial, after_format)] = (dsc_symbol)below(trial, 128);
        for (unsigned lost = 1 + below(trial, 8); lost > 0; lost--)
            symbols->at[2 + below(trial, after_format)] = DSC_LOST;
    }
    struct dsc_parsed parsed;
    dsc_parse(&sequence, DSC_BAND_VHF, &parsed);
    const struct dsc_heard heard = { DSC_HEARD_AT_UTC, .ms = utc_ms, .serial = trial->count + 1 };
    sent.report = dsc_report_of(&parsed, symbols, 0, &heard);
    trial->calls[trial->count++] = sent;
}

/* Each alert has a fresh fix, and any other call repeats one of the alerts so far. The ships are
 * sisters, a few miles apart, and their stories run across midnight. */
static void invent_story(struct trial *trial, int ship, bool may_cancel)
{
    struct sent alerts[STEPS];
    unsigned alert_count = 0;
    int64_t now_ms = (INT64_C(20000) * 24 * 60 + 23 * 60 + below(trial, 60)) * MINUTE_MS;
    for (unsigned step = 1 + below(trial, STEPS); step > 0; step--) {
        now_ms += (int64_t)(2 + below(trial, 20)) * MINUTE_MS;
        const unsigned kind = alert_count == 0 ? 0 : below(trial, may_cancel ? 6 : 5);
        if (kind < 2) {
            struct sent *alert = &alerts[alert_count++];
            *alert = (struct sent){ ship, .fix_ms = now_ms - MINUTE_MS };
            alert->call = (struct dsc_call){
                DSC_TYPE_DISTRESS,
                DSC_BAND_VHF,
                .from = dsc_mmsi((uint32_t)(FIRST_SHIP + ship)),
                .nature = (dsc_symbol)(100 + below(trial, 7)),
                .position = dsc_position_at(50 + alert_count / 60.0, -1 - ship / 20.0),
                .utc_minutes = dsc_utc_minutes(alert->fix_ms),
            };
            for (int64_t i = 0; i < 5; i++)
                transmit(trial, *alert, now_ms + 450 * i);
            continue;
        }
        static const enum dsc_type types[] = { DSC_TYPE_DISTRESS_ACK, DSC_TYPE_DISTRESS_RELAY,
                                               DSC_TYPE_DISTRESS_RELAY, DSC_TYPE_DISTRESS_CANCEL };
        const uint32_t senders[] = { COAST, COAST, RELAYER, (uint32_t)(FIRST_SHIP + ship) };
        struct sent sent = alerts[below(trial, alert_count)];
        sent.call.casualty = sent.call.from;
        sent.call.type = types[kind - 2];
        sent.call.from = dsc_mmsi(senders[kind - 2]);
        transmit(trial, sent, now_ms);
    }
}

static int by_time(const void *a, const void *b)
{
    return dsc_heard_order(&((const struct sent *)a)->report.heard,
                           &((const struct sent *)b)->report.heard);
}

static void fill_book(struct trial *trial, bool shuffled)
{
    qsort(trial->calls, trial->count, sizeof *trial->calls, by_time);
    for (size_t i = trial->count; shuffled && i > 1; i--) {
        struct sent *other = &trial->calls[below(trial, (unsigned)i)];
        const struct sent moved = *other;
        *other = trial->calls[i - 1];
        trial->calls[i - 1] = moved;
    }
    for (struct sent *sent = trial->calls; sent < trial->calls + trial->count; sent++)
        sent->case_number = dsc_casebook_add(trial->book, &sent->report)->count.key;
}

/* One book serves all the trials, since it is slow to make. */
static void run_trials(bool may_cancel, bool may_damage, void (*check)(const struct trial *, int))
{
    static struct trial trial;
    trial.book = dsc_casebook_create();
    assert_non_null(trial.book);
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        trial.random.state = seed;
        trial.count = 0;
        trial.loss_percent = 30 * below(&trial, 3);
        trial.damage_percent = may_damage ? 30 * below(&trial, 3) : 0;
        for (int ship = 0; ship < SHIPS; ship++)
            invent_story(&trial, ship, may_cancel);
        fill_book(&trial, seed % 2);
        for (int ship = 0; ship < SHIPS; ship++)
            check(&trial, ship);

        uint64_t calls = 0;
        for (const struct dsc_case *distress; (distress = dsc_casebook_take_oldest(trial.book));)
            calls += distress->count.calls;
        assert_int_equal(calls, trial.count);
    }
    dsc_casebook_destroy(trial.book);
}

/* The last intact call about the ship that has one of these roles, as bits; or NULL. */
static const struct sent *last_intact(const struct trial *trial, int ship, unsigned roles)
{
    const struct sent *last = NULL;
    for (const struct sent *sent = trial->calls; sent < trial->calls + trial->count; sent++)
        if (sent->ship == ship && !sent->report.damaged && roles >> sent->report.role & 1 &&
            (!last || by_time(sent, last) > 0))
            last = sent;
    return last;
}

static const struct dsc_case *case_of(const struct trial *trial, const struct sent *sent)
{
    return dsc_casebook_case(trial->book, sent->case_number);
}

enum { ANSWERS = 1 << DSC_ROLE_ACK | 1 << DSC_ROLE_CANCEL };

static void check_open(const struct trial *trial, int ship)
{
    const struct sent *answer = last_intact(trial, ship, ANSWERS);
    for (const struct sent *sent = trial->calls; sent < trial->calls + trial->count; sent++) {
        const struct dsc_case *distress = case_of(trial, sent);
        const bool is_its_own =
            dsc_same_station(distress->casualty.identity, dsc_mmsi((uint32_t)(FIRST_SHIP + ship)));
        if (sent->ship == ship && !sent->report.damaged)
            assert_true(is_its_own);
        if (is_its_own && sent->report.role == DSC_ROLE_ALERT &&
            (!answer || by_time(sent, answer) > 0))
            assert_false(dsc_case_is_settled(distress));
    }
}

static void an_alert_with_no_intact_answer_after_it_is_in_an_open_case_of_its_ship(void **state)
{
    (void)state;
    run_trials(true, true, check_open);
}

static void check_outcome(const struct trial *trial, int ship)
{
    const struct sent *last = last_intact(trial, ship, ~0U);
    if (!last)
        return;
    const struct dsc_case *distress = case_of(trial, last);
    for (const struct sent *sent = trial->calls; sent < trial->calls + trial->count; sent++)
        assert_int_equal(sent->ship == ship, sent->case_number == distress->count.key);
    if (last->report.role == DSC_ROLE_ALERT)
        assert_int_equal(distress->outcome, DSC_OUTCOME_UNANSWERED);
    else if (last->report.role == DSC_ROLE_ACK)
        assert_int_equal(distress->outcome, DSC_OUTCOME_ACKNOWLEDGED);
    else if (!last_intact(trial, ship, ANSWERS))
        assert_int_equal(distress->outcome, DSC_OUTCOME_RELAYED);
}

static void intact_calls_give_one_case_a_ship_which_stands_as_the_latest_leaves_it(void **state)
{
    (void)state;
    run_trials(false, false, check_outcome);
}

static void check_fix(const struct trial *trial, int ship)
{
    const struct sent *end = trial->calls + trial->count;
    for (const struct sent *sent = trial->calls; sent < end; sent++) {
        if (sent->ship != ship || sent->report.damaged)
            continue;
        const struct sent *newest = sent;
        for (const struct sent *other = trial->calls; other < end; other++)
            if (other->case_number == sent->case_number && !other->report.damaged &&
                other->fix_ms > newest->fix_ms)
                newest = other;
        const struct dsc_fix_report *fix = dsc_case_fix(case_of(trial, sent));
        assert_true(dsc_same_place(&fix->position, &newest->call.position));
        assert_int_equal(fix->utc_minutes.value, newest->call.utc_minutes.value);
    }
}

static void the_position_of_a_case_is_its_newest_intact_fix(void **state)
{
    (void)state;
    run_trials(true, true, check_fix);
}

static void a_full_track_keeps_its_first_and_its_newest_fix(void **state)
{
    (void)state;
    struct dsc_track track = { 0 };
    for (int i = 0; i < 3 * DSC_TRACK_MAX; i++) {
        const int minute = i * 7 % (3 * DSC_TRACK_MAX);
        const struct dsc_report alert = {
            .fix = { .position = dsc_position_at(50 + minute / 60.0, 0),
                     .utc_minutes = dsc_quantity((1430 + minute) % 1440) },
            .role = DSC_ROLE_ALERT,
        };
        dsc_track_add(&track, &alert);
        for (size_t k = 1; k < track.count; k++)
            assert_true(track.at[k - 1].fix.position.lat_deg < track.at[k].fix.position.lat_deg);
    }
    assert_int_equal(track.count, DSC_TRACK_MAX);
    assert_int_equal(track.at[0].fix.utc_minutes.value, 1430);
    assert_int_equal(dsc_track_newest(&track)->utc_minutes.value, 3 * DSC_TRACK_MAX - 11);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_alert_with_no_intact_answer_after_it_is_in_an_open_case_of_its_ship),
        cmocka_unit_test(intact_calls_give_one_case_a_ship_which_stands_as_the_latest_leaves_it),
        cmocka_unit_test(the_position_of_a_case_is_its_newest_intact_fix),
        cmocka_unit_test(a_full_track_keeps_its_first_and_its_newest_fix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
