/* Values that are numbers, angles and times. */
#include "base/number.h"
#include "base/timestamp.h"
#include "text/position.h"
#include "text/value_forms.h"

#include <math.h>

#define DIGITS "0123456789"

enum { FREQUENCY_MAX_10_HZ = 2999999, VHF_CHANNEL_MAX = 9999, HF_CHANNEL_MAX = 99999 };

static double scale_of(int decimals)
{
    return decimals == 0 ? 1 : decimals == 1 ? 10 : 100;
}

/* A whole number of the key's smallest steps, from 0 to `most`. */
static bool read_steps(const struct dsc_reading *value, int32_t most, int32_t *steps)
{
    double scale = scale_of(value->key->decimals);
    double number = 0;
    if (dsc_parse_decimal(value->text, &number) && number >= 0 && number * scale < most + 0.5 &&
        fabs(number * scale - nearbyint(number * scale)) < 1e-6) {
        *steps = (int32_t)lround(number * scale);
        return true;
    }
    if (scale == 1)
        return dsc_bad_value(value, "expected a whole number from 0 to %d", most);
    return dsc_bad_value(value, "expected a number from 0 to %.*f in steps of %g",
                         value->key->decimals, most / scale, 1 / scale);
}

static bool put_steps(const struct dsc_writing *value, int32_t steps)
{
    dsc_put_decimal(value->out, steps / scale_of(value->key->decimals), value->key->decimals);
    return true;
}

static bool put_digit(const struct dsc_writing *value)
{
    const struct dsc_identity *identity = value->member;
    return identity->tenth_digit && put_steps(value, identity->tenth_digit);
}

static bool read_digit(const struct dsc_reading *value)
{
    int32_t digit = 0;
    bool read = read_steps(value, value->key->max, &digit);
    ((struct dsc_identity *)value->member)->tenth_digit = (uint8_t)digit;
    return read;
}

static bool put_quantity(const struct dsc_writing *value)
{
    const struct dsc_quantity *quantity = value->member;
    return quantity->known && put_steps(value, quantity->value);
}

static bool read_quantity(const struct dsc_reading *value)
{
    struct dsc_quantity *quantity = value->member;
    quantity->known = true;
    return read_steps(value, value->key->max, &quantity->value);
}

/* The sign of a zero is the quadrant on the air. Some JSON readers keep it only in "-0.0". */
static bool put_degrees(const struct dsc_writing *value, int decimals)
{
    double degrees = *(const double *)value->member;
    if (degrees == 0 && signbit(degrees))
        dsc_put(value->out, "-0.0");
    else
        dsc_put_decimal(value->out, degrees, decimals);
    return true;
}

/* The fewest decimals that give every whole minute, or every 0.0001 minute, back. */
static bool put_angle(const struct dsc_writing *value)
{
    const struct dsc_position *position = &dsc_call_written(value)->position;
    return position->known && put_degrees(value, position->fine ? 6 : 5);
}

/* Degrees that are off the globe but fit their digits are left to the validator, and to --force. */
static bool read_degrees(const struct dsc_reading *value, bool exact)
{
    enum dsc_axis axis = (enum dsc_axis)value->key->detail;
    double *degrees = value->member;
    if (!dsc_angle_read(value->text, axis, exact, degrees, NULL) &&
        dsc_parse_decimal(value->text, degrees) &&
        fabs(*degrees) <= (axis == DSC_LATITUDE ? 99 : 999))
        return true;
    return dsc_angle_read(value->text, axis, exact, degrees, value->problem) ||
           dsc_blame_value(value);
}

static bool read_angle(const struct dsc_reading *value)
{
    dsc_call_read(value)->position.known = true;
    return read_degrees(value, dsc_call_read(value)->position.fine);
}

static bool put_corner(const struct dsc_writing *value)
{
    return dsc_call_written(value)->area.known && put_degrees(value, 0);
}

static bool read_corner(const struct dsc_reading *value)
{
    dsc_call_read(value)->area.known = true;
    if (!read_degrees(value, true))
        return false;
    return fmod(*(double *)value->member, 1) == 0 || dsc_bad_value(value, "expected whole degrees");
}

static bool put_side(const struct dsc_writing *value)
{
    return dsc_call_written(value)->area.known && put_steps(value, *(const int *)value->member);
}

static bool read_side(const struct dsc_reading *value)
{
    int32_t degrees = 0;
    bool read = read_steps(value, DSC_AREA_SIDE_MAX_DEG, &degrees);
    *(int *)value->member = degrees;
    return read;
}

static bool put_utc(const struct dsc_writing *value)
{
    const struct dsc_quantity *minutes = value->member;
    if (!minutes->known)
        return false;
    dsc_put_integer(value->out, minutes->value / 60, 2);
    dsc_put_char(value->out, ':');
    dsc_put_integer(value->out, minutes->value % 60, 2);
    return true;
}

