#include "../unit.h"
#include "base/buffer.h"
#include "link/sequence.h"
#include "text/lines.h"

#include <stdlib.h>

static void note(struct dsc_buffer *seen, const struct dsc_line *line)
{
    const char *text = line->fault == DSC_LINE_INTACT ? line->text : "<binary>";
    if (line->continues)
        dsc_put_format(seen, "%lu:<%zu bytes>+", line->number, line->length);
    else
        dsc_put_format(seen, "%lu:%s|", line->number, text);
}

static void expect_in_pieces(const char *input, size_t size, size_t piece, const char *expected)
{
    struct dsc_lines *lines = dsc_lines_create();
    struct dsc_buffer seen = { 0 };
    struct dsc_line line;
    for (size_t done = 0; done < size; done += piece) {
        struct dsc_bytes bytes = { input + done,
                                   input + (done + piece < size ? done + piece : size) };
        while (dsc_lines_take(lines, &bytes, &line))
            note(&seen, &line);
    }
    while (dsc_lines_finish(lines, &line))
        note(&seen, &line);
    assert_string_equal(dsc_buffer_text(&seen), expected);
    dsc_buffer_free(&seen);
    dsc_lines_destroy(lines);
}

static void expect(const char *input, size_t size, const char *expected)
{
    static const size_t pieces[] = { 1, 2, 3, 7, 4096 };
    for (size_t i = 0; i < DSC_COUNT(pieces); i++)
        expect_in_pieces(input, size, pieces[i], expected);
}

#define EXPECT(literal, expected) expect(literal, sizeof(literal) - 1, expected)

static void every_line_ending_ends_a_line(void **state)
{
    (void)state;
    EXPECT("a\nb\r\nc\rd", "1:a|2:b|3:c|4:d|");
    EXPECT("\n\r\n\r\rx\n", "1:|2:|3:|4:|5:x|");
    EXPECT("", "");
    EXPECT("x", "1:x|");
    EXPECT("\n", "1:|");
}

static void every_encoding_gives_utf8(void **state)
{
    (void)state;
    const char *expected = "1:5°’|2:x|";
    EXPECT("5°’\nx\n", expected);
    EXPECT("\xEF\xBB\xBF"
           "5°’\n\xEF\xBB\xBFx\n",
           expected);
    EXPECT("5\xB0\x92\r\nx", expected);
    EXPECT("5°\x92\nx", expected);
    EXPECT("\xFF\xFE"
           "5\0\xB0\0\x19\x20\r\0\n\0x\0",
           expected);
    EXPECT("\xFE\xFF\0"
           "5\0\xB0\x20\x19\0\r\0\n\0x",
           expected);
    EXPECT("5\0\xB0\0\x19\x20\n\0x\0\n\0", expected);
    EXPECT("\0"
           "5\0\xB0\x20\x19\0\n\0x",
           expected);
}

static void a_stray_nul_does_not_make_utf16(void **state)
{
    (void)state;
    EXPECT("\0.5,W*34\r\nab\r\n", "1:<binary>|2:ab|");
    EXPECT("W\0*34\r\nab\r\ncd\r\n", "1:<binary>|2:ab|3:cd|");
    EXPECT("\0\xF8\0\x80\0\nsome\nwords\n", "1:<binary>|2:some|3:words|");
    EXPECT("\0\nab\ncd", "1:<binary>|2:ab|3:cd|");
}

static void unmarked_utf16_may_be_short_or_hardly_latin(void **state)
{
    (void)state;
    EXPECT("x\0", "1:x|");
    EXPECT("\0x\0\n\0y", "1:x|2:y|");
    EXPECT("#\0\x21\x04\x43\x04\x34\x04\x3D\x04\x3E\x04\n\0x\0y\0", "1:#Судно|2:xy|");
}

static void half_a_utf16_unit_is_not_a_line_ending(void **state)
{
    (void)state;
    EXPECT("\xFF\xFE\x0A\x01\x3D\xD8\xA2\xDE\n\0", "1:Ċ🚢|");
}

static void bytes_that_are_not_text_cost_only_their_line(void **state)
{
    (void)state;
    EXPECT("ab\nc\0d\n\x81\ne\n", "1:ab|2:<binary>|3:<binary>|4:e|");
    EXPECT("\xFF\xFE\x3D\xD8\n\0x\0\n\0y", "1:<binary>|2:x|3:<binary>|");
}

static void a_line_comes_out_with_its_last_byte(void **state)
{
    (void)state;
    struct dsc_lines *lines = dsc_lines_create();
    const char input[] = "ab\r";
    struct dsc_bytes bytes = { input, input + strlen(input) };
    struct dsc_line line;
    assert_true(dsc_lines_take(lines, &bytes, &line));
    assert_string_equal(line.text, "ab");
    dsc_lines_destroy(lines);
}

static void the_limit_is_exact_and_the_next_line_survives(void **state)
{
    (void)state;
    const char tail[] = "\nnext";
    const size_t size = DSC_LINE_MAX_BYTES + 1 + strlen(tail);
    char *input = malloc(size + 1);
    assert_non_null(input);
    memset(input, 'x', size);
    memcpy(input + DSC_LINE_MAX_BYTES + 1, tail, sizeof tail);
    expect(input, size, "1:<1048576 bytes>+1:x|2:next|");

    struct dsc_lines *lines = dsc_lines_create();
    struct dsc_bytes one_shorter = { input + 1, input + size };
    struct dsc_line line;
    assert_true(dsc_lines_take(lines, &one_shorter, &line));
    assert_int_equal(line.length, DSC_LINE_MAX_BYTES);
    dsc_lines_destroy(lines);

    /* A part does not end within a character. */
    memcpy(input + DSC_LINE_MAX_BYTES - 1, "éy", sizeof "éy");
    expect(input, DSC_LINE_MAX_BYTES + 2, "1:<1048577 bytes>+1:y|");
    free(input);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_line_ending_ends_a_line),
        cmocka_unit_test(every_encoding_gives_utf8),
        cmocka_unit_test(a_stray_nul_does_not_make_utf16),
        cmocka_unit_test(unmarked_utf16_may_be_short_or_hardly_latin),
        cmocka_unit_test(half_a_utf16_unit_is_not_a_line_ending),
        cmocka_unit_test(bytes_that_are_not_text_cost_only_their_line),
        cmocka_unit_test(a_line_comes_out_with_its_last_byte),
        cmocka_unit_test(the_limit_is_exact_and_the_next_line_survives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
