/* The call model: what the programs' tests cannot reach, and its laws over many seeded cases. */
#include "../unit.h"
#include "call/band.h"
#include "call/complete.h"

#include "call/encode.h"
#include "call/parse.h"
#include "call/reply.h"
#include "call/validate.h"
#include "dscenc/random_call.h"
#include "link/frame.h"
#include "text/call_keys.h"
#include "text/description.h"
#include "text/symbol_line.h"

#include <math.h>
#include <stdio.h>

enum { SHIP = 232012345, OTHER_SHIP = 235099999, COAST = 2320001, GROUP = 23212345 };

static struct dsc_parsed parse_text(const char *symbols)
{
    char text[512];
    snprintf(text, sizeof text, "%s", symbols);
    struct dsc_symbol_line line;
    struct dsc_buffer problem = { 0 };
    assert_int_equal(dsc_parse_symbol_line(text, &line, &problem), DSC_PARSED);
    struct dsc_parsed parsed;
    dsc_parse(&line.sequence, line.attributes.band, &parsed);
    return parsed;
}

static size_t dots_of(struct dsc_call call, enum dsc_band band)
{
    call.band = band;
    dsc_call_complete(&call);
    return dsc_call_dots(&call);
}

static void dot_pattern_follows_3_4(void **state)
{
    (void)state;
    static const struct {
        enum dsc_type type;
        uint32_t to;
        dsc_symbol category;
        size_t dots;
    } cases[] = {
        { DSC_TYPE_DISTRESS, 0, 0, 200 },
        { DSC_TYPE_DISTRESS_ACK, 0, 0, 200 },
        { DSC_TYPE_DISTRESS_RELAY_ACK, 0, 0, 200 },
        { DSC_TYPE_DISTRESS_RELAY_ACK, SHIP, 0, 20 },
        { DSC_TYPE_DISTRESS_RELAY, COAST, 0, 20 },
        { DSC_TYPE_AREA, 0, 0, 200 },
        { DSC_TYPE_GROUP, GROUP, 0, 200 },
        { DSC_TYPE_TEST, SHIP, 0, 200 },
        { DSC_TYPE_TEST, COAST, 0, 20 },
        { DSC_TYPE_TEST_ACK, SHIP, 0, 20 },
        { DSC_TYPE_PHONE, SHIP, 0, 200 },
        { DSC_TYPE_PHONE_ACK, SHIP, 0, 20 },
        { DSC_TYPE_INDIVIDUAL, COAST, DSC_CATEGORY_ACS, 200 },
        { DSC_TYPE_INDIVIDUAL_ACK, SHIP, DSC_CATEGORY_ACS, 200 },
    };
    for (size_t i = 0; i < DSC_COUNT(cases); i++) {
        struct dsc_call call = { .type = cases[i].type, .category = cases[i].category };
        if (cases[i].to)
            call.to = dsc_mmsi(cases[i].to);
        assert_int_equal(dots_of(call, DSC_BAND_HF), cases[i].dots);
        assert_int_equal(dots_of(call, DSC_BAND_VHF), 20);
    }
}

static double phone_airtime_s(enum dsc_band band)
{
    struct dsc_call call = { .type = DSC_TYPE_PHONE,
                             .band = band,
                             .from = dsc_mmsi(SHIP),
                             .to = dsc_mmsi(COAST),
                             .number = "0044123456789012" };
    struct dsc_sequence sequence;
    dsc_call_complete(&call);
    assert_true(dsc_encode(&call, &sequence));
    return dsc_airtime_s(&sequence, dsc_call_dots(&call), band);
}

static void longest_phone_call_lasts_as_in_report_1161(void **state)
{
    (void)state;
    assert_float_equal(phone_airtime_s(DSC_BAND_VHF), 0.633, 0.0005);
    assert_float_equal(phone_airtime_s(DSC_BAND_HF), 8.2, 0.0005);
}

