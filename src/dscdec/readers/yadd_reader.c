#include "dscdec/readers/yadd_reader.h"

#include "base/number.h"
#include "base/utf8.h"
#include "call/band.h"
#include "call/band_plan.h"
#include "call/fields.h"
#include "dscdec/readers/partial_call.h"
#include "dscdec/readers/yadd_words.h"
#include "text/spreadsheet.h"
#include "text/vocabulary.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define DIGITS "0123456789~"

enum column {
    RECEIVER,
    KHZ,
    FORMAT,
    TO,
    CATEGORY,
    FROM,
    TC1,
    TC2,
    FREQUENCIES,
    POSITION,
    EOS,
    CHECK,
    COLUMN_COUNT
};

enum { HF_TOP_KHZ = 30000, VHF_BOTTOM_KHZ = 156000, VHF_TOP_KHZ = 163000, CHANNEL_DIGITS_MAX = 5 };

struct yadd_line {
    struct reader *reader;
    char *at[COLUMN_COUNT];
    struct partial_call call;
    struct decoded_line decoded;
};

/* A field that cannot be read costs only itself. */
static void leave_out(const struct yadd_line *line, enum column column, const char *expected)
{
    dsc_put_format(&line->reader->problem, "YaDD field %d: '%.40s' is not %s, and is left out",
                   (int)column + 1, line->at[column], expected);
    reader_complain(line->reader, line->reader->place, REFUSAL);
}

static bool is_empty(const char *text)
{
    return text[strspn(text, "-")] == '\0';
}

static bool says_ok(const char *text)
{
    if (strncasecmp(text, "ECC", strlen("ECC")) == 0)
        text += strlen("ECC");
    text += strspn(text, DIGITS " \t:=");
    return strncasecmp(text, "OK", strlen("OK")) == 0 &&
           text[strlen("OK") + strspn(text + strlen("OK"), " \t,\"")] == '\0';
}

/* `ECC 127 OK`, `ECC ~~~ ERR`, or the last word alone. */
static void read_check(struct yadd_line *line)
{
    const char *text = line->at[CHECK];
    struct omissions *omitted = &line->call.omitted;
    const char *number = text + strcspn(text, DIGITS);
    const long ecc = dsc_is_digit(*number) ? strtol(number, NULL, 10) : DSC_LOST;
    if (ecc >= 0 && ecc < DSC_SYMBOL_COUNT)
        omitted->logged_ecc = dsc_quantity((int32_t)ecc);
    omitted->check_failed = !says_ok(text);
    if (omitted->check_failed && !strcasestr(text, "ERR")) {
        dsc_put_format(&line->reader->problem,
                       "YaDD field %d: '%.40s' is not OK or ERR, so the call counts as damaged",
                       CHECK + 1, text);
        reader_complain(line->reader, line->reader->place, REFUSAL);
    }
}

/* YaDD has one word for a symbol that was lost and for one that it has no name for. */
static void read_word(struct yadd_line *line, enum column column, enum dsc_field field)
{
    const char *text = line->at[column];
    const dsc_symbol symbol = yadd_symbol(field, text);
    const bool unknown = strcasecmp(text, YADD_UNKNOWN) == 0 || *text == '~';
    if (symbol != 0)
        partial_set_code(&line->call, field, symbol);
    else if (unknown && line->call.omitted.check_failed)
        partial_set_code(&line->call, field, DSC_LOST);
    else if (!unknown && !is_empty(text))
        leave_out(line, column, "a word of YaDD's");
}

/* `232012345`, `SHIP,232012345` or `COAST,002320001,G,Shetland`. */
static void read_station(struct yadd_line *line, enum column column, enum dsc_field field)
{
    char *text = line->at[column];
    if (is_empty(text) || strncasecmp(text, "ALL", strlen("ALL")) == 0)
        return;
    char *digits = text + strcspn(text, DIGITS);
    const size_t length = strspn(digits, DIGITS);
    char identity[FIELD_DIGITS + 1] = "";
    uint32_t mmsi = 0;
    if (length < sizeof identity)
        memcpy(identity, digits, length);
    /* A spreadsheet drops leading zeros, but only from a cell that is a number. */
    if (length < DSC_MMSI_DIGITS && length == strlen(text) && dsc_mmsi_read(identity, &mmsi, NULL))
        snprintf(identity, sizeof identity, "%09u", (unsigned)mmsi % (DSC_MMSI_MAX + 1));
    if (!partial_set_identity(&line->call, field, identity)) {
        leave_out(line, column, "an MMSI");
        return;
    }
    char *after_country = digits[length] == ',' ? strchr(digits + length + 1, ',') : NULL;
    if (after_country)
        line->decoded.logged_name[field] = dsc_trim(after_country + 1);
}

