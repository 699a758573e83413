#include "dscsim/scenario/key_values.h"

#include "base/number.h"
#include "dscsim/frequencies.h"
#include "text/position.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool expected(char complaint[DSC_COMPLAINT_SIZE], const char *what)
{
    snprintf(complaint, DSC_COMPLAINT_SIZE, "expected %s", what);
    return false;
}

static bool expected_range(const struct sim_key *key, const char *unit,
                           char complaint[DSC_COMPLAINT_SIZE])
{
    snprintf(complaint, DSC_COMPLAINT_SIZE, "expected %s from %d to %d%s%s", unit, (int)key->min,
             (int)key->max, key->words & MAY_BE_NEVER ? ", or never" : "",
             key->words & MAY_BE_USUAL ? ", or usual" : "");
    return false;
}

static bool is_usual(const struct sim_key *key, const char *text)
{
    return key->words & MAY_BE_USUAL && dsc_same_name(text, "usual");
}

bool sim_read_choice(const struct sim_key *key, const char *text, void *member,
                     char complaint[DSC_COMPLAINT_SIZE])
{
    _Static_assert(sizeof(enum party) == sizeof(int), "an enum is stored as an int");
    int index = dsc_name_index(text, key->choices, KEY_CHOICES_MAX);
    if (index < 0)
        dsc_name_complaint(text, "choice", key->choices, KEY_CHOICES_MAX, complaint);
    else
        memcpy(member, &index, sizeof index);
    return index >= 0;
}

bool sim_read_switch(const struct sim_key *key, const char *text, void *member,
                     char complaint[DSC_COMPLAINT_SIZE])
{
    int index = 0;
    bool sound = sim_read_choice(key, text, &index, complaint);
    *(bool *)member = index == 1;
    return sound;
}

bool sim_read_seconds(const struct sim_key *key, const char *text, void *member,
                      char complaint[DSC_COMPLAINT_SIZE])
{
    int64_t *ms = member;
    double seconds = 0;
    if (is_usual(key, text))
        *ms = USUAL;
    else if (key->words & MAY_BE_NEVER &&
             (dsc_same_name(text, "never") || dsc_same_name(text, "forever")))
        *ms = NEVER;
    else if (dsc_parse_decimal(text, &seconds) && seconds >= key->min && seconds <= key->max)
        *ms = llround(seconds * SECOND_MS);
    else
        return expected_range(key, "seconds", complaint);
    return true;
}

bool sim_read_integer(const struct sim_key *key, const char *text, void *member,
                      char complaint[DSC_COMPLAINT_SIZE])
{
    int64_t value = USUAL;
    if (!is_usual(key, text) &&
        !(dsc_parse_integer(text, &value) && value >= key->min && value <= key->max))
        return expected_range(key, "a whole number", complaint);
    *(int32_t *)member = (int32_t)value;
    return true;
}

bool sim_read_channel(const struct sim_key *key, const char *text, void *member,
                      char complaint[DSC_COMPLAINT_SIZE])
{
    const int32_t *channel = member;
    if (sim_read_integer(key, text, member, complaint) && *channel != 70 &&
        (*channel <= 28 || *channel >= 60))
        return true;
    return expected(complaint, "a channel from 1 to 28 or 60 to 88 other than 70, or usual");
}

static int32_t hz_of(double khz)
{
    return (int32_t)lround(khz * 100) * 10; /* the finest step that a call can carry */
}

bool sim_read_khz(const struct sim_key *key, const char *text, void *member,
                  char complaint[DSC_COMPLAINT_SIZE])
{
    int32_t *hz = member;
    double khz = 0;
    if (is_usual(key, text))
        *hz = USUAL;
    else if (dsc_parse_decimal(text, &khz) && khz >= key->min && khz <= key->max)
        *hz = hz_of(khz);
    else
        return expected_range(key, "kHz", complaint);
    if (*hz != USUAL && *hz % 100 != 0)
        return expected(complaint, "steps of 0.1 kHz, as telephony has (M.493 8.3.2.1)");
    return !frequency_is_calling(*hz) ||
           expected(complaint, "a working frequency, not one for DSC calling");
}

