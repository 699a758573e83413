#include "text/attributes.h"

#include "base/json_writer.h"
#include "base/number.h"
#include "base/timestamp.h"
#include "base/utf8.h"
#include "text/quoted.h"

#include <math.h>

static bool expected(const struct dsc_reading *value)
{
    const struct dsc_key *key = value->key;
    dsc_problem_append(value->problem, "%s=%.40s: expected %s", key->name, value->text, key->label);
    if (key->max > key->min)
        dsc_problem_append(value->problem, " from %d to %d", key->min, key->max);
    return false;
}

static bool put_measure(const struct dsc_writing *value)
{
    const struct dsc_measure *measure = value->member;
    if (!measure->known || !isfinite(measure->value))
        return false;
    dsc_put_decimal(value->out, measure->value, value->key->decimals);
    return true;
}

/* A key with no decimals is a count. */
static bool read_measure(const struct dsc_reading *value)
{
    const struct dsc_key *key = value->key;
    double number = 0;
    if (!dsc_parse_decimal(value->text, &number) || number < key->min || number > key->max ||
        (key->decimals == 0 && number != floor(number)))
        return expected(value);
    *(struct dsc_measure *)value->member = dsc_known(number);
    return true;
}

static bool put_text(const struct dsc_writing *value, const char *text)
{
    if (text)
        dsc_put(value->out, text);
    return text != NULL;
}

static bool put_band(const struct dsc_writing *value)
{
    return put_text(value, dsc_band_name(*(const enum dsc_band *)value->member));
}

static bool read_band(const struct dsc_reading *value)
{
    enum dsc_band *band = value->member;
    *band = dsc_band_named(value->text);
    return *band != DSC_BAND_UNKNOWN || expected(value);
}

static bool put_time(const struct dsc_writing *value)
{
    const struct dsc_attributes *attributes = value->record;
    if (attributes->has_time)
        dsc_put_timestamp(value->out, attributes->time_ms);
    return attributes->has_time;
}

static bool read_time(const struct dsc_reading *value)
{
    struct dsc_attributes *attributes = value->record;
    attributes->has_time = dsc_parse_timestamp(value->text, &attributes->time_ms);
    return attributes->has_time || expected(value);
}

static bool put_bit(const struct dsc_writing *value)
{
    return put_text(value, *(const bool *)value->member ? "1" : NULL);
}

static bool read_bit(const struct dsc_reading *value)
{
    static const char *const words[] = { "0", "1", "false", "true" };
    const int index = dsc_name_index(value->text, words, DSC_COUNT(words));
    *(bool *)value->member = index % 2 == 1;
    return index >= 0 || expected(value);
}

static bool put_borrowed(const struct dsc_writing *value)
{
    return put_text(value, *(const char *const *)value->member);
}

static bool read_borrowed(const struct dsc_reading *value)
{
    *(const char **)value->member = value->text;
    return true;
}

const struct dsc_value_form dsc_measure_form = { put_measure, read_measure };
static const struct dsc_value_form BAND = { put_band, read_band };
static const struct dsc_value_form TIME = { put_time, read_time };
static const struct dsc_value_form BIT = { put_bit, read_bit };
static const struct dsc_value_form TEXT = { put_borrowed, read_borrowed };

/* clang-format off */
#define KEY(kind, form, member) \
    DSC_VALUE_##kind, &(form), .offset = offsetof(struct dsc_attributes, member)
#define MEASURE(member, low, high, places) \
    KEY(NUMBER, dsc_measure_form, member), .min = (low), .max = (high), .decimals = (places)

const struct dsc_key dsc_attribute_keys[] = {
    { "band",     "hf or vhf",                    KEY(STRING, BAND, band) },
    { "at",       "seconds",                      MEASURE(at_s, DSC_AT_MIN_S, DSC_AT_MAX_S, 3) },
    { "time",     DSC_TIMESTAMP_FORM,             KEY(STRING, TIME, time_ms) },
    { "snr",      "decibels",                     MEASURE(snr_db, -200, 200, 1) },
    { "centre",   "the audio frequency in hertz", MEASURE(centre_hz, 0, 96000, 1) },
    { "inverted", "1 or 0",                       KEY(NUMBER, BIT, inverted) },
    { "repaired", "a whole number",               MEASURE(repaired, 0, 1000, 0) },
    { "freq_khz", "kilohertz",                    MEASURE(freq_khz, 0, 100000000, 3) },
    { "source",   "a name",                       KEY(STRING, TEXT, source) },
};
/* clang-format on */

const size_t dsc_attribute_count = DSC_COUNT(dsc_attribute_keys);

bool dsc_is_attribute(const char *key)
{
    return dsc_key_named(key, dsc_attribute_keys, dsc_attribute_count) != NULL;
}

