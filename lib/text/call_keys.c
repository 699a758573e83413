#include "text/call_keys.h"

#include "text/position.h"
#include "text/value_forms.h"

/* clang-format off */
#define KEY(name, label, field, kind, role, form, member, detail, most, decimals) \
    { name, label, DSC_VALUE_##kind, &dsc_##form##_form, offsetof(struct dsc_call, member), \
      0, most, decimals, detail, DSC_FIELD_##field, DSC_KEY_##role }

#define STRING(name, label, field, form, member, list) \
    KEY(name, label, field, STRING, FIELD, form, member, list, 0, 0)
#define DIGITS(name, label, field, member, most) \
    KEY(name, label, field, STRING, FIELD, digits, member, 0, most, 0)
#define NUMBER(name, label, field, form, member, detail, decimals) \
    KEY(name, label, field, NUMBER, FIELD, form, member, detail, 0, decimals)
#define UP_TO(name, label, field, form, member, most) \
    KEY(name, label, field, NUMBER, FIELD, form, member, 0, most, 0)
#define FLAG(name, label, field, member) \
    KEY(name, label, field, BOOLEAN, FIELD, flag, member, 0, 0, 0)
#define DERIVED(name, label, field, form, member) \
    KEY(name, label, field, STRING, DERIVED, form, member, 0, 0, 0)
#define ITEM(name, label, member, most, decimals) \
    KEY(name, label, EXPANSION, NUMBER, FIELD, quantity, expansion.member, 0, most, decimals)
#define RAW(name, field) KEY("raw_" name, "raw " name, field, STRING, RAW, raw, raw, 0, 0, 0)

#define IDENTITY(member, label, field) \
    STRING(#member,             label,                   field, mmsi,    member, 0), \
    UP_TO(#member "_digit10",   label "'s tenth digit",  field, digit,   member, 9), \
    DERIVED(#member "_kind",    label "'s kind",         field, kind,    member), \
    DERIVED(#member "_country", label "'s country",      field, country, member), \
    DERIVED(#member "_iso",     label "'s country code", field, iso,     member)

const struct dsc_key dsc_keys[] = {
    STRING("type",     "type",             NONE,     type, type,     0),
    STRING("format",   "format specifier", FORMAT,   code, format,   DSC_FORMATS),
    STRING("category", "category",         CATEGORY, code, category, DSC_CATEGORIES),

    IDENTITY(from, "sender", FROM),
    DIGITS("atis",       "ATIS code",          ATIS, atis, DSC_ATIS_DIGITS),
    DERIVED("call_sign", "probable call sign", ATIS, call_sign, atis),
    IDENTITY(to, "addressee", TO),
    NUMBER("area_lat",    "north edge", AREA, corner, area.lat_deg,    DSC_LATITUDE,  0),
    NUMBER("area_lon",    "west edge",  AREA, corner, area.lon_deg,    DSC_LONGITUDE, 0),
    NUMBER("area_height", "height",     AREA, side,   area.height_deg, 0, 0),
    NUMBER("area_width",  "width",      AREA, side,   area.width_deg,  0, 0),

    STRING("tc1", "first telecommand",  TC1, code, tc1, DSC_FIRST_TELECOMMANDS),
    STRING("tc2", "second telecommand", TC2, code, tc2, DSC_SECOND_TELECOMMANDS),

    IDENTITY(casualty, "casualty", CASUALTY),
    STRING("nature",  "nature of distress",       NATURE,   code,  nature,           DSC_NATURES),
    FLAG("fine_position", "finer position sent",  POSITION,        position.fine),
    NUMBER("lat",     "latitude",                 POSITION, angle, position.lat_deg, DSC_LATITUDE,  0),
    NUMBER("lon",     "longitude",                POSITION, angle, position.lon_deg, DSC_LONGITUDE, 0),
    FLAG("refused",   "position refused",         POSITION,        position_refused),
    STRING("utc",     "time of the position",     UTC,      utc,   utc_minutes,      0),
    STRING("comm",    "subsequent communication", COMM,     code,  comm, DSC_FIRST_TELECOMMANDS),

    NUMBER("rx_khz",        "receive frequency",      WORKING, element, rx, DSC_ELEMENT_FREQUENCY,   2),
    NUMBER("tx_khz",        "transmit frequency",     WORKING, element, tx, DSC_ELEMENT_FREQUENCY,   2),
    NUMBER("channel",       "VHF channel",            WORKING, element, rx, DSC_ELEMENT_VHF_CHANNEL, 0),
    NUMBER("tx_channel",    "VHF transmit channel",   WORKING, element, tx, DSC_ELEMENT_VHF_CHANNEL, 0),
    NUMBER("hf_channel",    "MF/HF channel",          WORKING, element, rx, DSC_ELEMENT_HF_CHANNEL,  0),
    NUMBER("tx_hf_channel", "MF/HF transmit channel", WORKING, element, tx, DSC_ELEMENT_HF_CHANNEL,  0),
    UP_TO("duration",       "chargeable seconds",     DURATION, duration, duration_s, 100 * 3600 - 1),
    DIGITS("number",        "telephone number",       NUMBER,  number, DSC_NUMBER_DIGITS_MAX),
    STRING("eos",           "end of sequence",        EOS,     code,    eos,    DSC_ENDINGS),

    /* M.821 */
    STRING("fix_source",   "source of the fix",  EXPANSION, listed, expansion.fix_source, DSC_FIX_SOURCES),
    ITEM("hdop",           "HDOP",               hdop_tenths,            99,   1),
    STRING("datum",        "datum",              EXPANSION, listed, expansion.datum, DSC_DATUMS),
    ITEM("speed_kn",       "speed",              speed_tenths_kn,        9999, 1),
    ITEM("course_deg",     "course",             course_tenths_deg,      3600, 1),
    STRING("station_name", "station name",       EXPANSION, name,   expansion.name, 0),
    ITEM("area_lat_min",    "north edge, minutes", area.lat,               9999, 2),
    ITEM("area_lon_min",    "west edge, minutes",  area.lon,               9999, 2),
    ITEM("area_height_min", "height, minutes",     area.height,            9999, 2),
    ITEM("area_width_min",  "width, minutes",      area.width,             9999, 2),
    ITEM("area_speed_kn",   "speed of the area",   area.speed_tenths_kn,   9999, 1),
    ITEM("area_course_deg", "course of the area",  area.course_tenths_deg, 3600, 1),
    ITEM("persons",         "persons aboard",      persons,                9999, 0),
    STRING("requested",    "asks for",           EXPANSION, set, expansion.requested,   DSC_SPECIFIERS),
    STRING("unavailable",  "cannot give",        EXPANSION, set, expansion.unavailable, DSC_SPECIFIERS),

    RAW("format", FORMAT),       RAW("to", TO),             RAW("area", AREA),
    RAW("category", CATEGORY),   RAW("from", FROM),         RAW("atis", ATIS),
    RAW("tc1", TC1),             RAW("tc2", TC2),           RAW("casualty", CASUALTY),
    RAW("nature", NATURE),       RAW("position", POSITION), RAW("filler", FILLER),
    RAW("utc", UTC),             RAW("comm", COMM),         RAW("frequency", WORKING),
    RAW("duration", DURATION),   RAW("number", NUMBER),     RAW("extra", EXTRA),
    RAW("expansion", EXPANSION),
};
/* clang-format on */

const size_t dsc_key_count = DSC_COUNT(dsc_keys);
_Static_assert(DSC_COUNT(dsc_keys) <= DSC_KEYS_MAX, "a description has room for every key");

bool dsc_key_write(const struct dsc_key *key, const struct dsc_call *call,
                   char value[DSC_VALUE_SIZE])
{
    /* No value is long enough to make the buffer grow. */
    struct dsc_buffer out = { .data = value, .capacity = DSC_VALUE_SIZE };
    const bool present = dsc_key_put(&out, key, call);
    value[out.length] = '\0';
    return present;
}

bool dsc_key_read(const struct dsc_key *key, const char *value, struct dsc_call *call,
                  struct dsc_buffer *problem)
{
    if (!*value && key->role == DSC_KEY_FIELD)
        return dsc_complain(problem, "'': the value is missing");
    return dsc_key_set(key, value, call, problem);
}
