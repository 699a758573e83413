#include "../unit.h"

#include "dscsim/check/sorter.h"
#include "dscsim/scenario/statistics.h"

static int ascending(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

/* With room for 16, these counts end short of, on and past the end of a run, up to 16 runs. */
static void sorts_any_count_in_little_memory(void **state)
{
    (void)state;
    enum { ROOM = 16, STRIDE = 257 }; /* a prime, so that its multiples are a shuffle */
    for (int count = 0; count <= ROOM * ROOM; count++) {
        struct sorter *sorter = sorter_create(sizeof(int), ascending, ROOM * sizeof(int));
        for (int i = 0; i < count; i++)
            sorter_add(sorter, &(int){ i * STRIDE % count });
        for (int i = 0; i < count; i++)
            assert_int_equal(*(const int *)sorter_next(sorter), i);
        assert_null(sorter_next(sorter));
        assert_null(sorter_next(sorter));
        sorter_destroy(sorter);
    }
}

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
        cmocka_unit_test(sorts_any_count_in_little_memory),
        cmocka_unit_test(the_confidence_interval_is_wilsons),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
