#include "dscdec/readers/nmea_sentence.h"

#include "base/number.h"
#include "base/timestamp.h"
#include "base/utf8.h"
#include "call/band.h"
#include "call/band_plan.h"
#include "call/fields.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define DIGITS "0123456789"

enum dsc_sentence_field {
    FORMAT = 1,
    ADDRESS,
    CATEGORY,
    FIRST_CODE,  /* the nature in an alert, else the first telecommand */
    SECOND_CODE, /* the subsequent communication, or the second telecommand */
    POSITION_OR_FREQUENCY,
    TIME_OR_NUMBER,
    CASUALTY,
    NATURE,
    ACKNOWLEDGEMENT,
    EXPANDED,
};

enum dse_sentence_field { TOTAL = 1, NUMBER, QUERY, STATION, FIRST_ITEM };

enum { NAME_LENGTH_MIN = 4, NAME_LENGTH_MAX = 12, ELEMENT_DIGITS = 2 * DSC_ELEMENT_SYMBOLS };

unsigned nmea_checksum(const char *text, size_t length)
{
    unsigned checksum = 0;
    for (size_t i = 0; i < length; i++)
        checksum ^= (unsigned char)text[i];
    return checksum;
}

char *nmea_find_sentence(char *text)
{
    for (; (text = strpbrk(text, "$!")); text++) {
        size_t length = 0;
        while (length <= NAME_LENGTH_MAX && isalnum((unsigned char)text[1 + length]))
            length++;
        const char after = text[1 + length];
        if (length >= NAME_LENGTH_MIN && length <= NAME_LENGTH_MAX &&
            isalpha((unsigned char)text[1]) && (after == ',' || after == '*' || after == '\0'))
            return text;
    }
    return NULL;
}

static bool verify_checksum(const char *text, const char *star, struct dsc_buffer *problem)
{
    if (!isxdigit((unsigned char)star[1]) || !isxdigit((unsigned char)star[2]))
        return dsc_complain(problem, "bad checksum in '%.82s': expected two hex digits", text);
    const unsigned computed = nmea_checksum(text, (size_t)(star - text));
    return strtoul((char[]){ star[1], star[2], '\0' }, NULL, 16) == computed ||
           dsc_complain(problem, "bad checksum in '%.82s': the sentence gives %02X", text,
                        computed);
}

/* Cuts off the `*` and the checksum, which older equipment leaves out. */
static bool take_checksum(char *text, struct dsc_buffer *problem)
{
    char *star = strchr(text, '*');
    if (!star)
        return true;
    if (!verify_checksum(text, star, problem))
        return false;
    *star = '\0';
    return true;
}

bool nmea_holds_remains(const char *text)
{
    for (; (text = strstr(text, "DS")); text++)
        if ((text[2] == 'C' || text[2] == 'E') && text[3] == ',' && dsc_is_digit(text[4]))
            return true;
    return false;
}

/* A character that is changed, lost or added leaves two of the three letters in their order. */
static bool name_resembles_dsc(const char *text)
{
    bool after_d = false;
    bool after_s = false;
    for (; *text != ',' && *text != '*' && *text != '\0'; text++) {
        if ((after_d && *text == 'S') || ((after_d || after_s) && strchr("CE", *text)))
            return true;
        after_d |= *text == 'D';
        after_s |= *text == 'S';
    }
    return false;
}

bool nmea_hides_call(const char *text)
{
    const char *star = strchr(text, '*');
    if (star && verify_checksum(text, star, NULL))
        return nmea_holds_remains(star);
    return nmea_holds_remains(text) || (star && name_resembles_dsc(text));
}

/* Seconds or milliseconds since 1970. The size tells which: 1e11 is either 1973 or 5138. */
static bool read_unix_time(const char *text, struct nmea_tags *tags)
{
    const double seconds_max = 1e11;
    double value = 0;
    if (!dsc_parse_decimal(text, &value) || value < 0 || value >= 1000 * seconds_max)
        return false;
    tags->has_time = true;
    tags->time_ms = (int64_t)(value < seconds_max ? 1000 * value + 0.5 : value);
    return true;
}

