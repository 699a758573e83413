#include "../unit.h"

#include "host/sorter.h"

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
        struct dsc_sorter *sorter = dsc_sorter_create(sizeof(int), ascending, ROOM * sizeof(int));
        for (int i = 0; i < count; i++)
            dsc_sorter_add(sorter, &(int){ i * STRIDE % count });
        for (int pass = 0; pass < 2; pass++) {
            for (int i = 0; i < count; i++)
                assert_int_equal(*(const int *)dsc_sorter_next(sorter), i);
            assert_null(dsc_sorter_next(sorter));
            assert_null(dsc_sorter_next(sorter));
            dsc_sorter_rewind(sorter);
        }
        dsc_sorter_destroy(sorter);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sorts_any_count_in_little_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
