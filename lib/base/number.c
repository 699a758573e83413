#include "base/number.h"

#include <math.h>
#include <string.h>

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