static bool read_tag_block(char *block, struct nmea_tags *tags, struct dsc_buffer *problem)
{
    if (!take_checksum(block, problem))
        return false;
    for (const char *tag = NULL; (tag = strsep(&block, ","));) {
        if (strncmp(tag, "s:", 2) == 0 && strlen(tag + 2) >= sizeof tags->source)
            return dsc_complain(problem, "the source is longer than %d bytes",
                                NMEA_SOURCE_SIZE - 1);
        if (strncmp(tag, "s:", 2) == 0)
            snprintf(tags->source, sizeof tags->source, "%s", tag + 2);
        else if (strncmp(tag, "c:", 2) == 0 && !read_unix_time(tag + 2, tags))
            return dsc_complain(problem, "'%.40s' is not a Unix time", tag);
    }
    return true;
}

/* Loggers put `2026-07-12T14:05:00Z ` before a sentence, and Signal K `1783865100000;N;`. Anything
 * else is passed over, a time with no zone included. */
static void read_stamp(char *text, struct nmea_tags *tags)
{
    enum { UNIX_DIGITS_MIN = 10 };
    text += strspn(text, "[ \t\"");
    text[strcspn(text, "];,\t\"")] = '\0';
    text = dsc_trim(text);
    if (strspn(text, DIGITS) >= UNIX_DIGITS_MIN && *text == '1')
        read_unix_time(text, tags);
    else if (dsc_parse_timestamp(text, &tags->time_ms))
        tags->has_time = true;
}

bool nmea_read_tags(char *text, struct nmea_tags *tags, struct dsc_buffer *problem)
{
    *tags = (struct nmea_tags){ 0 };
    read_stamp(strsep(&text, "\\"), tags);
    for (char *block = NULL; (block = strsep(&text, "\\"));)
        if (!read_tag_block(block, tags, problem))
            return dsc_blame(problem, "tag block: ");
    return true;
}

static char *without_spaces(char *field)
{
    char *end = field;
    for (const char *next = field; *next != '\0'; next++)
        if (*next != ' ' && *next != '\t')
            *end++ = *next;
    *end = '\0';
    return field;
}

bool nmea_split(char *text, struct nmea_sentence *sentence, struct dsc_buffer *problem)
{
    sentence->checked = strchr(text, '*') != NULL;
    if (!take_checksum(text, problem))
        return false;
    for (sentence->count = 0; text && sentence->count < NMEA_FIELDS_MAX;)
        sentence->at[sentence->count++] = without_spaces(strsep(&text, ","));
    for (size_t i = sentence->count; i < NMEA_FIELDS_MAX; i++)
        sentence->at[i] = "";
    return !text || dsc_complain(problem, "more than %d fields in a sentence", NMEA_FIELDS_MAX);
}

static bool is_digits(const char *text)
{
    return text[strspn(text, DIGITS)] == '\0';
}

static bool bad_field(const struct nmea_sentence *sentence, size_t index, const char *expected,
                      struct dsc_buffer *problem)
{
    return dsc_complain(problem, "%s field %zu: '%.20s': expected %s", sentence->at[0], index,
                        sentence->at[index], expected);
}

/* A checksum whose `*` was hit is not verified, and shows only as text after the last field. */
static bool ends_before(const struct nmea_sentence *sentence, size_t index,
                        struct dsc_buffer *problem)
{
    for (; !sentence->checked && index < sentence->count; index++)
        if (*sentence->at[index] != '\0')
            return bad_field(sentence, index, "the end, or '*' and a checksum", problem);
    return true;
}

/* A command is written as its last two digits, and by some as all three. */
static bool read_command(const char *text, dsc_symbol *symbol)
{
    int64_t value = 0;
    if (!is_digits(text) || strlen(text) > strlen("127") || !dsc_parse_integer(text, &value))
        return false;
    *symbol = (dsc_symbol)(value < DSC_FIRST_COMMAND ? value + DSC_FIRST_COMMAND : value);
    return *symbol < DSC_SYMBOL_COUNT;
}

/* What the readers of single fields share. Each passes over a field that is empty. */
struct fields {
    const struct nmea_sentence *sentence;
    struct partial_call *call;
    struct dsc_buffer *problem;
};