static void identities_have_a_kind_and_a_country(void **state)
{
    (void)state;
    static const struct {
        uint32_t mmsi;
        const char *kind, *iso;
    } cases[] = {
        { 201000000, "ship", "AL" },     { 775999999, "ship", "VE" },
        { 200000000, "ship", "" },       { 23212345, "group", "GB" },
        { 2275300, "coast", "FR" },      { 9990000, "coast", "" },
        { 111257001, "aircraft", "NO" }, { 836612345, "handheld", "US" },
        { 982111234, "craft", "DE" },    { 992441234, "aid", "NL" },
        { 970123456, "sart", "" },       { 972232456, "mob", "" },
        { 974123456, "epirb", "" },      { 123456789, "unknown", "" },
        { 999999990, "unknown", "" },    { 0, "unknown", "" },
    };
    for (size_t i = 0; i < DSC_COUNT(cases); i++) {
        const struct dsc_country *country = dsc_mmsi_country(cases[i].mmsi);
        assert_string_equal(dsc_kind_name(dsc_mmsi_kind(cases[i].mmsi)), cases[i].kind);
        assert_string_equal(country ? country->iso : "", cases[i].iso);
    }
    char call_sign[DSC_CALL_SIGN_SIZE];
    assert_true(dsc_atis_call_sign("9244038075", call_sign));
    assert_string_equal(call_sign, "PC8075");
    assert_false(dsc_atis_call_sign("9244278075", call_sign));
    assert_false(dsc_atis_call_sign("9232012345", call_sign));
}

static void range_and_bearing_follow_the_great_circle(void **state)
{
    (void)state;
    static const double cases[][6] = {
        { 50, 0, 51, 0, 60, 0 },      { 0, 179.5, 0, -179.5, 60, 90 }, { 0, 0, -90, 0, 5400, 180 },
        { 0, 0, 45, -90, 5400, 315 }, { 89, 10, 89, -170, 120, 0 },
    };
    for (size_t i = 0; i < DSC_COUNT(cases); i++) {
        struct dsc_position from = dsc_position_at(cases[i][0], cases[i][1]);
        struct dsc_position to = dsc_position_at(cases[i][2], cases[i][3]);
        assert_float_equal(dsc_range_nm(&from, &to), cases[i][4], 1e-3);
        assert_float_equal(remainder(dsc_bearing_deg(&from, &to) - cases[i][5], 360), 0, 1e-3);
    }
}

static struct dsc_position sail(struct dsc_position from, double bearing_deg, double range_nm)
{
    const double radian = M_PI / 180;
    double lat = from.lat_deg * radian;
    double arc = range_nm / 60 * radian;
    double end = asin(sin(lat) * cos(arc) + cos(lat) * sin(arc) * cos(bearing_deg * radian));
    double turn =
        atan2(sin(bearing_deg * radian) * sin(arc) * cos(lat), cos(arc) - sin(lat) * sin(end));
    return dsc_position_at(end / radian, remainder(from.lon_deg + turn / radian, 360));
}

static bool holds_circle(struct dsc_area area, struct dsc_position centre, double range_nm)
{
    for (int tenths = 0; tenths < 3600; tenths += 2) {
        struct dsc_position edge = sail(centre, tenths / 10.0, range_nm);
        if (!dsc_area_contains(&area, &edge))
            return false;
    }
    return true;
}

static void box_holds_its_circle_and_no_smaller_one_does(void **state)
{
    (void)state;
    struct dsc_random random = { 1 };
    for (int i = 0; i < 300; i++) {
        double lat_deg = 180 * dsc_random_unit(&random) - 90;
        struct dsc_position centre = dsc_position_at(lat_deg, 360 * dsc_random_unit(&random) - 180);
        double range_nm = 5 + 900 * dsc_random_unit(&random);
        const struct dsc_area box = dsc_area_around(&centre, range_nm);
        assert_true(holds_circle(box, centre, range_nm));
        assert_true(fabs(box.lon_deg) <= 180 && box.lat_deg <= 90);
        for (int side = 0; side < 4 && box.width_deg < 360; side++) {
            struct dsc_area smaller = box;
            *(side < 2 ? &smaller.height_deg : &smaller.width_deg) -= 1;
            smaller.lat_deg -= side == 0;
            smaller.lon_deg += side == 2;
            assert_false(holds_circle(smaller, centre, range_nm));
        }
    }
}