static bool take_digits(const char **text, size_t count, dsc_symbol *number)
{
    if (count < 1 || count > 2 || strspn(*text, DIGITS) < count)
        return false;
    for (*number = 0; count > 0; count--)
        *number = (dsc_symbol)(10 * *number + *(*text)++ - '0');
    return true;
}

static bool take_separator(const char **text)
{
    bool found = **text && strchr(":.hH", **text);
    *text += found;
    return found;
}

/* 14:05, 1405, 905, 14.05 or 14h05; then perhaps seconds, and Z or UTC. */
static bool take_clock(const char *text, dsc_symbol hhmm[2])
{
    static const char *const zones[] = { "", "z", "utc", "gmt" };
    size_t digits = strspn(text, DIGITS);
    if (!take_digits(&text, digits > 2 ? digits - 2 : digits, &hhmm[0]) ||
        (digits <= 2 && !take_separator(&text)) || !take_digits(&text, 2, &hhmm[1]))
        return false;
    dsc_symbol seconds = 0;
    if (take_separator(&text) && (!take_digits(&text, 2, &seconds) || seconds > 60))
        return false;
    return dsc_name_index(text + strspn(text, " "), zones, DSC_COUNT(zones)) >= 0;
}

static bool read_utc(const struct dsc_reading *value)
{
    struct dsc_quantity *minutes = value->member;
    dsc_symbol hhmm[2];
    int64_t utc_ms = 0;
    *minutes = (struct dsc_quantity){ 0 };
    if (take_clock(value->text, hhmm)) {
        if (hhmm[0] < 24 && hhmm[1] < 60)
            *minutes = dsc_quantity(60 * hhmm[0] + hhmm[1]);
        else /* for the validator to refuse, and for --force to send */
            dsc_raw_put(&dsc_call_read(value)->raw, DSC_FIELD_UTC, hhmm, 2);
    } else if (dsc_parse_timestamp(value->text, &utc_ms)) {
        *minutes = dsc_utc_minutes(utc_ms);
    } else if (!dsc_same_name(value->text, "unknown")) {
        return dsc_bad_value(value, "expected a time in UTC, such as 14:05");
    }
    return true;
}

static bool put_element(const struct dsc_writing *value)
{
    const struct dsc_element *element = value->member;
    if (element->kind != (enum dsc_element_kind)value->key->detail)
        return false;
    return put_steps(value, element->value / (element->kind == DSC_ELEMENT_FREQUENCY ? 10 : 1));
}

/* 12,290 or 12.290 is more likely 12290 kHz, or megahertz, than what it would be read as. */
static bool looks_like_thousands(const char *text)
{
    size_t whole = strspn(text, DIGITS);
    return whole >= 1 && whole <= 2 && text[whole] && strspn(text + whole + 1, DIGITS) >= 3;
}

static bool read_element(const struct dsc_reading *value)
{
    struct dsc_element *element = value->member;
    if (element->kind)
        return dsc_bad_value(value, "give a frequency or a channel, not both");
    element->kind = (enum dsc_element_kind)value->key->detail;
    if (element->kind != DSC_ELEMENT_FREQUENCY)
        return read_steps(
            value, element->kind == DSC_ELEMENT_HF_CHANNEL ? HF_CHANNEL_MAX : VHF_CHANNEL_MAX,
            &element->value);
    if (looks_like_thousands(value->text))
        return dsc_bad_value(value, "give kilohertz with no thousands separator, such as 12290");
    bool read = read_steps(value, FREQUENCY_MAX_10_HZ, &element->value);
    element->value *= 10;
    return read;
}

/* Seconds, or H:MM:SS. */
static bool read_duration(const struct dsc_reading *value)
{
    const char *text = value->text;
    if (!strchr(text, ':'))
        return read_quantity(value);
    dsc_symbol hms[3];
    if (!take_digits(&text, strspn(text, DIGITS), &hms[0]) || !take_separator(&text) ||
        !take_digits(&text, 2, &hms[1]) || !take_separator(&text) ||
        !take_digits(&text, 2, &hms[2]) || *text || hms[1] > 59 || hms[2] > 59)
        return dsc_bad_value(value, "expected seconds, or H:MM:SS");
    *(struct dsc_quantity *)value->member = dsc_quantity(3600 * hms[0] + 60 * hms[1] + hms[2]);
    return true;
}

const struct dsc_value_form dsc_digit_form = { put_digit, read_digit };
const struct dsc_value_form dsc_quantity_form = { put_quantity, read_quantity };
const struct dsc_value_form dsc_angle_form = { put_angle, read_angle };
const struct dsc_value_form dsc_corner_form = { put_corner, read_corner };
const struct dsc_value_form dsc_side_form = { put_side, read_side };
const struct dsc_value_form dsc_utc_form = { put_utc, read_utc };
const struct dsc_value_form dsc_element_form = { put_element, read_element };
const struct dsc_value_form dsc_duration_form = { put_quantity, read_duration };