static bool read_code(const struct fields *fields, size_t index, enum dsc_field field)
{
    const char *text = fields->sentence->at[index];
    dsc_symbol symbol = 0;
    if (read_command(text, &symbol))
        partial_set_code(fields->call, field, symbol);
    else if (*text != '\0')
        return bad_field(fields->sentence, index, "a code from 00 to 27", fields->problem);
    return true;
}

static bool read_identity(const struct fields *fields, size_t index, enum dsc_field field)
{
    const char *text = fields->sentence->at[index];
    return *text == '\0' || (is_digits(text) && partial_set_identity(fields->call, field, text)) ||
           bad_field(fields->sentence, index, "an MMSI and a 0", fields->problem);
}

static bool read_digits(const struct fields *fields, size_t index, enum dsc_field field)
{
    const char *text = fields->sentence->at[index];
    if (*text == '\0' || (is_digits(text) && strlen(text) == 2 * dsc_field_width(field)))
        return partial_add_digits(fields->call, field, text);
    return bad_field(fields->sentence, index, field == DSC_FIELD_UTC ? "four digits" : "ten digits",
                     fields->problem);
}

static bool read_ending(const struct fields *fields)
{
    static const char *const letters[] = { "R", "B", "S" };
    static const dsc_symbol endings[] = { DSC_EOS_RQ, DSC_EOS_BQ, DSC_EOS_END };
    const char *text = fields->sentence->at[ACKNOWLEDGEMENT];
    const int index = dsc_name_index(text, letters, DSC_COUNT(letters));
    if (index >= 0)
        partial_set_code(fields->call, DSC_FIELD_EOS, endings[index]);
    return index >= 0 || *text == '\0' ||
           bad_field(fields->sentence, ACKNOWLEDGEMENT, "R, B or S", fields->problem);
}

static bool read_position_and_time(const struct fields *fields)
{
    return read_digits(fields, POSITION_OR_FREQUENCY, DSC_FIELD_POSITION) &&
           read_digits(fields, TIME_OR_NUMBER, DSC_FIELD_UTC);
}

/* Radios report a cancellation as an alert that names its own sender as the casualty. One that
 * names another is second-hand too, though it does not say to whom it went. */
static void recast_alert(struct partial_call *call)
{
    const bool cancels =
        dsc_symbols_equal(&call->of[DSC_FIELD_FROM], &call->of[DSC_FIELD_CASUALTY]);
    const bool acknowledges = cancels || partial_code(call, DSC_FIELD_EOS) == DSC_EOS_BQ;
    partial_set_code(call, DSC_FIELD_CATEGORY, DSC_CATEGORY_DISTRESS);
    partial_set_code(call, DSC_FIELD_TC1,
                     acknowledges ? DSC_TC1_DISTRESS_ACK : DSC_TC1_DISTRESS_RELAY);
    if (acknowledges)
        partial_set_code(call, DSC_FIELD_FORMAT, DSC_FORMAT_ALL_SHIPS);
    else
        partial_assume_code(call, DSC_FIELD_FORMAT, DSC_FORMAT_ALL_SHIPS);
    if (partial_code(call, DSC_FIELD_EOS) != DSC_EOS_END)
        partial_assume_code(call, DSC_FIELD_EOS, DSC_EOS_END);
}

/* Some equipment fills a field that does not apply with zeros or nines. */
static bool is_padding(const char *identity)
{
    return identity[strspn(identity, "0")] == '\0' || strspn(identity, "9") >= DSC_MMSI_DIGITS;
}

/* An alert has its nature first, unless that place holds the telecommand of a second-hand call. */
static bool nature_comes_last(const struct partial_call *alert)
{
    const dsc_symbol first = partial_code(alert, DSC_FIELD_TC1);
    return alert->of[DSC_FIELD_NATURE].count > 0 &&
           (alert->of[DSC_FIELD_TC1].count == 0 || first == DSC_TC1_DISTRESS_ACK ||
            first == DSC_TC1_DISTRESS_RELAY);
}

