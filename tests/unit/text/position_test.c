/* Positions to text and back. */
#include "../unit.h"

#include "base/random.h"
#include "text/position.h"

#include <math.h>

static void positions_are_written_as_sailors_write_them(void **state)
{
    (void)state;
    char text[DSC_POSITION_TEXT_SIZE];
    struct dsc_position position = dsc_position_at(5.2, -1.5);
    dsc_position_write(&position, text);
    assert_string_equal(text, "05°12'N 001°30'W");
    position = dsc_position_at(-50.205, 179.999);
    dsc_position_write(&position, text);
    assert_string_equal(text, "50°12.3000'S 179°59.9400'E");
    dsc_area_write(&(struct dsc_area){ true, 2, 178, 5, 8 }, text);
    assert_string_equal(text, "02°N 178°E to 03°S 174°W");
}

static void what_is_written_reads_back(void **state)
{
    (void)state;
    struct dsc_random random = { 1 };
    for (int i = 0; i < 20000; i++) {
        double lat_deg = 180 * dsc_random_unit(&random) - 90;
        struct dsc_position sent = dsc_position_at(lat_deg, 360 * dsc_random_unit(&random) - 180);
        struct dsc_position read = { 0 };
        char text[DSC_POSITION_TEXT_SIZE];
        dsc_position_write(&sent, text);
        assert_true(dsc_position_read(text, &read, NULL));
        assert_true(fabs(read.lat_deg - sent.lat_deg) * DSC_STEPS_PER_DEGREE <= 0.5001);
        assert_true(fabs(read.lon_deg - sent.lon_deg) * DSC_STEPS_PER_DEGREE <= 0.5001);
    }
}

static long steps_in(const char *text, bool exact)
{
    double degrees = 0;
    assert_true(dsc_angle_read(text, DSC_LATITUDE, exact, &degrees, NULL));
    return dsc_angle_steps(degrees) % DSC_STEPS_PER_DEGREE;
}

static void decimals_that_stand_for_round_minutes_are_those_minutes(void **state)
{
    (void)state;
    assert_int_equal(steps_in("45.43333", false), 260000);
    assert_int_equal(steps_in("45.4333", false), 260000);
    assert_int_equal(steps_in("1.50833", false), 305000);
    assert_int_equal(steps_in("45.43333", true), 259998);
    assert_int_equal(steps_in("45.43334", false), 260004);
    assert_int_equal(steps_in("45.433", false), 259800);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(positions_are_written_as_sailors_write_them),
        cmocka_unit_test(what_is_written_reads_back),
        cmocka_unit_test(decimals_that_stand_for_round_minutes_are_those_minutes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
