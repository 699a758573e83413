/* --json: one flat object a line, written directly because building a tree costs more than
 * decoding the call. */
#include "base/json_writer.h"
#include "dscdec/columns.h"
#include "dscdec/formats/formats.h"

/* An unknown attribute must not pass itself off as a fact about the call. */
#define DISGUISE_PREFIX "attribute_"

static void put_member(void *context, const char *key, enum dsc_value_kind kind, const char *value)
{
    struct dsc_buffer *out = context;
    dsc_put_char(out, '"');
    dsc_put(out, key);
    dsc_put(out, "\":");
    if (kind == DSC_VALUE_STRING)
        dsc_put_json_string(out, value);
    else
        dsc_put(out, value);
    dsc_put_char(out, ',');
}

static void put_extra(struct dsc_buffer *out, const struct dsc_attribute *extra)
{
    const bool clashes = is_reserved_key(extra->key) ||
                         strncmp(extra->key, DISGUISE_PREFIX, strlen(DISGUISE_PREFIX)) == 0;
    dsc_put(out, clashes ? ",\"" DISGUISE_PREFIX : ",\"");
    dsc_put(out, extra->key);
    dsc_put(out, "\":");
    dsc_put_json_string(out, extra->value);
}

static void write_json(struct output *output, const struct decoded_line *decoded)
{
    struct dsc_buffer *out = &output->text;
    dsc_put_char(out, '{');
    decoded_visit_values(decoded, put_member, out);

    const struct dsc_problems *problems = &decoded->parsed.problems;
    dsc_put(out, "\"problems\":[");
    for (size_t i = 0; i < problems->count; i++) {
        dsc_put(out, i > 0 ? "," : "");
        dsc_put_json_string(out, problems->at[i].text);
    }
    dsc_put_char(out, ']');

    const struct dsc_attributes *attributes = &decoded->line.attributes;
    dsc_put_attributes_json(out, attributes);
    for (size_t i = 0; i < attributes->extra_count; i++)
        put_extra(out, &attributes->extra[i]);

    if (!decoded->line.alarm) {
        dsc_put(out, ",\"symbols\":\"");
        dsc_put_sequence(out, &decoded->line.sequence);
        dsc_put_char(out, '"');
    }
    dsc_put(out, "}\n");
}

const struct format json_format = {
    .name = "json",
    .help = "one JSON object a line, which dscenc can read",
    .write = write_json,
};
