/* Numbers, timestamps and strings, in and out of text. */
#include "../unit.h"
#include "base/json_writer.h"
#include "base/number.h"
#include "base/random.h"
#include "base/timestamp.h"
#include "link/sequence.h"

#include <stdio.h>
#include <stdlib.h>

static void expect_text(struct dsc_buffer *buffer, const char *expected)
{
    assert_string_equal(dsc_buffer_text(buffer), expected);
    dsc_buffer_free(buffer);
}

static void decimals_are_read_as_people_type_them(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double value;
    } good[] = {
        { "12,5", 12.5 }, { "+.5", 0.5 }, { "−7.25", -7.25 }, { "1e3", 1000 }, { "5.", 5 }
    };
    static const char *const bad[] = { "",     "-",       ".",  "nan",   "inf",
                                       "0x10", "1,234.5", "1e", "1e999", "5 " };
    double value = 0;
    for (size_t i = 0; i < DSC_COUNT(good); i++) {
        assert_true(dsc_parse_decimal(good[i].text, &value));
        assert_true(value == good[i].value);
    }
    for (size_t i = 0; i < DSC_COUNT(bad); i++)
        assert_false(dsc_parse_decimal(bad[i], &value));
}

static void frequencies_take_units(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double khz;
    } good[] = {
        { "2187.5", 2187.5 }, { "156.525M", 156525 }, { "8.4145 MHz", 8414.5 },
        { "44,1K", 44.1 },    { "-500Hz", -0.5 },
    };
    static const char *const bad[] = { "", "k", "48kk", "4k8", "48G", "1.2.3k", "48 " };
    double khz = 0;
    for (size_t i = 0; i < DSC_COUNT(good); i++) {
        assert_true(dsc_parse_frequency(good[i].text, 1000, &khz));
        assert_true(khz == good[i].khz);
    }
    for (size_t i = 0; i < DSC_COUNT(bad); i++)
        assert_false(dsc_parse_frequency(bad[i], 1000, &khz));
}

static void durations_take_units(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double seconds;
    } good[] = {
        { "90", 90 },      { "90s", 90 },        { "1.5m", 90 },       { "1:30", 90 },
        { "24h", 86400 },  { "2d", 172800 },     { "1h 30min", 5400 }, { "1:00:02.5", 3602.5 },
        { "2w", 1209600 }, { "1y1d", 31644000 },
    };
    static const char *const bad[] = { "",   "h",  "1h30",    "1m1h",   "5ms", "1:60",
                                       "1:", ":1", "1:2:3:4", "1.5:00", "-1h" };
    double seconds = 0;
    for (size_t i = 0; i < DSC_COUNT(good); i++) {
        assert_true(dsc_parse_duration(good[i].text, &seconds));
        assert_true(seconds == good[i].seconds);
    }
    for (size_t i = 0; i < DSC_COUNT(bad); i++)
        assert_false(dsc_parse_duration(bad[i], &seconds));
}

static void decimals_agree_with_the_c_library(void **state)
{
    (void)state;
    struct dsc_random random = { 1 };
    for (int i = 0; i < 20000; i++) {
        const int decimals = (int)dsc_random_below(&random, 7);
        char text[32];
        snprintf(text, sizeof text, "%.*f", decimals, (dsc_random_unit(&random) - 0.5) * 2e9);
        double value = 0;
        assert_true(dsc_parse_decimal(text, &value));
        assert_true(value == strtod(text, NULL));
        struct dsc_buffer written = { 0 };
        dsc_put_fixed(&written, value, decimals);
        expect_text(&written, text);
    }
}

static void integers_stop_at_the_edge_of_their_type(void **state)
{
    (void)state;
    int64_t value = 0;
    assert_true(dsc_parse_integer("9223372036854775807", &value));
    assert_true(value == INT64_MAX);
    assert_false(dsc_parse_integer("9223372036854775808", &value));
    assert_false(dsc_parse_integer("1.0", &value));
    assert_false(dsc_parse_integer("", &value));
}

static void short_decimals_lose_only_what_means_nothing(void **state)
{
    (void)state;
    static const double values[] = { 100, 12.5, -0.0004, 0.9996 };
    struct dsc_buffer written = { 0 };
    for (size_t i = 0; i < DSC_COUNT(values); i++) {
        dsc_put_decimal(&written, values[i], 3);
        dsc_put_char(&written, ' ');
    }
    expect_text(&written, "100 12.5 0 1 ");
}

static void timestamps_in_any_zone_name_one_moment(void **state)
{
    (void)state;
    static const char *const good[] = { "2024-02-29T23:30:00Z", "2024-02-29t23:30z",
                                        "2024-02-29 23:30:00,000 UTC", "2024-03-01T05:00:00+05:30",
                                        "2024-02-29T15:30:00-0800" };
    static const char *const bad[] = { "2024-02-29T23:30:00",
                                       "2100-02-29T00:00:00Z",
                                       "2024-13-01T00:00Z",
                                       "2024-01-01T24:00Z",
                                       "1969-12-31T23:59:59Z",
                                       "2024-01-01",
                                       "" };
    int64_t utc_ms = 0;
    for (size_t i = 0; i < DSC_COUNT(good); i++) {
        assert_true(dsc_parse_timestamp(good[i], &utc_ms));
        assert_int_equal(utc_ms, INT64_C(1709249400000));
    }
    for (size_t i = 0; i < DSC_COUNT(bad); i++)
        assert_false(dsc_parse_timestamp(bad[i], &utc_ms));
}

static void timestamps_survive_writing_and_reading(void **state)
{
    (void)state;
    struct dsc_random random = { 2 };
    for (int i = 0; i < 20000; i++) {
        const int64_t utc_ms = (int64_t)(dsc_random_unit(&random) * 2.5e14);
        struct dsc_buffer written = { 0 };
        dsc_put_timestamp(&written, utc_ms);
        int64_t read_ms = 0;
        assert_true(dsc_parse_timestamp(dsc_buffer_text(&written), &read_ms));
        assert_int_equal(read_ms, utc_ms);
        dsc_buffer_free(&written);
    }
}

static void control_characters_are_escaped_or_replaced(void **state)
{
    (void)state;
    const char *text = "é\"\\\033\x7F\xC2\x9B\xE2\x80\xA8\xFF";
    struct dsc_buffer written = { 0 };
    dsc_put_json_string(&written, text);
    expect_text(&written, "\"é\\\"\\\\\\u001b\\u007f\\u009b\\u2028\\ufffd\"");
    dsc_put_printable(&written, text);
    expect_text(&written, "é\"\\?????");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decimals_are_read_as_people_type_them),
        cmocka_unit_test(frequencies_take_units),
        cmocka_unit_test(durations_take_units),
        cmocka_unit_test(decimals_agree_with_the_c_library),
        cmocka_unit_test(integers_stop_at_the_edge_of_their_type),
        cmocka_unit_test(short_decimals_lose_only_what_means_nothing),
        cmocka_unit_test(timestamps_in_any_zone_name_one_moment),
        cmocka_unit_test(timestamps_survive_writing_and_reading),
        cmocka_unit_test(control_characters_are_escaped_or_replaced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
