#include "base/timestamp.h"

#include "base/number.h"

#include <strings.h>

enum { MS_PER_S = 1000, MS_PER_DAY = 24 * 60 * 60 * MS_PER_S };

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

static int days_in_month(int year, int month)
{
    static const int days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] + (leap && month == 2);
}

/* Counted from 1970-01-01. */
static int first_day_of(int year)
{
    enum { LEAP_DAYS_BEFORE_1970 = 477 };
    const int past = year - 1;
    return (year - 1970) * 365 + past / 4 - past / 100 + past / 400 - LEAP_DAYS_BEFORE_1970;
}

/* Gives the days since 1970-01-01. */
static bool take_date(const char **text, int64_t *days)
{
    int year = 0;
    int month = 0;
    int day = 0;
    if (!take_number(text, 4, 9999, &year) || !take_any(text, "-/") ||
        !take_number(text, 2, 12, &month) || !take_any(text, "-/") ||
        !take_number(text, 2, 31, &day) || month == 0 || day == 0 ||
        day > days_in_month(year, month))
        return false;
    *days = first_day_of(year) + day - 1;
    for (int earlier = 1; earlier < month; earlier++)
        *days += days_in_month(year, earlier);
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

struct dsc_date dsc_date_of(int64_t utc_ms)
{
    const int day_ms = (int)((utc_ms % MS_PER_DAY + MS_PER_DAY) % MS_PER_DAY);
    int days = (int)((utc_ms - day_ms) / MS_PER_DAY);
    const int seconds = day_ms / MS_PER_S;
    struct dsc_date date = { .year = 1970 + days / 365 + 1,
                             .month = 1,
                             .hour = seconds / 3600,
                             .minute = seconds / 60 % 60,
                             .second = seconds % 60 };
    while (first_day_of(date.year) > days)
        date.year--;
    for (days -= first_day_of(date.year); days >= days_in_month(date.year, date.month);
         date.month++)
        days -= days_in_month(date.year, date.month);
    date.day = days + 1;
    return date;
}

static void put_date_and_time(struct dsc_buffer *buffer, int64_t utc_ms)
{
    const struct dsc_date date = dsc_date_of(utc_ms);
    dsc_put_integer(buffer, date.year, 4);
    put_part(buffer, '-', date.month);
    put_part(buffer, '-', date.day);
    put_part(buffer, 'T', date.hour);
    put_part(buffer, ':', date.minute);
    put_part(buffer, ':', date.second);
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
