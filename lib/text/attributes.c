#include "text/attributes.h"

#include "base/number.h"
#include "base/timestamp.h"
#include "base/utf8.h"
#include "link/sequence.h"
#include "text/quoted.h"
#include "text/spelling.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

enum kind { BAND, TIME, FLAG, TEXT, NUMBER, COUNT };

struct key {
    const char *name;
    const char *expected;
    size_t offset; /* of the dsc_measure that holds a NUMBER or COUNT */
    double min;
    double max;
    int decimals;
    enum kind kind;
};

#define MEASURE(member) offsetof(struct dsc_attributes, member)

/* In the order in which they are written. */
static const struct key KEYS[] = {
    { "band", "hf or vhf", .kind = BAND },
    { "at", "seconds", MEASURE(at_s), DSC_AT_MIN_S, DSC_AT_MAX_S, 3, NUMBER },
    { "time", DSC_TIMESTAMP_FORM, .kind = TIME },
    { "snr", "decibels", MEASURE(snr_db), -200, 200, 1, NUMBER },
    { "centre", "the audio frequency in hertz", MEASURE(centre_hz), 0, 96000, 1, NUMBER },
    { "inverted", "1 or 0", .kind = FLAG },
    { "repaired", "a whole number", MEASURE(repaired), 0, 1000, 0, COUNT },
    { "freq_khz", "kilohertz", MEASURE(freq_khz), 0, 1e8, 3, NUMBER },
    { "source", "a name", .kind = TEXT },
};

const size_t dsc_attribute_count = DSC_COUNT(KEYS);

const char *dsc_attribute_name(size_t index)
{
    return KEYS[index].name;
}

static const struct key *find_key(const char *name)
{
    for (size_t i = 0; i < DSC_COUNT(KEYS); i++)
        if (tolower((unsigned char)*name) == *KEYS[i].name && dsc_same_name(name, KEYS[i].name))
            return &KEYS[i];
    return NULL;
}

bool dsc_is_attribute(const char *key)
{
    return find_key(key) != NULL;
}

static bool set_measure(struct dsc_attributes *attributes, const struct key *key, const char *text)
{
    double value = 0;
    if (!dsc_parse_decimal(text, &value) || value < key->min || value > key->max ||
        (key->kind == COUNT && value != floor(value)))
        return false;
    *(struct dsc_measure *)((char *)attributes + key->offset) = dsc_known(value);
    return true;
}

static bool set_known(struct dsc_attributes *attributes, const struct key *key, const char *value)
{
    switch (key->kind) {
    case BAND:
        attributes->band = dsc_band_named(value);
        return attributes->band != DSC_BAND_UNKNOWN;
    case TIME:
        attributes->has_time = dsc_parse_timestamp(value, &attributes->time_ms);
        return attributes->has_time;
    case FLAG:
        attributes->inverted = strcmp(value, "1") == 0 || strcasecmp(value, "true") == 0;
        return attributes->inverted || strcmp(value, "0") == 0 || strcasecmp(value, "false") == 0;
    case TEXT:
        attributes->source = value;
        return true;
    default:
        return set_measure(attributes, key, value);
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
    const struct key *known = find_key(key);
    if (known ? set_known(attributes, known, value) : set_extra(attributes, key, value))
        return true;
    if (!known) {
        dsc_put_format(problem, "more than %d unknown attributes", DSC_EXTRA_ATTRIBUTES_MAX);
        return false;
    }
    dsc_put_format(problem, "%s=%.40s: expected %s", known->name, value, known->expected);
    if (known->max > known->min)
        dsc_put_format(problem, " from %.0f to %.0f", known->min, known->max);
    return false;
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

static void put_key(struct dsc_buffer *out, const char *key, bool json)
{
    dsc_put(out, json ? ",\"" : " ");
    dsc_put(out, key);
    dsc_put(out, json ? "\":" : "=");
}

static void put_text(struct dsc_buffer *out, const char *key, const char *value, bool json)
{
    put_key(out, key, json);
    if (json || needs_quotes(value))
        dsc_put_json_string(out, value);
    else
        dsc_put(out, value);
}

void dsc_put_attribute(struct dsc_buffer *out, const char *key, const char *value)
{
    put_text(out, key, value, false);
}

static const struct dsc_measure *measure_of(const struct dsc_attributes *attributes,
                                            const struct key *key)
{
    return (const struct dsc_measure *)((const char *)attributes + key->offset);
}

static enum dsc_attribute_form form_of(const struct dsc_attributes *attributes,
                                       const struct key *key)
{
    switch (key->kind) {
    case BAND:
        return attributes->band != DSC_BAND_UNKNOWN ? DSC_ATTRIBUTE_TEXT : DSC_ATTRIBUTE_ABSENT;
    case TIME:
        return attributes->has_time ? DSC_ATTRIBUTE_TEXT : DSC_ATTRIBUTE_ABSENT;
    case TEXT:
        return attributes->source ? DSC_ATTRIBUTE_TEXT : DSC_ATTRIBUTE_ABSENT;
    case FLAG:
        return attributes->inverted ? DSC_ATTRIBUTE_NUMBER : DSC_ATTRIBUTE_ABSENT;
    default: {
        const struct dsc_measure *measure = measure_of(attributes, key);
        return measure->known && isfinite(measure->value) ? DSC_ATTRIBUTE_NUMBER
                                                          : DSC_ATTRIBUTE_ABSENT;
    }
    }
}

enum dsc_attribute_form dsc_put_attribute_value(struct dsc_buffer *out,
                                                const struct dsc_attributes *attributes,
                                                size_t index)
{
    const struct key *key = &KEYS[index];
    const enum dsc_attribute_form form = form_of(attributes, key);
    if (form == DSC_ATTRIBUTE_ABSENT)
        return form;
    if (key->kind == BAND)
        dsc_put(out, dsc_band_name(attributes->band));
    else if (key->kind == TIME)
        dsc_put_timestamp(out, attributes->time_ms);
    else if (key->kind == TEXT)
        dsc_put(out, attributes->source);
    else if (key->kind == FLAG)
        dsc_put_char(out, '1');
    else
        dsc_put_decimal(out, measure_of(attributes, key)->value, key->decimals);
    return form;
}

static void put_known(struct dsc_buffer *out, const struct dsc_attributes *attributes, bool json)
{
    for (size_t i = 0; i < DSC_COUNT(KEYS); i++) {
        const enum dsc_attribute_form form = form_of(attributes, &KEYS[i]);
        if (form == DSC_ATTRIBUTE_ABSENT)
            continue;
        if (KEYS[i].kind == TEXT) { /* the only value that can need escapes */
            put_text(out, KEYS[i].name, attributes->source, json);
            continue;
        }
        const char *quote = json && form == DSC_ATTRIBUTE_TEXT ? "\"" : "";
        put_key(out, KEYS[i].name, json);
        dsc_put(out, quote);
        dsc_put_attribute_value(out, attributes, i);
        dsc_put(out, quote);
    }
}

void dsc_put_attributes(struct dsc_buffer *out, const struct dsc_attributes *attributes)
{
    put_known(out, attributes, false);
    for (size_t i = 0; i < attributes->extra_count; i++)
        dsc_put_attribute(out, attributes->extra[i].key, attributes->extra[i].value);
}

void dsc_put_attributes_json(struct dsc_buffer *out, const struct dsc_attributes *attributes)
{
    put_known(out, attributes, true);
}
