#include "samples/name_time.h"

#include "base/count.h"
#include "base/number.h"
#include "base/utf8.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <time.h>

/* Y, M, D, h, m, s and f (milliseconds) are numbers and b is a month's name. A `-` is one separator
 * or none, and a space is what stands between a date and a time. H is an hour of one digit.
 * y is a year of two digits, `=` is a minus, and z says that the time is UTC though it is unmarked.
 * The rest stand for themselves. */
static const char *const SPELLINGS[] = {
    "REC=yMD=hmsz",                                                  /* OpenWebRX+ */
    "Y-M-DTh_m_s_f.",                                                /* SDRangel */
    "Y-M-D h-m-s.f",  "Y-M-D h-m-s", "D-b-Y h-m-s.f", "D-b-Y h-m-s", /* SDR Console */
    "h-m-s_D-M-Y",                                                   /* SDR++ */
    "YMDhmsf",        "Y-M-D h-m",   "Y-M-D H-m-s",
};

static bool take_number(const char **text, int digits, int *value)
{
    *value = 0;
    for (; digits > 0; digits--, (*text)++) {
        if (!dsc_is_digit(**text))
            return false;
        *value = 10 * *value + (**text - '0');
    }
    return true;
}

static bool take_month_name(const char **text, int *month)
{
    static const char names[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    for (*month = 1; *month <= 12; (*month)++) {
        if (strncasecmp(*text, names + 3 * (*month - 1), 3) == 0) {
            *text += 3;
            return true;
        }
    }
    return false;
}

static void pass_one_of(const char **text, const char *characters)
{
    *text += **text != '\0' && strchr(characters, **text) != NULL;
}

static bool take_field(char field, const char **text, struct dsc_name_time *time)
{
    struct dsc_date *date = &time->date;
    switch (field) {
    case 'Y':
        return take_number(text, 4, &date->year);
    case 'y':
        if (!take_number(text, 2, &date->year))
            return false;
        date->year += 2000;
        return true;
    case 'z':
        return time->has_zone = true;
    case '=':
        return *(*text)++ == '-';
    case 'M':
        return take_number(text, 2, &date->month);
    case 'b':
        return take_month_name(text, &date->month);
    case 'D':
        return take_number(text, 2, &date->day);
    case 'h':
        return take_number(text, 2, &date->hour);
    case 'H':
        return take_number(text, 1, &date->hour) && !dsc_is_digit(**text) &&
               !dsc_is_digit((*text)[-2]);
    case 'm':
        return take_number(text, 2, &date->minute);
    case 's':
        return take_number(text, 2, &date->second);
    case 'f':
        return take_number(text, 3, &time->milliseconds);
    case '-':
        pass_one_of(text, "-_.: /hm");
        return true;
    case ' ':
        *text += strncmp(*text, " at ", 4) == 0 || strncmp(*text, "_at_", 4) == 0 ? 4 : 0;
        for (int i = 0; i < 3; i++)
            pass_one_of(text, "-_.,@ /Tt");
        return true;
    default:
        return *(*text)++ == field;
    }
}

static bool read_as_utc(const struct dsc_date *date, int64_t *utc_ms)
{
    char text[80];
    snprintf(text, sizeof text, "%04d-%02d-%02dT%02d:%02d:%02dZ", date->year, date->month,
             date->day, date->hour, date->minute, date->second);
    return dsc_parse_timestamp(text, utc_ms);
}

bool dsc_name_time_is_valid(const struct dsc_name_time *time)
{
    int64_t utc_ms = 0;
    return time->date.year >= 1980 && time->date.year < 2100 && time->milliseconds < 1000 &&
           read_as_utc(&time->date, &utc_ms);
}

/* A minus also separates other numbers, so it makes an offset only in ISO 8601's own form. */
static void take_zone(const char *text, bool is_iso, struct dsc_name_time *time)
{
    const char *rest = text + 1;
    int hours = 0, minutes = 0;
    if ((*text == '+' || (*text == '-' && is_iso)) && take_number(&rest, 2, &hours)) {
        pass_one_of(&rest, ":-_");
        if (take_number(&rest, 2, &minutes) && !dsc_is_digit(*rest) && hours <= 14 &&
            (minutes == 0 || minutes == 30 || minutes == 45)) {
            time->has_zone = true;
            time->offset_minutes = (*text == '+' ? 1 : -1) * (60 * hours + minutes);
            return;
        }
    }
    pass_one_of(&text, "s");
    pass_one_of(&text, "-_ ");
    const bool named = strncasecmp(text, "UTC", 3) == 0 || strncasecmp(text, "GMT", 3) == 0;
    time->has_zone |=
        named || (toupper((unsigned char)*text) == 'Z' && !isalpha((unsigned char)text[1]));
}

/* A fraction that is not of three digits could be another number, unless a zone follows it. */
static void take_fraction_and_zone(const char *text, bool is_iso, struct dsc_name_time *time)
{
    if ((*text != '.' && *text != ',') || !dsc_is_digit(text[1]))
        return;
    int milliseconds = 0;
    text++;
    for (int worth = 100; dsc_is_digit(*text); worth /= 10)
        milliseconds += worth * (*text++ - '0');
    take_zone(text, is_iso, time);
    if (time->has_zone)
        time->milliseconds = milliseconds;
}

/* AM or PM, after a separator or the narrow space of macOS. */
static void take_half_of_day(const char **text, struct dsc_date *date)
{
    const char *word = *text + dsc_blank_length(*text);
    pass_one_of(&word, "-_.");
    const bool after_noon = strncasecmp(word, "PM", 2) == 0;
    if ((after_noon || strncasecmp(word, "AM", 2) == 0) && !isalpha((unsigned char)word[2]) &&
        date->hour >= 1 && date->hour <= 12) {
        date->hour = date->hour % 12 + (after_noon ? 12 : 0);
        *text = word + 2;
    }
}

/* Returns where it ends, or NULL. */
static const char *match(const char *spelling, const char *start, struct dsc_name_time *time)
{
    *time = (struct dsc_name_time){ 0 };
    const char *text = start;
    for (; *spelling != '\0'; spelling++)
        if (!take_field(*spelling, &text, time))
            return NULL;
    if (dsc_is_digit(*text))
        return NULL;
    take_half_of_day(&text, &time->date);
    const bool is_iso = memchr(start, 'T', (size_t)(text - start)) != NULL;
    take_zone(text, is_iso, time);
    if (!time->has_zone)
        take_fraction_and_zone(text, is_iso, time);
    return dsc_name_time_is_valid(time) ? text : NULL;
}

static bool find_from(const char *from, const char *name, struct dsc_name_time *time)
{
    for (size_t i = 0; i < DSC_COUNT(SPELLINGS); i++) {
        for (const char *start = from; *start != '\0'; start++) {
            if (start > from && dsc_is_digit(start[-1]))
                continue;
            const char *end = match(SPELLINGS[i], start, time);
            if (end != NULL && end > name)
                return true;
        }
    }
    return false;
}

bool dsc_find_name_time(const char *path, struct dsc_name_time *time)
{
    const char *name = basename(path);
    return find_from(name, name, time) || find_from(path, name, time);
}

/* Where time_t ends in 2038, the calendar of 28 years before is the same. */
static long local_offset_s(const struct dsc_date *date)
{
    int year = date->year;
    while (sizeof(time_t) < sizeof(int64_t) && year >= 2038)
        year -= 28;
    struct tm fields = { .tm_year = year - 1900,
                         .tm_mon = date->month - 1,
                         .tm_mday = date->day,
                         .tm_hour = date->hour,
                         .tm_min = date->minute,
                         .tm_isdst = -1 };
    mktime(&fields);
    return fields.tm_gmtoff;
}

int64_t dsc_name_time_utc_ms(const struct dsc_name_time *time)
{
    int64_t utc_ms = 0;
    read_as_utc(&time->date, &utc_ms);
    const int64_t offset_s =
        time->has_zone ? 60 * time->offset_minutes : local_offset_s(&time->date);
    return utc_ms - 1000 * offset_s + time->milliseconds;
}