/* Gathers the digits of a position or an area, and puts the quadrant first (8.1.2.1). Whatever
 * stands between them is passed over, because encodings garble the degree sign. */
static bool gather_coordinates(const char *text, char digits[FIELD_DIGITS + 1])
{
    size_t count = 1;
    int quadrant = 0;
    int hemispheres = 0;
    bool lost = false;
    for (const char *next = text; *next != '\0'; next++) {
        /* A hemisphere follows the degree sign, and a digit never does. */
        const bool hemisphere_lost = *next == '~' && next > text && (unsigned char)next[-1] >= 0x80;
        if (hemisphere_lost || strchr(hemispheres == 0 ? "NS" : "EW", *next)) {
            quadrant += *next == 'S' ? 2 : *next == 'W';
            lost |= hemisphere_lost;
            hemispheres++;
        } else if (strchr(DIGITS, *next)) {
            if (count == FIELD_DIGITS)
                return false;
            digits[count++] = *next;
        }
    }
    digits[0] = (char)(lost ? '~' : '0' + quadrant);
    digits[count] = '\0';
    return count == FIELD_DIGITS && hemispheres == 2;
}

/* `AREA 44°N=>05° 003°E=>08°` has the height before the longitude, and the air after it (5.3). */
static void read_area(struct yadd_line *line)
{
    char d[FIELD_DIGITS + 1];
    const char *text = line->at[TO];
    if (gather_coordinates(text + strcspn(text, DIGITS), d))
        partial_add_digits(
            &line->call, DSC_FIELD_AREA,
            (char[]){ d[0], d[1], d[2], d[5], d[6], d[7], d[3], d[4], d[8], d[9], 0 });
    else if (!is_empty(text))
        leave_out(line, TO, "an area");
}

static void read_position(struct yadd_line *line)
{
    char digits[FIELD_DIGITS + 1];
    if (gather_coordinates(line->at[POSITION], digits))
        partial_add_digits(&line->call, DSC_FIELD_POSITION, digits);
    else if (!is_empty(line->at[POSITION]))
        leave_out(line, POSITION, "a position");
}

static bool is_on_hf(const struct yadd_line *line)
{
    const struct dsc_call heard = { .band = line->decoded.line.attributes.band,
                                    .tc1 = partial_code(&line->call, DSC_FIELD_TC1) };
    return dsc_call_band(&heard) == DSC_BAND_HF;
}

/* After the tenths of a kHz, any other digit or unit would change the frequency. */
static bool ends_frequency(const char *text)
{
    text += strspn(text, "0");
    text += strspn(text, " ");
    if (strncasecmp(text, "kHz", strlen("kHz")) == 0)
        text += strlen("kHz");
    text += strspn(text, " ");
    return *text == '\0' || *text == '/';
}

/* `04101.0` or `CH06`, as the six digits of Table 5. */
static bool add_element(struct yadd_line *line, const char *text)
{
    char digits[] = "000000";
    const size_t width = strlen(digits);
    const char *number = text + strcspn(text, DIGITS "/");
    const size_t whole = strspn(number, DIGITS);
    if (whole == 0 || whole > CHANNEL_DIGITS_MAX) {
        dsc_filler_write(DSC_ELEMENT_SYMBOLS, &line->call.of[DSC_FIELD_WORKING]);
        return whole == 0 && strspn(text, "- ") == strcspn(text, "/Kk");
    }
    const bool has_tenths = number[whole] == '.' || number[whole] == ',';
    if (has_tenths || (strcasestr(number, "Hz") && !strcasestr(text, "CH"))) {
        memcpy(digits + width - 1 - whole, number, whole);
        digits[width - 1] = (char)(has_tenths ? number[whole + 1] : '0');
        if (digits[width - 1] == '\0' || !ends_frequency(number + whole + (has_tenths ? 2 : 0)))
            return false;
    } else if (!strcasestr(line->at[FREQUENCIES], "CH") &&
               (is_on_hf(line) || !dsc_is_vhf_channel((int)strtol(number, NULL, 10)))) {
        return false; /* a bare number may be kHz, or an HF channel */
    } else {
        digits[0] = is_on_hf(line) ? '3' : '9';
        memcpy(digits + width - whole, number, whole);
    }
    return strlen(digits) == width && partial_add_digits(&line->call, DSC_FIELD_WORKING, digits);
}

static void read_frequencies(struct yadd_line *line)
{
    struct dsc_symbols *working = &line->call.of[DSC_FIELD_WORKING];
    const char *text = line->at[FREQUENCIES];
    const char *slash = strchr(text, '/');
    if (is_empty(text))
        return;
    if (!add_element(line, text) || (slash && !add_element(line, slash + 1))) {
        working->count = 0;
        leave_out(line, FREQUENCIES, "a frequency or a channel");
    }
    partial_pad_elements(&line->call);
}