const char *dsc_extra_attribute(const struct dsc_attributes *attributes, const char *key)
{
    for (size_t i = 0; i < attributes->extra_count; i++)
        if (strcmp(attributes->extra[i].key, key) == 0)
            return attributes->extra[i].value;
    return NULL;
}

void dsc_read_extras(const struct dsc_attributes *attributes, const struct dsc_key *keys,
                     size_t count, void *record)
{
    for (size_t i = 0; i < count; i++) {
        const char *value = dsc_extra_attribute(attributes, keys[i].name);
        if (value)
            dsc_key_set(&keys[i], value, record, NULL);
    }
}

static bool set_extra(struct dsc_attributes *attributes, const char *key, const char *value)
{
    size_t i = 0;
    while (i < attributes->extra_count && strcmp(attributes->extra[i].key, key) != 0)
        i++;
    if (i == DSC_EXTRA_ATTRIBUTES_MAX)
        return false;
    attributes->extra[i] = (struct dsc_attribute){ key, value };
    if (i == attributes->extra_count)
        attributes->extra_count++;
    return true;
}

bool dsc_set_attribute(struct dsc_attributes *attributes, const char *key, const char *value,
                       struct dsc_buffer *problem)
{
    const struct dsc_key *known = dsc_key_named(key, dsc_attribute_keys, dsc_attribute_count);
    if (known)
        return dsc_key_set(known, value, attributes, problem);
    return set_extra(attributes, key, value) ||
           dsc_complain(problem, "more than %d unknown attributes", DSC_EXTRA_ATTRIBUTES_MAX);
}

/* Steps over a value and terminates it. NULL when its quoting is wrong. */
static char *take_value(char **text)
{
    char *value = *text;
    if (dsc_opens_quote(value))
        return dsc_take_quoted(text);
    char *end = value;
    while (*end != '\0' && *end != '#' && dsc_blank_length(end) == 0)
        end++;
    *text = end + dsc_blank_length(end);
    *end = '\0';
    return value;
}

static bool is_key_character(char character)
{
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
           dsc_is_digit(character) || character == '_' || character == '-' || character == '.';
}

bool dsc_parse_attributes(char *text, struct dsc_attributes *attributes, struct dsc_buffer *problem)
{
    for (;;) {
        while (dsc_blank_length(text) > 0)
            text += dsc_blank_length(text);
        if (*text == '\0' || *text == '#')
            return true;

        const char *key = text;
        while (is_key_character(*text))
            text++;
        if (*text != '=' || text == key) {
            dsc_put_format(problem, "expected key=value at '%.20s'", key);
            return false;
        }
        *text++ = '\0';
        const char *value = take_value(&text);
        if (!value) {
            dsc_put_format(problem, "%.40s: a quoted value needs a closing \" and JSON's escapes",
                           key);
            return false;
        }
        if (!dsc_set_attribute(attributes, key, value, problem))
            return false;
    }
}

static bool needs_quotes(const char *value)
{
    if (*value == '\0' || dsc_opens_quote(value))
        return true;
    while (*value != '\0') {
        if (dsc_blank_length(value) > 0 || *value == '#' || *value == '"')
            return true;
        const uint32_t code = dsc_utf8_next(&value);
        if (code == DSC_NOT_UTF8 || dsc_is_control(code))
            return true;
    }
    return false;
}

void dsc_put_attribute(struct dsc_buffer *out, const char *key, const char *value)
{
    dsc_put_char(out, ' ');
    dsc_put(out, key);
    dsc_put_char(out, '=');
    if (needs_quotes(value))
        dsc_put_json_string(out, value);
    else
        dsc_put(out, value);
}

void dsc_put_keys(struct dsc_buffer *out, const struct dsc_key *keys, size_t count,
                  const void *record)
{
    struct dsc_buffer value = { 0 };
    for (size_t i = 0; i < count; i++) {
        dsc_buffer_clear(&value);
        if (dsc_key_put(&value, &keys[i], record))
            dsc_put_attribute(out, keys[i].name, dsc_buffer_text(&value));
        out->failed |= value.failed;
    }
    dsc_buffer_free(&value);
}

void dsc_put_attributes(struct dsc_buffer *out, const struct dsc_attributes *attributes)
{
    dsc_put_keys(out, dsc_attribute_keys, dsc_attribute_count, attributes);
    for (size_t i = 0; i < attributes->extra_count; i++)
        dsc_put_attribute(out, attributes->extra[i].key, attributes->extra[i].value);
}

void dsc_put_attributes_json(struct dsc_buffer *out, const struct dsc_attributes *attributes)
{
    for (size_t i = 0; i < dsc_attribute_count; i++)
        dsc_key_put_json(out, &dsc_attribute_keys[i], attributes);
}
