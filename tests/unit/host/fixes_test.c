#include "../unit.h"

#include "host/fixes.h"

enum { START_MS = 100000 };

static void report(struct dsc_fixes *fixes, const char *path, double lat_deg,
                   enum dsc_fix_quality quality, int64_t now_ms)
{
    const struct dsc_fix fix = { .lat_deg = lat_deg, .lon_deg = -1.5, .utc_ms = now_ms / 1000 };
    dsc_fixes_report(fixes, path, &fix, quality, now_ms);
}

static void a_first_report_waits_for_the_rest_of_its_cycle(void **state)
{
    (void)state;
    struct dsc_fixes fixes = { 0 };
    report(&fixes, "a", 50, DSC_FIX_REAL, START_MS);
    assert_true(dsc_fixes_choose(&fixes, START_MS).undecided);
    assert_int_equal(dsc_fixes_choose(&fixes, START_MS).best.quality, DSC_FIX_VOID);
    report(&fixes, "a", 50, DSC_FIX_SIMULATED, START_MS + 500);
    const struct dsc_fix_choice choice = dsc_fixes_choose(&fixes, START_MS + 5000);
    assert_int_equal(choice.best.quality, DSC_FIX_VOID);
    assert_true(choice.simulator_heard);
}

static void a_sentence_lowers_the_report_with_its_position_only(void **state)
{
    (void)state;
    static const struct {
        const char *sentence;
        enum dsc_fix_quality quality;
    } cases[] = {
        { "$GPRMC,120000,A,5030.00,N,00130.00,W,,,120726,,,S*00", DSC_FIX_VOID },
        { "$GPRMC,120000,A,5030.00,N,00130.00,W,,,120726,,,M*00", DSC_FIX_MANUAL },
        { "$GPRMC,120000,A,5030.00,N,00130.00,W,,,120726,1.0,E*00", DSC_FIX_REAL },
        { "$GPRMC,120000,A,5030.00,N,00130.00,W,,,120726,,,A,S*00", DSC_FIX_REAL },
        { "$GPRMC,120000,V,5030.00,N,00130.00,W,,,120726,,*00", DSC_FIX_VOID },
        { "$GPRMC,120000,V,5030.00,S,00130.00,W,,,120726,,*00", DSC_FIX_REAL },
        { "$GPGGA,120000,5030.00,N,00130.00,W,0,00,,,M,,M,,*00", DSC_FIX_VOID },
        { "$IIGLL,5030.00,N,00130.00,W,120000,V,E*00", DSC_FIX_DEAD_RECKONED },
        { "$GNGNS,120000,5030.00,N,00130.00,W,NNN,00,,,,,*00", DSC_FIX_VOID },
        { "$GNGNS,120000,5030.00,N,00130.00,W,NAN,08,,,,,*00", DSC_FIX_REAL },
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct dsc_fixes fixes = { 0 };
        dsc_fixes_hear(&fixes, cases[i].sentence, START_MS);
        report(&fixes, "a", 50.5, DSC_FIX_REAL, START_MS);
        assert_int_equal(dsc_fixes_choose(&fixes, START_MS + 2000).best.quality, cases[i].quality);
    }
}

static void a_fix_ages_from_when_it_was_first_reported(void **state)
{
    (void)state;
    struct dsc_fixes fixes = { 0 };
    const struct dsc_fix stuck = { .lat_deg = 50, .utc_ms = 1 };
    for (int64_t ms = 0; ms <= 60000; ms += 1000)
        dsc_fixes_report(&fixes, "a", &stuck, DSC_FIX_REAL, START_MS + ms);
    const struct dsc_fix_choice choice = dsc_fixes_choose(&fixes, START_MS + 60000);
    assert_false(choice.current);
    assert_int_equal(choice.best.taken_ms, START_MS);
}

static void an_estimate_takes_over_only_when_the_real_fix_has_gone(void **state)
{
    (void)state;
    struct dsc_fixes fixes = { 0 };
    for (int64_t ms = START_MS; ms <= START_MS + 20000; ms += 1000) {
        report(&fixes, "log", 51, DSC_FIX_DEAD_RECKONED, ms);
        if (ms <= START_MS + 5000)
            report(&fixes, "gps", 50, DSC_FIX_REAL, ms);
        if (ms == START_MS + 6000)
            assert_true(dsc_fixes_choose(&fixes, ms).best.fix.lat_deg == 50);
    }
    assert_true(dsc_fixes_choose(&fixes, START_MS + 20000).best.fix.lat_deg == 51);
}

static void a_void_sentence_with_no_report_soon_ends_a_current_fix(void **state)
{
    (void)state;
    struct dsc_fixes fixes = { 0 };
    report(&fixes, "a", 50, DSC_FIX_REAL, START_MS);
    assert_true(dsc_fixes_choose(&fixes, START_MS + 3000).current);
    dsc_fixes_hear(&fixes, "$GPRMC,120001,V,,,,,,,120726,,,N*00", START_MS + 1000);
    assert_false(dsc_fixes_choose(&fixes, START_MS + 3000).current);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_first_report_waits_for_the_rest_of_its_cycle),
        cmocka_unit_test(a_sentence_lowers_the_report_with_its_position_only),
        cmocka_unit_test(a_fix_ages_from_when_it_was_first_reported),
        cmocka_unit_test(an_estimate_takes_over_only_when_the_real_fix_has_gone),
        cmocka_unit_test(a_void_sentence_with_no_report_soon_ends_a_current_fix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
