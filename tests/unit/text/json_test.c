/* The reader of flat JSON objects, held against Jansson. */
#include "base/random.h"
#include "link/sequence.h"
#include "text/pairs.h"
#include "../unit.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>

static const char *const OBJECTS[] = {
    "{\"type\":\"test\",\"from\":\"232012345\",\"lat\":-0.0,\"problems\":[],\"at\":10.25}",
    " { \"a\" : true ,\n\t\"b\" : null , \"c\" : -12.5e+2 , \"d\" : false, \"e\": -0 }\r\n",
    "{\"a\":[\"x]\",{\"b\":[1,2]}],\"c\":{},\"d\":0}",
    "{\"caf\\u00e9\":\"T\xC3\xBCrkiye \\\"\\\\\\/\\n\\ud83d\\udea2\",\"\":\"\"}",
    "{}",
};

/* clang-format off */
static const char *const SCRAPS[] = {
    "", "{", "}", "[", "]", ",", ":", "\"", "\\", " ", "\t", "\n", "\f", "\x01", "\x7F", "\xC3",
    "\xFF", "\xC3\xA9", "0", "1", "00", "-", "+", ".", "e", "E9", "e999", "e-999", "null", "true",
    "NaN", "x", "'", "\\u0000", "\\ud83d", "\\u0041", "\"k\":1", "99999999999999999999", "/**/",
};
/* clang-format on */

static void assert_same_value(const json_t *value, const char *text)
{
    if (json_is_string(value)) {
        assert_string_equal(text, json_string_value(value));
    } else if (json_is_number(value)) {
        char *end = NULL;
        const double number = strtod(text, &end);
        assert_true(*end == '\0' && number == json_number_value(value));
        assert_true(!signbit(number) == !signbit(json_number_value(value)));
    } else if (json_is_boolean(value)) {
        assert_string_equal(text, json_is_true(value) ? "true" : "false");
    } else {
        assert_null(text);
    }
}

static void assert_same_members(json_t *object, const struct dsc_pairs *pairs)
{
    size_t count = 0;
    for (void *member = json_object_iter(object); member;
         member = json_object_iter_next(object, member)) {
        if (json_is_null(json_object_iter_value(member)))
            continue;
        assert_true(count < pairs->count);
        assert_string_equal(pairs->at[count].key, json_object_iter_key(member));
        assert_same_value(json_object_iter_value(member), pairs->at[count++].value);
    }
    assert_int_equal(count, pairs->count);
}

/* Returns whether both accept it. A key given twice is refused later, with the description. */
static bool agree_on(const char *text)
{
    json_t *object = json_loads(text, JSON_DECODE_INT_AS_REAL, NULL);
    json_t *distinct = json_loads(text, JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, NULL);
    char *copy = strdup(text);
    struct dsc_buffer problem = { 0 };
    struct dsc_pairs pairs;
    const bool accepted = dsc_pairs_from_json(copy, &pairs, &problem);
    if (accepted != json_is_object(object))
        fail_msg("only Jansson %s: %s", accepted ? "refuses" : "accepts", text);
    assert_true(accepted == (problem.length == 0));
    if (accepted && distinct)
        assert_same_members(distinct, &pairs);
    dsc_buffer_free(&problem);
    free(copy);
    json_decref(distinct);
    json_decref(object);
    return accepted;
}

/* Puts a scrap in place of `cut` bytes. */
static void splice(struct dsc_buffer *out, const char *text, size_t place, size_t cut,
                   const char *scrap)
{
    dsc_buffer_clear(out);
    dsc_put_bytes(out, text, place);
    dsc_put(out, scrap);
    dsc_put(out, text + place + strnlen(text + place, cut));
}

static void every_single_change_is_judged_as_jansson_judges_it(void **state)
{
    (void)state;
    struct dsc_buffer changed = { 0 };
    size_t verdicts[2] = { 0 };
    for (size_t i = 0; i < DSC_COUNT(OBJECTS); i++) {
        assert_true(agree_on(OBJECTS[i]));
        for (size_t place = 0; place <= strlen(OBJECTS[i]); place++) {
            for (size_t n = 0; n < 3 * DSC_COUNT(SCRAPS); n++) {
                splice(&changed, OBJECTS[i], place, n % 3, SCRAPS[n / 3]);
                verdicts[agree_on(dsc_buffer_text(&changed))]++;
            }
        }
    }
    assert_true(verdicts[false] > 1000 && verdicts[true] > 1000);
    dsc_buffer_free(&changed);
}

static void so_are_several_changes_at_once(void **state)
{
    (void)state;
    struct dsc_random random = { 1 };
    struct dsc_buffer texts[2] = { 0 };
    for (size_t trial = 0; trial < 50000; trial++) {
        const char *text = OBJECTS[trial % DSC_COUNT(OBJECTS)];
        for (size_t change = 0; change < 3; change++) {
            const size_t place = dsc_random_below(&random, (uint32_t)strlen(text) + 1);
            const size_t cut = dsc_random_below(&random, 3);
            splice(&texts[change % 2], text, place, cut,
                   SCRAPS[dsc_random_below(&random, DSC_COUNT(SCRAPS))]);
            text = dsc_buffer_text(&texts[change % 2]);
            agree_on(text);
        }
    }
    dsc_buffer_free(&texts[0]);
    dsc_buffer_free(&texts[1]);
}

static void a_number_too_large_for_a_double_is_refused(void **state)
{
    (void)state;
    struct dsc_buffer text = { 0 };
    for (int zeros = 290; zeros < 320; zeros++) {
        dsc_buffer_clear(&text);
        dsc_put_format(&text, "{\"a\":1%0*d}", zeros, 0);
        assert_int_equal(agree_on(dsc_buffer_text(&text)), zeros <= 308);
    }
    dsc_buffer_free(&text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_single_change_is_judged_as_jansson_judges_it),
        cmocka_unit_test(so_are_several_changes_at_once),
        cmocka_unit_test(a_number_too_large_for_a_double_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
