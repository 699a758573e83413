#include "dscsim/scenario/key_values.h"

#include "base/number.h"
#include "dscsim/frequencies.h"
#include "text/position.h"
#include "text/vocabulary.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Every key here is the first member of a struct sim_key. */
static const struct sim_key *key_of(const struct dsc_reading *value)
{
    return (const struct sim_key *)value->key;
}

static bool expected(const struct dsc_reading *value, const char *what)
{
    return dsc_complain(value->problem, "expected %s", what);
}

static bool expected_range(const struct dsc_reading *value, const char *unit)
{
    const unsigned words = key_of(value)->words;
    return dsc_complain(value->problem, "expected %s from %d to %d%s%s", unit, value->key->min,
                        value->key->max, words & MAY_BE_NEVER ? ", or never" : "",
                        words & MAY_BE_USUAL ? ", or usual" : "");
}

static bool in_range(const struct dsc_reading *value, double number)
{
    return number >= value->key->min && number <= value->key->max;
}

static bool is_usual(const struct dsc_reading *value)
{
    return key_of(value)->words & MAY_BE_USUAL && dsc_same_name(value->text, "usual");
}

/* The index of the choice, or -1 with a complaint. */
static int choice_of(const struct dsc_reading *value)
{
    const char *const *choices = key_of(value)->choices;
    const int index = dsc_name_index(value->text, choices, KEY_CHOICES_MAX);
    if (index < 0)
        dsc_unknown_name(value->text, "choice", choices, KEY_CHOICES_MAX, value->problem);
    return index;
}

static bool read_choice(const struct dsc_reading *value)
{
    _Static_assert(sizeof(enum party) == sizeof(int), "an enum is stored as an int");
    const int index = choice_of(value);
    if (index >= 0)
        memcpy(value->member, &index, sizeof index);
    return index >= 0;
}

static bool read_switch(const struct dsc_reading *value)
{
    const int index = choice_of(value);
    *(bool *)value->member = index == 1;
    return index >= 0;
}

static bool read_seconds(const struct dsc_reading *value)
{
    int64_t *ms = value->member;
    double seconds = 0;
    if (is_usual(value))
        *ms = USUAL;
    else if (key_of(value)->words & MAY_BE_NEVER &&
             (dsc_same_name(value->text, "never") || dsc_same_name(value->text, "forever")))
        *ms = NEVER;
    else if (dsc_parse_duration(value->text, &seconds) && in_range(value, seconds))
        *ms = llround(seconds * SECOND_MS);
    else
        return expected_range(value, "seconds");
    return true;
}

static bool take_integer(const struct dsc_reading *value)
{
    int64_t number = USUAL;
    if (!is_usual(value) &&
        !(dsc_parse_integer(value->text, &number) && in_range(value, (double)number)))
        return false;
    *(int32_t *)value->member = (int32_t)number;
    return true;
}

static bool read_integer(const struct dsc_reading *value)
{
    return take_integer(value) || expected_range(value, "a whole number");
}

static bool read_channel(const struct dsc_reading *value)
{
    const int32_t *channel = value->member;
    if (take_integer(value) &&
        (*channel == USUAL || (*channel != 70 && dsc_is_vhf_channel(*channel))))
        return true;
    return expected(value, "a channel from 1 to 28 or 60 to 88 other than 70, one leg of a duplex "
                           "channel such as 1019, or usual");
}

static int32_t hz_of(double khz)
{
    return (int32_t)lround(khz * 100) * 10; /* the finest step that a call can carry */
}

static bool read_khz(const struct dsc_reading *value)
{
    int32_t *hz = value->member;
    double khz = 0;
    if (is_usual(value))
        *hz = USUAL;
    else if (dsc_parse_frequency(value->text, 1000, &khz) && in_range(value, khz))
        *hz = hz_of(khz);
    else
        return expected_range(value, "kHz");
    if (*hz != USUAL && *hz % 100 != 0)
        return expected(value, "steps of 0.1 kHz, as telephony has (M.493 8.3.2.1)");
    return !frequency_is_calling(*hz) ||
           expected(value, "a working frequency, not one for DSC calling");
}

static bool add_frequency(const char *text, size_t length, struct frequency_list *list)
{
    char word[16];
    double khz = 0;
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    if (length >= sizeof word || !dsc_parse_frequency(word, 1000, &khz) || khz < 0 || khz > 30000 ||
        !frequency_listed(&DISTRESS_FREQUENCIES, hz_of(khz)))
        return false;
    frequency_list_add(list, hz_of(khz));
    return true;
}

