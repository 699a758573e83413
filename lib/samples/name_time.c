#include "samples/name_time.h"

#include "base/count.h"
#include "base/number.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* Y, M, D, h, m, s and f (milliseconds) are numbers and b is a month's name. A `-` is one separator
 * or none, and a space is what stands between a date and a time. The rest stand for themselves. */
static const char *const SPELLINGS[] = {
    "Y-M-DTh_m_s_f.",                                                /* SDRangel */
    "Y-M-D h-m-s.f",  "Y-M-D h-m-s", "D-b-Y h-m-s.f", "D-b-Y h-m-s", /* SDR Console */
    "h-m-s_D-M-Y",                                                   /* SDR++ */
    "YMDhmsf",        "Y-M-D h-m",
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
    struct tm *fields = &time->fields;
    switch (field) {
    case 'Y':
        return take_number(text, 4, &fields->tm_year);
    case 'M':
        return take_number(text, 2, &fields->tm_mon);
    case 'b':
        return take_month_name(text, &fields->tm_mon);
    case 'D':
        return take_number(text, 2, &fields->tm_mday);
    case 'h':
        return take_number(text, 2, &fields->tm_hour);
    case 'm':
        return take_number(text, 2, &fields->tm_min);
    case 's':
        return take_number(text, 2, &fields->tm_sec);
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

bool dsc_is_calendar_time(const struct tm *fields)
{
    struct tm normal = *fields;
    timegm(&normal);
    return fields->tm_year >= 80 && fields->tm_year < 200 && normal.tm_mon == fields->tm_mon &&
           normal.tm_mday == fields->tm_mday && normal.tm_hour == fields->tm_hour &&
           normal.tm_min == fields->tm_min && normal.tm_sec == fields->tm_sec;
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
    time->has_zone =
        named || (toupper((unsigned char)*text) == 'Z' && !isalpha((unsigned char)text[1]));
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
    time->fields.tm_year -= 1900;
    time->fields.tm_mon--;
    take_zone(text, memchr(start, 'T', (size_t)(text - start)) != NULL, time);
    return dsc_is_calendar_time(&time->fields) ? text : NULL;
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

int64_t dsc_name_time_utc_ms(const struct dsc_name_time *time)
{
    struct tm fields = time->fields;
    fields.tm_isdst = -1;
    const int64_t seconds =
        time->has_zone ? timegm(&fields) - 60 * time->offset_minutes : mktime(&fields);
    return 1000 * seconds + time->milliseconds;
}
