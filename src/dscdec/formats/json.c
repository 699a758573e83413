/* --json: one flat object a line. */
#include "base/json_writer.h"
#include "dscdec/columns.h"
#include "dscdec/formats/formats.h"
#include "dscdec/readers/key_reader.h"
#include "text/measured.h"

static void put_member(void *out, const char *key, enum dsc_value_kind kind, const char *value)
{
    (kind == DSC_VALUE_STRING ? dsc_json_string : dsc_json_literal)(out, key, value);
}

static void put_extras(struct dsc_buffer *out, const struct dsc_attributes *attributes)
{
    struct dsc_measured measured;
    struct dsc_buffer disguised = { 0 };
    dsc_measured_of(attributes, &measured);
    for (size_t i = 0; i < attributes->extra_count; i++) {
        const char *key = attributes->extra[i].key;
        if (is_reserved_key(key) || strncmp(key, DISGUISE_PREFIX, strlen(DISGUISE_PREFIX)) == 0) {
            dsc_buffer_clear(&disguised);
            dsc_put_format(&disguised, DISGUISE_PREFIX "%s", key);
            key = dsc_buffer_text(&disguised);
        }
        if (!dsc_put_measured_json(out, &measured, key))
            dsc_json_string(out, key, attributes->extra[i].value);
    }
    out->failed |= disguised.failed;
    dsc_buffer_free(&disguised);
}

static void write_json(struct output *output, const struct decoded_line *decoded)
{
    struct dsc_buffer *out = &output->text;
    dsc_json_begin_object(out, NULL);
    decoded_visit_values(decoded, put_member, out);

    const struct dsc_problems *problems = &decoded->parsed.problems;
    dsc_json_begin_array(out, "problems");
    for (size_t i = 0; i < problems->count; i++)
        dsc_json_string(out, NULL, problems->at[i].text);
    dsc_json_end_array(out);

    dsc_put_attributes_json(out, &decoded->line.attributes);
    put_extras(out, &decoded->line.attributes);
    if (decoded_has_symbols(decoded)) {
        dsc_json_key(out, "symbols");
        dsc_put_char(out, '"');
        dsc_put_sequence(out, &decoded->line.sequence);
        dsc_put_char(out, '"');
    }
    dsc_json_end_line(out);
}

const struct format json_format = {
    .name = "json",
    .help = "one JSON object a line, which dscenc can read",
    .read = read_json,
    .write = write_json,
};
