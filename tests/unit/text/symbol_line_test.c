#include "../unit.h"
#include "base/random.h"
#include "text/symbol_line.h"

#include <stdio.h>

#define ALERT "112 112 23 20 12 34 50 105 15 01 20 01 30 14 05 100 127 19"
#define EXPANSION "100 30 00 50 00 127 55"
#define TEST_WITH_ECC_127                                                                          \
    "120 120 00 23 20 00 10 108 23 20 12 34 50 118 126 126 126 126 126 126 126 117 127"

/* `expected` is the line as it is written again, or else the problem with it. */
static void expect(const char *input, const char *expected)
{
    char text[2048];
    snprintf(text, sizeof text, "%s", input);
    struct dsc_symbol_line line;
    struct dsc_buffer result = { 0 };
    if (dsc_parse_symbol_line(text, &line, &result) == DSC_PARSED) {
        dsc_put_symbol_line(&result, &line);
        result.length--;
    }
    assert_string_equal(dsc_buffer_text(&result), expected);
    dsc_buffer_free(&result);
}

static void expect_unchanged(const char *line)
{
    expect(line, line);
}

static void own_lines_come_back_unchanged(void **state)
{
    (void)state;
    expect_unchanged(TEST_WITH_ECC_127 " band=hf at=12.345 snr=-7.5");
    expect_unchanged(ALERT
                     " + " EXPANSION " band=vhf at=-0.2 time=2026-07-12T14:05:00.250Z snr=3 "
                     "centre=1700.5 inverted=1 repaired=0 freq_khz=8414.55 source=a.wav mine=yes");
    expect_unchanged("120 120 00 23 ? ? 10 108 ? ? ? ?");
    expect_unchanged("alarm at=75.5 source=\"No. #1 \\\"north\\\"\\u001b\" empty=\"\"");
}

static void pasted_forms_become_own_lines(void **state)
{
    (void)state;
    expect("SYMB: 112, 112, 023, 020, 012, 034, 050, 105, 015, 001, 020, 001, 030, 014, 005, 100, "
           "127, 019, 127, 127",
           ALERT);
    expect("\t120 120 0 ~~~ -1 ? 5  # a comment", "120 120 00 ? ? ? 05");
    expect(ALERT " 127 127 ? ? ?", ALERT);
    expect(ALERT " ? 127", ALERT);
    expect(ALERT " -1 -1", ALERT);
    expect(ALERT " 127 127 + " EXPANSION " 127 127", ALERT " + " EXPANSION);
    expect(ALERT " 127 127 " EXPANSION " 127 127", ALERT " + " EXPANSION);
    expect(TEST_WITH_ECC_127 " 117 117", TEST_WITH_ECC_127);
    /* A last field and an ECC that look like an EOS and its copy. */
    expect("112 112 23 20 12 34 50 105 15 01 20 01 30 20 98 127 117 127",
           "112 112 23 20 12 34 50 105 15 01 20 01 30 20 98 127 117 127");
    expect("120 120 ? 108 117 127 117 127 117 117", "120 120 ? 108 117 127");
    expect("121 121 92 44 03 80 75 ? 110 127 127", "121 121 92 44 03 80 75 ? 110");
    expect("ALARM\xC2\xA0"
           "BAND=HF At=1,5 source=“a b” band=vhf#x",
           "alarm band=vhf at=1.5 source=\"a b\"");
    expect("  # only a comment", "");
}

/* An ACS request's second telecommand can be 122, and any ECC can be an EOS. */
static void an_eos_value_inside_a_call_does_not_end_it(void **state)
{
    (void)state;
    expect_unchanged("120 120 00 23 20 00 10 106 23 20 12 34 50 109 122 ? ? ? ? ? ? ? ?");
    struct dsc_random random = { 3 };
    for (int i = 0; i < 5000; i++) {
        struct dsc_symbols call = { 2, { 120, 120 } };
        for (int field = 0; field < 12; field++)
            dsc_symbols_append(&call, (dsc_symbol)(field < 8 ? dsc_random_below(&random, 128) : 1));
        dsc_symbols_append(&call, DSC_EOS_BQ);
        dsc_symbols_append(&call, dsc_ecc(call.at + 1, call.count - 1));
        struct dsc_buffer text = { 0 };
        dsc_put_symbols(&text, call.at, call.count);
        char pasted[256];
        snprintf(pasted, sizeof pasted, "%s 122 122", dsc_buffer_text(&text));
        expect_unchanged(dsc_buffer_text(&text));
        expect(pasted, dsc_buffer_text(&text));
        dsc_buffer_free(&text);
    }
}

static void a_bad_line_names_its_fault(void **state)
{
    (void)state;
    expect("120 120 128", "'128' is not a symbol (0 to 127, or ? for a lost one)");
    expect("120 120 1x band=hf", "'1x' is not a symbol (0 to 127, or ? for a lost one)");
    expect("120 band=hf", "too few symbols for a call");
    expect(ALERT " +", "no symbols after '+'");
    expect(ALERT " + 100 + 100", "more than one '+'");
    expect(ALERT " band=uhf", "band=uhf: expected hf or vhf");
    expect(ALERT " at=1e10", "at=1e10: expected seconds from -60 to 1000000000");
    expect(ALERT " repaired=1.5", "repaired=1.5: expected a whole number from 0 to 1000");
    expect(ALERT " band=hf 12", "expected key=value at '12'");
    expect(ALERT " a=\"b\\", "a: a quoted value needs a closing \" and JSON's escapes");
    expect(ALERT " a=\"\\u0000\"", "a: a quoted value needs a closing \" and JSON's escapes");
}

static void limits_are_exact(void **state)
{
    (void)state;
    struct dsc_buffer line = { 0 };
    for (int i = 0; i < DSC_SYMBOLS_MAX; i++)
        dsc_put(&line, i > 0 ? " 10" : "10");
    expect_unchanged(dsc_buffer_text(&line));
    dsc_put(&line, " 10");
    expect(dsc_buffer_text(&line), "more than 64 symbols in a call or an expansion");

    dsc_buffer_clear(&line);
    dsc_put(&line, "alarm");
    for (int i = 0; i < DSC_EXTRA_ATTRIBUTES_MAX; i++)
        dsc_put_format(&line, " k%d=v", i);
    expect_unchanged(dsc_buffer_text(&line));
    dsc_put(&line, " one=more");
    expect(dsc_buffer_text(&line), "more than 32 unknown attributes");
    dsc_buffer_free(&line);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(own_lines_come_back_unchanged),
        cmocka_unit_test(pasted_forms_become_own_lines),
        cmocka_unit_test(an_eos_value_inside_a_call_does_not_end_it),
        cmocka_unit_test(a_bad_line_names_its_fault),
        cmocka_unit_test(limits_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