/* A comma separates two frequencies, unless it is the decimal comma of one: 2187,5,8414,5. */
static bool read_frequencies(const struct dsc_reading *value)
{
    struct frequency_list *list = value->member;
    const char *text = value->text;
    list->count = 0;
    if (is_usual(value))
        return true;
    bool sound = *text != '\0';
    while (sound && *text != '\0') {
        size_t length = strcspn(text, ",; ");
        if (text[length] == ',' && strcspn(text + length + 1, ",; ") == 1)
            length += 2;
        sound = add_frequency(text, length, list);
        text += length + strspn(text + length, ",; ");
    }
    if (sound && list->count <= (size_t)value->key->max)
        return true;
    return dsc_complain(value->problem,
                        "expected %s of 2187.5, 4207.5, 6312, 8414.5, 12577 and 16804.5",
                        value->key->max > 1 ? "one or more" : "one");
}

static bool read_mmsi(const struct dsc_reading *value)
{
    uint32_t *mmsi = value->member;
    if (!dsc_mmsi_read(value->text, mmsi, value->problem))
        return false;
    enum dsc_station_kind wanted = (enum dsc_station_kind)value->key->detail;
    enum dsc_station_kind kind = dsc_mmsi_kind(*mmsi);
    if (kind == wanted ||
        (wanted == DSC_KIND_SHIP && (kind == DSC_KIND_HANDHELD || kind == DSC_KIND_CRAFT)))
        return true;
    return dsc_complain(value->problem, "expected the MMSI of a %s", dsc_kind_words(wanted));
}

static bool read_position(const struct dsc_reading *value)
{
    struct dsc_position *position = value->member;
    *position = (struct dsc_position){ 0 };
    return dsc_same_name(value->text, "unknown") ||
           dsc_position_read(value->text, position, value->problem);
}

/* One of the codes from `min` to `max` of a list, by name. */
static bool read_code(const struct dsc_reading *value, enum dsc_code_list list)
{
    dsc_symbol *symbol = value->member;
    if (dsc_code_read(value->text, list, symbol, NULL) && in_range(value, *symbol))
        return true;
    const char *names[DSC_SYMBOL_COUNT - DSC_FIRST_COMMAND];
    size_t count = 0;
    for (int code = value->key->min; code <= value->key->max; code++)
        names[count++] = dsc_code(list, code)->name;
    return dsc_unknown_name(value->text, value->key->name, names, count, value->problem);
}

static bool read_nature(const struct dsc_reading *value)
{
    return read_code(value, DSC_NATURES);
}

static bool read_reason(const struct dsc_reading *value)
{
    return read_code(value, DSC_SECOND_TELECOMMANDS);
}

static bool read_number(const struct dsc_reading *value)
{
    char *digits = value->member;
    const char *text = value->text;
    int32_t count = 0;
    for (; *text != '\0'; text++) {
        if (dsc_is_digit(*text) && count < value->key->max)
            digits[count++] = *text;
        else if (!strchr(" -().", *text))
            break;
    }
    digits[count] = '\0';
    return (*text == '\0' && count > 0) || expected(value, "from 1 to 16 digits");
}

static bool read_text(const struct dsc_reading *value)
{
    const char *text = dsc_same_name(value->text, "none") ? "" : value->text;
    if (strlen(text) > (size_t)value->key->max)
        return dsc_complain(value->problem, "expected at most %d bytes", value->key->max);
    memcpy(value->member, text, strlen(text) + 1);
    return true;
}

const struct dsc_value_form sim_choice_form = { .read = read_choice };
const struct dsc_value_form sim_switch_form = { .read = read_switch };
const struct dsc_value_form sim_seconds_form = { .read = read_seconds };
const struct dsc_value_form sim_integer_form = { .read = read_integer };
const struct dsc_value_form sim_channel_form = { .read = read_channel };
const struct dsc_value_form sim_khz_form = { .read = read_khz };
const struct dsc_value_form sim_frequencies_form = { .read = read_frequencies };
const struct dsc_value_form sim_mmsi_form = { .read = read_mmsi };
const struct dsc_value_form sim_position_form = { .read = read_position };
const struct dsc_value_form sim_nature_form = { .read = read_nature };
const struct dsc_value_form sim_reason_form = { .read = read_reason };
const struct dsc_value_form sim_number_form = { .read = read_number };
const struct dsc_value_form sim_text_form = { .read = read_text };
