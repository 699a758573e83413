#include "base/timestamp.h"

#include "base/number.h"

#include <strings.h>
#include <time.h>

enum { MS_PER_S = 1000, TM_FIRST_YEAR = 1900 };

/* 10000-01-01, which no longer fits the four digits of RFC 3339. */
static const int64_t END_OF_TIME_MS = INT64_C(253402300800000);

static bool take_any(const char **text, const char *choices)
{
    if (**text == '\0' || !strchr(choices, **text))
        return false;
    ++*text;
    return true;
}

static bool take_number(const char **text, int digits, int max, int *value)
{
    *value = 0;
    for (int i = 0; i < digits; i++, ++*text) {
        if (!dsc_is_digit(**text))
            return false;
        *value = *value * 10 + (**text - '0');
    }
    return *value <= max;
}

/* Gives the days since 1970-01-01. */
static bool take_date(const char **text, int64_t *days)
{
    static const int month_days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
    enum { LEAP_DAYS_BEFORE_1970 = 477 };
    int year = 0;
    int month = 0;
    int day = 0;
    if (!take_number(text, 4, 9999, &year) || !take_any(text, "-/") ||
        !take_number(text, 2, 12, &month) || !take_any(text, "-/") ||
        !take_number(text, 2, 31, &day) || month == 0 || day == 0)
        return false;
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (day > month_days[month - 1] + (leap && month == 2))
        return false;

    const int past = year - 1;
    *days = (year - 1970) * 365 + past / 4 - past / 100 + past / 400 - LEAP_DAYS_BEFORE_1970;
    for (int i = 0; i < month - 1; i++)
        *days += month_days[i];
    *days += (leap && month > 2) + day - 1;
    return true;
}

static bool take_time_of_day(const char **text, int *ms)
{
    int hour = 0;
    int minute = 0;
    int second = 0;
    if (!take_number(text, 2, 23, &hour) || !take_any(text, ":") ||
        !take_number(text, 2, 59, &minute))
        return false;
    const bool has_seconds = take_any(text, ":");
    if (has_seconds && !take_number(text, 2, 60, &second)) /* 60 is a leap second */
        return false;
    *ms = ((hour * 60 + minute) * 60 + second) * MS_PER_S;
    if (!has_seconds || !take_any(text, ".,"))
        return true;
    if (!dsc_is_digit(**text))
        return false;
    for (int weight_ms = 100; dsc_is_digit(**text); ++*text, weight_ms /= 10)
        *ms += (**text - '0') * weight_ms;
    return true;
}

static bool parse_zone(const char *text, int *east_min)
{
    take_any(&text, " ");
    *east_min = 0;
    if (strcasecmp(text, "Z") == 0 || strcasecmp(text, "UTC") == 0)
        return true;
    const int sign = *text == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    if (!take_any(&text, "+-") || !take_number(&text, 2, 23, &hours))
        return false;
    if ((take_any(&text, ":") || *text != '\0') && !take_number(&text, 2, 59, &minutes))
        return false;
    *east_min = sign * (hours * 60 + minutes);
    return *text == '\0';
}

bool dsc_parse_timestamp(const char *text, int64_t *utc_ms)
{
    int64_t days = 0;
    int day_ms = 0;
    int east_min = 0;
    if (!take_date(&text, &days) || !take_any(&text, "Tt _") || !take_time_of_day(&text, &day_ms) ||
        !parse_zone(text, &east_min))
        return false;
    const int64_t moment_ms = (days * 24 * 60 - east_min) * 60 * MS_PER_S + day_ms;
    if (moment_ms < 0 || moment_ms >= END_OF_TIME_MS)
        return false;
    *utc_ms = moment_ms;
    return true;
}

static void put_part(struct dsc_buffer *buffer, char separator, int value)
{
    dsc_put_char(buffer, separator);
    dsc_put_integer(buffer, value, 2);
}

static void put_date_and_time(struct dsc_buffer *buffer, int64_t utc_ms)
{
    const time_t seconds = (time_t)(utc_ms / MS_PER_S);
    struct tm utc = { 0 };
    gmtime_r(&seconds, &utc);
    dsc_put_integer(buffer, utc.tm_year + TM_FIRST_YEAR, 4);
    put_part(buffer, '-', utc.tm_mon + 1);
    put_part(buffer, '-', utc.tm_mday);
    put_part(buffer, 'T', utc.tm_hour);
    put_part(buffer, ':', utc.tm_min);
    put_part(buffer, ':', utc.tm_sec);
}

void dsc_put_timestamp(struct dsc_buffer *buffer, int64_t utc_ms)
{
    put_date_and_time(buffer, utc_ms);
    dsc_put_char(buffer, '.');
    dsc_put_integer(buffer, utc_ms % MS_PER_S, 3);
    dsc_put_char(buffer, 'Z');
}

void dsc_put_timestamp_seconds(struct dsc_buffer *buffer, int64_t utc_ms)
{
    put_date_and_time(buffer, utc_ms);
    dsc_put_char(buffer, 'Z');
}
