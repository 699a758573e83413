#include "../unit.h"

#include "dscsim/scenario/statistics.h"

/* Worked from Wilson's formula: z^2 / (n + z^2) for no successes. */
static void the_confidence_interval_is_wilsons(void **state)
{
    (void)state;
    double low = 0;
    double high = 0;
    statistics_interval(50, 100, &low, &high);
    assert_float_equal(low, 0.4038, 0.0001);
    assert_float_equal(high, 0.5962, 0.0001);
    statistics_interval(0, 10, &low, &high);
    assert_float_equal(low, 0, 0.0001);
    assert_float_equal(high, 0.2775, 0.0001);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_confidence_interval_is_wilsons),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
