/* JSON objects, found in lines and cut into pairs. */
#include "../unit.h"

#include "base/count.h"
#include "text/json_stream.h"
#include "text/pairs.h"

static void assert_pairs(const char *json, const char *expected)
{
    struct dsc_buffer text = { 0 };
    struct dsc_buffer found = { 0 };
    struct dsc_pairs pairs;
    dsc_put(&text, json);
    dsc_put_char(&text, '\0');
    if (dsc_pairs_from_json(text.data, &pairs, &found))
        for (size_t i = 0; i < pairs.count; i++)
            dsc_put_format(&found, "%s=%s;", pairs.at[i].key,
                           pairs.at[i].value ? pairs.at[i].value : "(many)");
    assert_string_equal(dsc_buffer_text(&found), expected);
    dsc_buffer_free(&found);
    dsc_buffer_free(&text);
}

static void numbers_keep_their_digits(void **state)
{
    (void)state;
    assert_pairs("{\"a\":-0,\"b\": 14.50,\"c\":9999999999999999,\"d\":1e2}",
                 "a=-0;b=14.50;c=9999999999999999;d=1e2;");
    assert_pairs("{\"a\":0x1}", "bad JSON: '}' expected near 'x'");
    assert_pairs("{\"a\":1.}", "bad JSON: invalid token near '1.'");
}

static void every_kind_of_value_is_told_apart(void **state)
{
    (void)state;
    assert_pairs("{\"a\":true,\"b\":null,\"c\":[1,{}],\"d\":\":1 \\u00e9\\\"\",\"\":false}",
                 "a=true;c=(many);d=:1 \xC3\xA9\";=false;");
    assert_pairs("{“a”:\xC2\xA0“x\xC2\xA0y”, \"b\":\"“z”\"}", "a=x\xC2\xA0y;b=“z”;");
    assert_pairs("[]", "bad JSON: expected an object");
}

static void objects_are_found_wherever_a_line_is_cut(void **state)
{
    (void)state;
    static const char LINE[] = "[{\"a\":\"}\\\\\"},{\"b\":{\"c\":\"\\\"{\"}}] # {}";
    for (size_t cut = 0; cut < sizeof LINE; cut++) {
        char first[sizeof LINE] = "";
        memcpy(first, LINE, cut);
        const char *parts[] = { first, LINE + cut };
        struct dsc_json_stream stream = { 0 };
        struct dsc_buffer found = { 0 };
        for (size_t i = 0; i < DSC_COUNT(parts); i++)
            for (enum dsc_json_event event; (event = dsc_json_next(&stream, &parts[i]));)
                if (event == DSC_JSON_OBJECT)
                    dsc_put_format(&found, "%s ", dsc_buffer_text(&stream.object));
        assert_string_equal(dsc_buffer_text(&found),
                            "{\"a\":\"}\\\\\"} {\"b\":{\"c\":\"\\\"{\"}} ");
        dsc_buffer_free(&found);
        dsc_buffer_free(&stream.object);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_keep_their_digits),
        cmocka_unit_test(every_kind_of_value_is_told_apart),
        cmocka_unit_test(objects_are_found_wherever_a_line_is_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