static bool add_frequency(const char *text, size_t length, struct frequency_list *list)
{
    char word[16];
    double khz = 0;
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    if (length >= sizeof word || !dsc_parse_decimal(word, &khz) || khz < 0 || khz > 30000 ||
        !frequency_listed(&DISTRESS_FREQUENCIES, hz_of(khz)))
        return false;
    frequency_list_add(list, hz_of(khz));
    return true;
}

/* A comma separates two frequencies, unless it is the decimal comma of one: 2187,5,8414,5. */
bool sim_read_frequencies(const struct sim_key *key, const char *text, void *member,
                          char complaint[DSC_COMPLAINT_SIZE])
{
    struct frequency_list *list = member;
    list->count = 0;
    if (is_usual(key, text))
        return true;
    bool sound = *text != '\0';
    while (sound && *text != '\0') {
        size_t length = strcspn(text, ",; ");
        if (text[length] == ',' && strcspn(text + length + 1, ",; ") == 1)
            length += 2;
        sound = add_frequency(text, length, list);
        text += length + strspn(text + length, ",; ");
    }
    if (sound && list->count <= (size_t)key->max)
        return true;
    snprintf(complaint, DSC_COMPLAINT_SIZE,
             "expected %s of 2187.5, 4207.5, 6312, 8414.5, 12577 and 16804.5",
             key->max > 1 ? "one or more" : "one");
    return false;
}

bool sim_read_mmsi(const struct sim_key *key, const char *text, void *member,
                   char complaint[DSC_COMPLAINT_SIZE])
{
    uint32_t *mmsi = member;
    const char *fault = dsc_mmsi_read(text, mmsi);
    if (fault) {
        snprintf(complaint, DSC_COMPLAINT_SIZE, "%s", fault);
        return false;
    }
    enum dsc_station_kind wanted = (enum dsc_station_kind)key->min;
    enum dsc_station_kind kind = dsc_mmsi_kind(*mmsi);
    if (kind == wanted ||
        (wanted == DSC_KIND_SHIP && (kind == DSC_KIND_HANDHELD || kind == DSC_KIND_CRAFT)))
        return true;
    snprintf(complaint, DSC_COMPLAINT_SIZE, "expected the MMSI of a %s", dsc_kind_words(wanted));
    return false;
}

bool sim_read_position(const struct sim_key *key, const char *text, void *member,
                       char complaint[DSC_COMPLAINT_SIZE])
{
    (void)key;
    *(struct dsc_position *)member = (struct dsc_position){ 0 };
    if (dsc_same_name(text, "unknown"))
        return true;
    const char *fault = dsc_position_read(text, member);
    if (fault)
        snprintf(complaint, DSC_COMPLAINT_SIZE, "%s", fault);
    return !fault;
}

/* One of the codes from `min` to `max` of a list, by name. */
static bool read_code(const struct sim_key *key, enum dsc_code_list list, const char *text,
                      dsc_symbol *symbol, char complaint[DSC_COMPLAINT_SIZE])
{
    if (dsc_code_read(text, list, symbol, complaint) && *symbol >= key->min && *symbol <= key->max)
        return true;
    const char *names[DSC_SYMBOL_COUNT - DSC_FIRST_COMMAND];
    size_t count = 0;
    for (int code = key->min; code <= key->max; code++)
        names[count++] = dsc_code(list, code)->name;
    dsc_name_complaint(text, key->name, names, count, complaint);
    return false;
}

bool sim_read_nature(const struct sim_key *key, const char *text, void *member,
                     char complaint[DSC_COMPLAINT_SIZE])
{
    return read_code(key, DSC_NATURES, text, member, complaint);
}

bool sim_read_reason(const struct sim_key *key, const char *text, void *member,
                     char complaint[DSC_COMPLAINT_SIZE])
{
    return read_code(key, DSC_SECOND_TELECOMMANDS, text, member, complaint);
}

bool sim_read_number(const struct sim_key *key, const char *text, void *member,
                     char complaint[DSC_COMPLAINT_SIZE])
{
    char *digits = member;
    int32_t count = 0;
    for (; *text != '\0'; text++) {
        if (dsc_is_digit(*text) && count < key->max)
            digits[count++] = *text;
        else if (!strchr(" -().", *text))
            break;
    }
    digits[count] = '\0';
    return (*text == '\0' && count > 0) || expected(complaint, "from 1 to 16 digits");
}
