#include "base/number.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { NUMBER_MAX_BYTES = 64 };

struct unit {
    const char *name;
    double size;
};

/* Nobody means millihertz, and rtl_fm takes either case too. */
static const struct unit FREQUENCY_UNITS[] = {
    { "Hz", 1 }, { "k", 1e3 }, { "kHz", 1e3 }, { "M", 1e6 }, { "MHz", 1e6 }, { NULL, 0 },
};

static const struct unit TIME_UNITS[] = {
    { "s", 1 },     { "m", 60 },        { "min", 60 },           { "h", 3600 },
    { "d", 86400 }, { "w", 7 * 86400 }, { "y", 365.25 * 86400 }, { NULL, 0 },
};

/* Steps over a sign, and tells whether it was a minus. */
static bool take_minus(const char **text)
{
    if (dsc_is_digit(**text))
        return false;
    if (strncmp(*text, "−", strlen("−")) == 0 || strncmp(*text, "–", strlen("–")) == 0) {
        *text += strlen("−");
        return true;
    }
    const bool minus = **text == '-';
    if (minus || **text == '+')
        ++*text;
    return minus;
}

bool dsc_parse_integer(const char *text, int64_t *value)
{
    const bool minus = take_minus(&text);
    int64_t magnitude = 0;
    do {
        if (!dsc_is_digit(*text) || magnitude > (INT64_MAX - (*text - '0')) / 10)
            return false;
        magnitude = magnitude * 10 + (*text - '0');
    } while (*++text != '\0');
    *value = minus ? -magnitude : magnitude;
    return true;
}

/* Not strtod, which follows the locale and takes "nan", "inf" and hexadecimal. Up to 15 digits
 * and their power of ten are both exact in a double, so the result is rounded as strtod's is. */
bool dsc_parse_decimal(const char *text, double *value)
{
    const bool minus = take_minus(&text);
    double digits = 0;
    double power = 0;
    bool seen_digit = false;
    bool seen_point = false;
    for (;; text++) {
        if (dsc_is_digit(*text)) {
            seen_digit = true;
            if (digits < 1e18) {
                digits = digits * 10 + (*text - '0');
                power -= seen_point;
            } else {
                power += !seen_point;
            }
        } else if ((*text == '.' || *text == ',') && !seen_point) {
            seen_point = true;
        } else {
            break;
        }
    }

    int64_t exponent = 0;
    const bool has_exponent = *text == 'e' || *text == 'E';
    if (!seen_digit || (has_exponent ? !dsc_parse_integer(text + 1, &exponent) : *text != '\0'))
        return false;
    power += (double)exponent;
    const double magnitude = power < 0 ? digits / pow(10, -power) : digits * pow(10, power);
    if (!isfinite(magnitude))
        return false;
    *value = minus ? -magnitude : magnitude;
    return true;
}

/* Steps over a number that more text may follow. */
static bool take_decimal(const char **text, double *value)
{
    char number[NUMBER_MAX_BYTES] = "";
    const size_t length = strspn(*text, "0123456789.,");
    if (length >= sizeof number)
        return false;
    memcpy(number, *text, length);
    *text += length;
    return dsc_parse_decimal(number, value);
}

/* Steps over a number and its unit, and returns the size of the unit, or 0. */
static double take_quantity(const char **text, const struct unit *units, double *count)
{
    if (!take_decimal(text, count))
        return 0;
    *text += strspn(*text, " ");
    const char *name = *text;
    const size_t length = strcspn(name, "0123456789 ");
    *text += length + strspn(name + length, " ");
    for (; units->name; units++)
        if (strlen(units->name) == length && strncasecmp(units->name, name, length) == 0)
            return units->size;
    return 0;
}

bool dsc_parse_frequency(const char *text, double unit_hz, double *value)
{
    if (dsc_parse_decimal(text, value))
        return true;
    const double sign = take_minus(&text) ? -1 : 1;
    double count = 0;
    const double size_hz = take_quantity(&text, FREQUENCY_UNITS, &count);
    if (size_hz == 0 || *text != '\0')
        return false;
    /* By way of whole millihertz, so that 8.4145M is exactly 8414.5 kHz. */
    *value = sign * round(count * size_hz * 1000) / (unit_hz * 1000);
    return true;
}

static bool parse_clock(const char *text, double *seconds)
{
    double total = 0;
    for (int field = 0; field < 3; field++) {
        double count = 0;
        if (!take_decimal(&text, &count) || (field > 0 && count >= 60))
            return false;
        total = 60 * total + count;
        if (*text == '\0') {
            *seconds = total;
            return true;
        }
        if (*text++ != ':' || count != floor(count))
            return false;
    }
    return false;
}

bool dsc_parse_duration(const char *text, double *seconds)
{
    if (dsc_parse_decimal(text, seconds) || parse_clock(text, seconds))
        return true;
    double total = 0;
    double last_size_s = INFINITY;
    do {
        double count = 0;
        const double size_s = take_quantity(&text, TIME_UNITS, &count);
        if (size_s == 0 || size_s >= last_size_s)
            return false;
        total += count * size_s;
        last_size_s = size_s;
    } while (*text != '\0');
    *seconds = total;
    return true;
}