static void read_reception(struct yadd_line *line)
{
    struct dsc_attributes *attributes = &line->decoded.line.attributes;
    char *name = line->at[RECEIVER];
    if (*name == '[' && name[strlen(name) - 1] == ']') {
        name[strlen(name) - 1] = '\0';
        name++;
    }
    attributes->source = *name != '\0' ? name : NULL;

    if (!is_empty(line->at[KHZ]) && !dsc_set_attribute(attributes, "freq_khz", line->at[KHZ], NULL))
        leave_out(line, KHZ, "a frequency in kHz");
    const double khz = attributes->freq_khz.value;
    attributes->freq_khz.known = khz > 0;
    if (khz > 0 && khz < HF_TOP_KHZ)
        attributes->band = DSC_BAND_HF;
    else if (khz >= VHF_BOTTOM_KHZ && khz < VHF_TOP_KHZ)
        attributes->band = DSC_BAND_VHF;
}

static void read_call(struct yadd_line *line)
{
    read_reception(line);
    read_word(line, FORMAT, DSC_FIELD_FORMAT);
    if (partial_code(&line->call, DSC_FIELD_FORMAT) == DSC_FORMAT_AREA)
        read_area(line);
    else
        read_station(line, TO, DSC_FIELD_TO);
    read_word(line, CATEGORY, DSC_FIELD_CATEGORY);
    read_station(line, FROM, DSC_FIELD_FROM);
    read_word(line, TC1, DSC_FIELD_TC1);
    read_word(line, TC2, DSC_FIELD_TC2);
    read_frequencies(line);
    read_position(line);
    read_word(line, EOS, DSC_FIELD_EOS);

    /* The line still tells which way a call went when its format specifier was lost. */
    if (partial_code(&line->call, DSC_FIELD_FORMAT) == DSC_LOST)
        partial_assume_code(&line->call, DSC_FIELD_FORMAT,
                            line->call.of[DSC_FIELD_TO].count > 0 ? DSC_FORMAT_INDIVIDUAL
                                                                  : DSC_FORMAT_ALL_SHIPS);
}

/* YaDD keeps its log in UTC, and does not say so. */
static void read_time(struct yadd_line *line, const char *text)
{
    struct dsc_attributes *attributes = &line->decoded.line.attributes;
    attributes->has_time = dsc_parse_logged_time(text, &attributes->time_ms);
    if (!attributes->has_time && *text != '\0') {
        dsc_put_format(&line->reader->problem,
                       "'%.40s' is not a time such as 2026-07-12 14:05:00, and is left out", text);
        reader_complain(line->reader, line->reader->place, REFUSAL);
    }
}

static bool is_format_word(const char *text)
{
    text += strspn(text, " \"");
    const char *word = yadd_word(DSC_FIELD_FORMAT, yadd_symbol(DSC_FIELD_FORMAT, text));
    return strncmp(text, word, strlen(word)) == 0 && !isalnum((unsigned char)text[strlen(word)]);
}

/* The number of fields before the receiver's name; -1 if this is no line of YaDD's. */
static int fields_before_name(const char *text)
{
    for (int index = 0; index <= FORMAT + 1; index++) {
        if (index >= FORMAT && is_format_word(text))
            return index - FORMAT;
        const size_t length = strcspn(text, ";");
        const bool bracketed = text[strspn(text, " \"")] == '[';
        if (text[length] == '\0' || (!bracketed && strcspn(text, "=#") < length))
            break;
        text += length + 1;
    }
    return -1;
}

static char *next_field(char **text)
{
    char *field = dsc_trim(strsep(text, ";"));
    const size_t length = strlen(field);
    if (length < 2 || field[0] != '"' || field[length - 1] != '"')
        return field;
    field[length - 1] = '\0';
    return dsc_trim(field + 1);
}

bool read_yadd(struct reader *reader, char *text)
{
    const int leading = fields_before_name(text);
    if (leading < 0)
        return false;
    struct yadd_line line = { .reader = reader };
    const char *time = leading > 0 ? next_field(&text) : "";
    int count = 0;
    while (text && count < COLUMN_COUNT)
        line.at[count++] = next_field(&text);
    if (count < COLUMN_COUNT) {
        dsc_put_format(&reader->problem, "YaDD's line is cut short: it has %d of its %d fields",
                       count, COLUMN_COUNT);
        reader_complain(reader, reader->place, REFUSAL);
        return true;
    }
    read_check(&line);
    read_time(&line, time);
    read_call(&line);
    partial_assemble(&line.call, &line.decoded);
    reader_deliver(reader, &line.decoded, reader->place);
    return true;
}