static void pieces_of_a_box_fit_a_call_and_cover_it_once(void **state)
{
    (void)state;
    struct dsc_random random = { 2 };
    for (int i = 0; i < 2000; i++) {
        const double lat_deg = 180 * dsc_random_unit(&random) - 90;
        const struct dsc_position centre =
            dsc_position_at(lat_deg, 360 * dsc_random_unit(&random) - 180);
        const double range_nm = 5 + 6000 * dsc_random_unit(&random);
        const struct dsc_area box = dsc_area_around(&centre, range_nm);
        const struct dsc_position ship = sail(centre, i, range_nm * dsc_random_unit(&random));
        int square_degrees = 0;
        int holding = 0;
        for (int n = 0; n < dsc_area_piece_count(&box); n++) {
            const struct dsc_area piece = dsc_area_piece(&box, n);
            assert_in_range(piece.height_deg, 1, DSC_AREA_SIDE_MAX_DEG);
            assert_in_range(piece.width_deg, 1, DSC_AREA_SIDE_MAX_DEG);
            assert_true(fabs(piece.lon_deg) <= 180);
            square_degrees += piece.height_deg * piece.width_deg;
            holding += dsc_area_contains(&piece, &ship);
        }
        assert_int_equal(square_degrees, box.height_deg * box.width_deg);
        assert_int_equal(holding, 1);
    }
}

static void assert_problem(const char *symbols, enum dsc_status status, enum dsc_reason reason,
                           enum dsc_field field)
{
    struct dsc_parsed parsed = parse_text(symbols);
    assert_int_equal(parsed.status, status);
    assert_int_equal(parsed.problems.count, 1);
    assert_int_equal(parsed.problems.at[0].reason, reason);
    assert_int_equal(parsed.problems.at[0].field, field);
}

#define ALERT_BODY "23 20 12 34 50 105 15 01 20 01 30 14 05 100 127"

static void each_fault_has_its_reason(void **state)
{
    (void)state;
    assert_problem("112 112 " ALERT_BODY " 18", DSC_STATUS_DAMAGED, DSC_REASON_ECC, DSC_FIELD_ECC);
    assert_problem("112 112 " ALERT_BODY, DSC_STATUS_DAMAGED, DSC_REASON_LOST, DSC_FIELD_EOS);
    assert_problem("? 112 " ALERT_BODY " 19", DSC_STATUS_DAMAGED, DSC_REASON_FORMAT_ONCE,
                   DSC_FIELD_FORMAT);
    assert_problem("120 112 " ALERT_BODY " 19", DSC_STATUS_IRREGULAR, DSC_REASON_FORMAT_ONCE,
                   DSC_FIELD_FORMAT);
    assert_problem("112 " ALERT_BODY " 19", DSC_STATUS_IRREGULAR, DSC_REASON_FORMAT_ONCE,
                   DSC_FIELD_FORMAT);
    assert_problem("112 112 23 20 12 34 50 111 15 01 20 01 30 14 05 100 127 21",
                   DSC_STATUS_IRREGULAR, DSC_REASON_UNASSIGNED, DSC_FIELD_NATURE);
    assert_problem("112 112 23 20 12 34 50 105 15 06 20 01 30 14 05 100 127 20",
                   DSC_STATUS_IRREGULAR, DSC_REASON_MALFORMED, DSC_FIELD_POSITION);
    assert_problem("112 112 " ALERT_BODY " 19 band=hf", DSC_STATUS_IRREGULAR,
                   DSC_REASON_NOT_IN_TABLE, DSC_FIELD_COMM);
}