static bool read_distress_information(const struct fields *fields)
{
    struct partial_call *call = fields->call;
    const bool names_casualty = !is_padding(fields->sentence->at[CASUALTY]);
    if (!read_code(fields, SECOND_CODE, DSC_FIELD_COMM) || !read_position_and_time(fields) ||
        (names_casualty && !read_identity(fields, CASUALTY, DSC_FIELD_CASUALTY)) ||
        !read_code(fields, NATURE, DSC_FIELD_NATURE))
        return false;
    if (partial_code(call, DSC_FIELD_FORMAT) == DSC_FORMAT_DISTRESS) {
        if (!names_casualty || !nature_comes_last(call))
            call->of[DSC_FIELD_NATURE] = call->of[DSC_FIELD_TC1];
        if (names_casualty)
            recast_alert(call);
    } else if (!names_casualty && partial_code(call, DSC_FIELD_TC1) == DSC_TC1_DISTRESS_RELAY) {
        dsc_filler_write(FIELD_DIGITS / 2, &call->of[DSC_FIELD_CASUALTY]); /* unknown (8.4.1) */
    }
    return true;
}

static bool read_number(const struct fields *fields)
{
    const char *text = fields->sentence->at[TIME_OR_NUMBER];
    struct dsc_call dialled = { 0 };
    if (!is_digits(text) || strlen(text) > DSC_NUMBER_DIGITS_MAX)
        return bad_field(fields->sentence, TIME_OR_NUMBER, "up to 16 digits", fields->problem);
    snprintf(dialled.number, sizeof dialled.number, "%.*s", DSC_NUMBER_DIGITS_MAX, text);
    dsc_field_write(&dialled, DSC_FIELD_NUMBER, &fields->call->of[DSC_FIELD_NUMBER]);
    return true;
}

static bool is_vhf_channel(const struct partial_call *call, const char *digits)
{
    const struct dsc_call heard = { .tc1 = partial_code(call, DSC_FIELD_TC1) };
    return dsc_call_band(&heard) != DSC_BAND_HF &&
           dsc_is_vhf_channel((int)strtol(digits, NULL, 10));
}

/* One element or two (Table 5), each of six digits or eight; or a bare VHF channel. An element of
 * "no information" is left out. */
static bool read_elements(const struct fields *fields)
{
    struct partial_call *call = fields->call;
    const char *text = fields->sentence->at[POSITION_OR_FREQUENCY];
    char channel[] = "900000";
    size_t length = strlen(text);
    if (length > 0 && length <= strlen("2078") && is_digits(text)) {
        if (!is_vhf_channel(call, text)) { /* it may be kHz, or an HF channel */
            dsc_put_format(fields->problem,
                           "%s field %d: '%s' is not a VHF channel, and is left out",
                           fields->sentence->at[0], POSITION_OR_FREQUENCY, text);
            return true;
        }
        memcpy(channel + ELEMENT_DIGITS - length, text, length + 1);
        text = channel;
        length = ELEMENT_DIGITS;
    }
    const bool single = length == ELEMENT_DIGITS || length == ELEMENT_DIGITS + 2;
    const bool both = length == 2 * ELEMENT_DIGITS || length == 2 * (ELEMENT_DIGITS + 2);
    if (!is_digits(text) || (length > 0 && !single && !both))
        return bad_field(fields->sentence, POSITION_OR_FREQUENCY,
                         "a position, a channel or frequencies", fields->problem);
    partial_add_digits(call, DSC_FIELD_WORKING, text);
    partial_pad_elements(call);
    return true;
}

static bool read_messages(const struct fields *fields)
{
    struct partial_call *call = fields->call;
    const char *text = fields->sentence->at[POSITION_OR_FREQUENCY];
    const bool located = strlen(text) == FIELD_DIGITS;
    if (!read_code(fields, SECOND_CODE, DSC_FIELD_TC2) ||
        (partial_code(call, DSC_FIELD_FORMAT) == DSC_FORMAT_AUTOMATIC && !read_number(fields)))
        return false;

    const dsc_symbol eos = partial_code(call, DSC_FIELD_EOS);
    if (partial_code(call, DSC_FIELD_TC1) == DSC_TC1_POSITION &&
        (eos == DSC_EOS_BQ || (located && eos != DSC_EOS_RQ))) {
        if (eos != DSC_EOS_BQ) /* only a reply has a position */
            partial_assume_code(call, DSC_FIELD_EOS, DSC_EOS_BQ);
        return read_position_and_time(fields);
    }
    if (!located)
        return read_elements(fields);
    return strspn(text, "9") == FIELD_DIGITS ||
           read_digits(fields, POSITION_OR_FREQUENCY, DSC_FIELD_POSITION);
}

