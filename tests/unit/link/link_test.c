#include "../unit.h"
#include "base/random.h"
#include "link/frame.h"

static void words_are_those_of_table_1(void **state)
{
    (void)state;
    static const struct {
        dsc_symbol symbol;
        const char *elements;
    } rows[] = {
        { 0, "BBBBBBBYYY" },  { 1, "YBBBBBBYYB" },   { 43, "YYBYBYBBYY" },  { 85, "YBYBYBYBYY" },
        { 99, "YYBBBYYBYY" }, { 112, "BBBBYYYYBB" }, { 125, "YBYYYYYBBY" }, { 127, "YYYYYYYBBB" },
    };
    for (size_t row = 0; row < DSC_COUNT(rows); row++)
        for (unsigned bit = 0; bit < DSC_CHARACTER_BITS; bit++)
            assert_int_equal(dsc_code_word(rows[row].symbol) >> bit & 1,
                             rows[row].elements[bit] == 'Y');
}

static void any_single_error_is_detected(void **state)
{
    (void)state;
    for (int symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        const uint16_t word = dsc_code_word((dsc_symbol)symbol);
        assert_int_equal(dsc_code_symbol(word), symbol);
        for (unsigned bit = 0; bit < DSC_CHARACTER_BITS; bit++)
            assert_int_equal(dsc_code_symbol((uint16_t)(word ^ 1U << bit)), DSC_LOST);
    }
}

static void frame_follows_figure_1(void **state)
{
    (void)state;
    const struct dsc_sequence sequence = { { 5, { 120, 120, 1, 117, 12 } },
                                           { 4, { 100, 2, 117, 19 } } };
    const dsc_symbol expected[] = { 125, 111, 125, 110, 125, 109, 125, 108, 125, 107, 125, 106, 120,
                                    105, 120, 104, 1,   120, 117, 120, 12,  1,   117, 117, 117, 12,
                                    100, 126, 2,   126, 117, 100, 19,  2,   117, 117, 117, 19 };
    struct dsc_frame frame;
    dsc_frame_build(&sequence, &frame);
    assert_int_equal(frame.count, DSC_COUNT(expected));
    assert_memory_equal(frame.at, expected, sizeof expected);
    assert_int_equal(dsc_bit_count(&sequence, 20), 20 + 10 * DSC_COUNT(expected));
    assert_true(dsc_call_intact(&sequence.call));
    assert_true(dsc_expansion_intact(&sequence.expansion));
}

static void a_lost_symbol_is_sent_as_no_symbol(void **state)
{
    (void)state;
    const struct dsc_frame frame = { 1, { DSC_LOST } };
    unsigned word = 0;
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
        word |= (unsigned)dsc_frame_bit(&frame, 0, bit) << bit;
    assert_int_equal(dsc_code_symbol((uint16_t)word), DSC_LOST);
}

static void zeros_and_losses_are_not_intact(void **state)
{
    (void)state;
    assert_false(dsc_call_intact(&(struct dsc_symbols){ 5, { 0, 0, 0, 0, 0 } }));
    assert_false(dsc_call_intact(&(struct dsc_symbols){ 5, { DSC_LOST, 120, 1, 117, 12 } }));
    assert_false(dsc_call_intact(&(struct dsc_symbols){ 5, { 120, 120, 1, 117, 13 } }));
}

static void random_numbers_are_splitmix64(void **state)
{
    (void)state;
    struct dsc_random random = { 0 };
    assert_int_equal(dsc_random_bits(&random), 0xE220A8397B1DCDAF);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_are_those_of_table_1),
        cmocka_unit_test(any_single_error_is_detected),
        cmocka_unit_test(frame_follows_figure_1),
        cmocka_unit_test(a_lost_symbol_is_sent_as_no_symbol),
        cmocka_unit_test(zeros_and_losses_are_not_intact),
        cmocka_unit_test(random_numbers_are_splitmix64),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