static void damaged_alert_gives_all_that_is_left(void **state)
{
    (void)state;
    struct dsc_parsed parsed = parse_text("? ? 23 ? 12 34 50 105 15 01 20 01 30 ? 05 100 ? ?");
    assert_int_equal(parsed.call.type, DSC_TYPE_DISTRESS);
    assert_false(parsed.call.from.known || parsed.call.utc_minutes.known);
    assert_int_equal(parsed.call.nature, DSC_NATURE_SINKING);
    assert_float_equal(parsed.call.position.lon_deg, -1.5, 1e-6);

    parsed = parse_text("116 116 112 00 23 20 00 10 ? 23 20 12 34 50 105 15 01");
    assert_true(dsc_type_is_distress(parsed.call.type));
    assert_int_equal(parsed.call.casualty.mmsi, SHIP);
    assert_false(parsed.call.position.known);
}

static struct dsc_call any_call(struct dsc_random *random)
{
    for (;;) {
        enum dsc_type type = (enum dsc_type)dsc_random_below(random, DSC_TYPE_COUNT);
        enum dsc_band band = dsc_random_below(random, 2) ? DSC_BAND_HF : DSC_BAND_VHF;
        if (dsc_choose(type, band).count > 0)
            return enc_random_call(random, type, band, &(struct enc_wishes){ 0 });
    }
}

static void assert_spans_cover(const struct dsc_spans *spans, size_t count)
{
    size_t next = 0;
    for (size_t i = 0; i < spans->count; next += spans->at[i++].count)
        assert_int_equal(spans->at[i].start, next);
    assert_int_equal(next, count);
}

/* Whichever symbol is lost, the call is damaged, keeps its type, and gains no false value. */
static void a_lost_symbol_loses_only_its_field(void **state)
{
    (void)state;
    struct dsc_random random = { 2 };
    for (int i = 0; i < 20000; i++) {
        const struct dsc_call call = any_call(&random);
        struct dsc_sequence sequence;
        struct dsc_parsed parsed;
        assert_true(dsc_encode(&call, &sequence));
        sequence.call.at[dsc_random_below(&random, (uint32_t)sequence.call.count)] = DSC_LOST;
        dsc_parse(&sequence, call.band, &parsed);

        assert_int_equal(parsed.status, DSC_STATUS_DAMAGED);
        assert_int_equal(parsed.problems.count, 1);
        assert_spans_cover(&parsed.spans, sequence.call.count);
        if (call.type != DSC_TYPE_DISTRESS_CANCEL)
            assert_int_equal(parsed.call.type, call.type);
        for (const struct dsc_key *key = dsc_keys + 1; key < dsc_keys + dsc_key_count; key++) {
            char sent[DSC_VALUE_SIZE];
            char read[DSC_VALUE_SIZE];
            dsc_key_write(key, &call, sent);
            if (dsc_key_write(key, &parsed.call, read) && key->role != DSC_KEY_RAW &&
                key->field != DSC_FIELD_TC2)
                assert_string_equal(read, sent);
        }
    }
}

static void replies_to_valid_calls_are_valid(void **state)
{
    (void)state;
    struct dsc_random random = { 3 };
    int answered = 0;
    for (int i = 0; i < 20000; i++) {
        const struct dsc_call call = any_call(&random);
        struct dsc_call reply;
        struct dsc_problems problems = { 0 };
        if (!dsc_reply(&call, &reply))
            continue;
        if (!reply.from.known)
            reply.from = dsc_mmsi(OTHER_SHIP);
        if (i % 2)
            dsc_reply_unable(&reply, DSC_TC2_BUSY);
        if (!dsc_validate(&reply, DSC_EDITION_EITHER, DSC_CLASS_ANY, &problems))
            fail_msg("%s", problems.at[0].text);
        answered++;
    }
    assert_true(answered > 5000);
}

/* Changes, adds or removes a symbol before the ECC, and mends the ECC. */
static void mutate(struct dsc_random *random, struct dsc_symbols *symbols, size_t first)
{
    size_t place = first + dsc_random_below(random, (uint32_t)(symbols->count - 1 - first));
    uint32_t how = dsc_random_below(random, 8);
    dsc_symbol *at = symbols->at + place;
    size_t rest = (symbols->count - place) * sizeof *at;
    if (how == 0) {
        memmove(at + 1, at, rest);
        symbols->count++;
    } else if (how == 1 && symbols->count > first + 3) {
        memmove(at, at + 1, rest - sizeof *at);
        symbols->count--;
    } else {
        *at = (dsc_symbol)(how < 4 ? 99 + dsc_random_below(random, 29)
                                   : dsc_random_below(random, how == 4 ? 2 : DSC_SYMBOL_COUNT));
    }
    symbols->at[symbols->count - 1] = dsc_ecc(symbols->at + first, symbols->count - 1 - first);
}