bool nmea_read_dsc(const struct nmea_sentence *sentence, struct partial_call *call,
                   struct dsc_buffer *problem)
{
    const struct fields fields = { sentence, call, problem };
    *call = (struct partial_call){ 0 };
    if (sentence->count <= ACKNOWLEDGEMENT)
        return dsc_complain(problem, "%s is cut short: it has %zu of its %d fields",
                            sentence->at[0], sentence->count - 1, EXPANDED);
    if (!ends_before(sentence, nmea_announces_dse(sentence) ? EXPANDED + 1 : EXPANDED, problem))
        return false;
    if (*sentence->at[FORMAT] == '\0')
        return bad_field(sentence, FORMAT, "a format specifier", problem);
    if (!read_code(&fields, FORMAT, DSC_FIELD_FORMAT) ||
        !read_code(&fields, CATEGORY, DSC_FIELD_CATEGORY) ||
        !read_code(&fields, FIRST_CODE, DSC_FIELD_TC1) || !read_ending(&fields))
        return false;

    const dsc_symbol format = partial_code(call, DSC_FIELD_FORMAT);
    if (!(format == DSC_FORMAT_AREA ? read_digits(&fields, ADDRESS, DSC_FIELD_AREA)
                                    : read_identity(&fields, ADDRESS, DSC_FIELD_FROM)))
        return false;
    return partial_is_distress(call) ? read_distress_information(&fields) : read_messages(&fields);
}

bool nmea_may_be_cut_short(const struct nmea_sentence *dsc)
{
    return !dsc->checked && dsc->count == ACKNOWLEDGEMENT + 1 && *dsc->at[ACKNOWLEDGEMENT] == '\0';
}

bool nmea_announces_dse(const struct nmea_sentence *dsc)
{
    return strcasecmp(dsc->at[EXPANDED], "E") == 0;
}

/* A command in place of the data is written as `C` and its last two digits. */
static bool read_item(const struct nmea_sentence *sentence, size_t index, struct partial_call *part,
                      struct dsc_buffer *problem)
{
    struct dsc_symbols *items = &part->of[DSC_FIELD_EXPANSION];
    const char *data = sentence->at[index + 1];
    dsc_symbol symbol = 0;
    if (*data == '\0')
        return true;
    if (!read_command(sentence->at[index], &symbol))
        return bad_field(sentence, index, "a code from 00 to 06", problem);
    dsc_symbols_append(items, symbol);
    if (*data == 'C' && read_command(data + 1, &symbol) && dsc_symbols_append(items, symbol))
        return true;
    return (is_digits(data) && partial_add_digits(part, DSC_FIELD_EXPANSION, data)) ||
           bad_field(sentence, index + 1, "pairs of digits", problem);
}

bool nmea_read_dse(const struct nmea_sentence *sentence, struct partial_call *part, bool *last,
                   struct dsc_buffer *problem)
{
    *part = (struct partial_call){ 0 };
    if (sentence->count < FIRST_ITEM)
        return dsc_complain(problem, "%s is cut short", sentence->at[0]);
    *last = strtol(sentence->at[NUMBER], NULL, 10) >= strtol(sentence->at[TOTAL], NULL, 10);
    if (strcasecmp(sentence->at[QUERY], "Q") == 0) /* a plotter asks the radio */
        return true;
    size_t index = FIRST_ITEM;
    for (; index + 1 < sentence->count; index += 2)
        if (!read_item(sentence, index, part, problem))
            return false;
    return ends_before(sentence, index, problem) &&
           read_identity(&(struct fields){ sentence, part, problem }, STATION, DSC_FIELD_FROM);
}