static struct dsc_call through_keys(const struct dsc_call *call)
{
    static char values[DSC_KEYS_MAX][DSC_VALUE_SIZE];
    struct dsc_pairs pairs = { 0 };
    struct dsc_buffer problem = { 0 };
    for (size_t i = 0; i < dsc_key_count; i++)
        if (dsc_key_write(&dsc_keys[i], call, values[i]))
            dsc_pairs_add(&pairs, dsc_keys[i].name, values[i], &problem);
    struct dsc_description description;
    if (!dsc_parse_description(&pairs, &description, &problem))
        fail_msg("%s", dsc_buffer_text(&problem));
    description.call.band = call->band;
    dsc_call_complete(&description.call);
    return description.call;
}

static void assert_same_sequence(const struct dsc_sequence *sent, const struct dsc_sequence *again)
{
    struct dsc_buffer texts[2] = { 0 };
    dsc_put_sequence(&texts[0], sent);
    dsc_put_sequence(&texts[1], again);
    assert_string_equal(dsc_buffer_text(&texts[0]), dsc_buffer_text(&texts[1]));
    dsc_buffer_free(&texts[0]);
    dsc_buffer_free(&texts[1]);
}

/* However far off the tables it is; and one that was decoded as valid is accepted as valid. */
static void any_intact_call_survives_its_keys(void **state)
{
    (void)state;
    struct dsc_random random = { 4 };
    for (int i = 0; i < 200000; i++) {
        struct dsc_call call = any_call(&random);
        struct dsc_sequence sent;
        assert_true(dsc_encode(&call, &sent));
        for (int changes = i % 4; changes > 0; changes--) {
            bool in_expansion = sent.expansion.count > 0 && dsc_random_below(&random, 2);
            mutate(&random, in_expansion ? &sent.expansion : &sent.call, !in_expansion);
        }
        sent.call.at[0] = sent.call.at[1];
        if (!dsc_call_intact(&sent.call) ||
            (sent.expansion.count > 0 && !dsc_expansion_intact(&sent.expansion)))
            continue;

        struct dsc_parsed parsed;
        struct dsc_sequence again;
        struct dsc_problems problems = { 0 };
        dsc_parse(&sent, dsc_random_below(&random, 2) ? call.band : DSC_BAND_UNKNOWN, &parsed);
        assert_spans_cover(&parsed.spans, sent.call.count);
        assert_spans_cover(&parsed.expansion_spans, sent.expansion.count);
        call = through_keys(&parsed.call);
        assert_true(dsc_encode(&call, &again));
        assert_same_sequence(&sent, &again);
        if (parsed.status == DSC_STATUS_OK &&
            !dsc_validate(&call, DSC_EDITION_EITHER, DSC_CLASS_ANY, &problems))
            fail_msg("%s", problems.at[0].text);
        assert_true(i % 4 > 0 || parsed.status == DSC_STATUS_OK);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dot_pattern_follows_3_4),
        cmocka_unit_test(longest_phone_call_lasts_as_in_report_1161),
        cmocka_unit_test(identities_have_a_kind_and_a_country),
        cmocka_unit_test(range_and_bearing_follow_the_great_circle),
        cmocka_unit_test(box_holds_its_circle_and_no_smaller_one_does),
        cmocka_unit_test(pieces_of_a_box_fit_a_call_and_cover_it_once),
        cmocka_unit_test(each_fault_has_its_reason),
        cmocka_unit_test(damaged_alert_gives_all_that_is_left),
        cmocka_unit_test(a_lost_symbol_loses_only_its_field),
        cmocka_unit_test(replies_to_valid_calls_are_valid),
        cmocka_unit_test(any_intact_call_survives_its_keys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
