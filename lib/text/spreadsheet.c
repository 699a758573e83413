#include "text/spreadsheet.h"

#include "base/number.h"
#include "base/timestamp.h"
#include "base/utf8.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>

#define DIGITS "0123456789"

enum { HOUR_MS = 60 * 60 * 1000, DAY_MS = 24 * HOUR_MS };

bool dsc_opens_formula(const char *text)
{
    while (dsc_blank_length(text) > 0 || *text == '"')
        text++;
    return *text != '\0' && strchr("=+-@", *text);
}

static bool is_digits(const char *text, const char *end)
{
    return text < end && text + strspn(text, DIGITS) == end;
}

char *dsc_unguard(char *cell)
{
    if (*cell != '=' && !strchr(cell, '\''))
        return cell;
    char *end = cell + strlen(cell);
    if (*cell == '\'' && is_digits(cell + 1, end))
        return cell + 1;
    if (strncmp(cell, "=\"", 2) == 0 && end[-1] == '"' && end - cell > 2) {
        end[-1] = '\0';
        return cell + 2;
    }
    char *kept = cell;
    bool cell_may_open = true; /* in a spreadsheet that splits at semicolons, it may after each */
    for (const char *next = cell; next < end; cell_may_open = *next++ == ';')
        if (!(cell_may_open && *next == '\'' && dsc_opens_formula(next + 1)))
            *kept++ = *next;
    *kept = '\0';
    return cell;
}

static size_t group_mark_length(const char *text)
{
    if (strncmp(text, "\u202F", strlen("\u202F")) == 0 || strncmp(text, "’", strlen("’")) == 0)
        return strlen("’");
    return *text != '\0' && strchr(",.'", *text) ? 1 : dsc_blank_length(text);
}

void dsc_ungroup(char *cell)
{
    char *end = cell + strspn(cell, DIGITS);
    const char *next = end;
    const size_t length = group_mark_length(next);
    char mark[sizeof "’"] = "";
    if (end == cell || end - cell > 3 || *cell == '0' || length == 0)
        return;
    memcpy(mark, next, length);
    while (strncmp(next, mark, length) == 0 && strspn(next + length, DIGITS) == 3) {
        memmove(end, next + length, 3);
        end += 3;
        next += length + 3;
    }
    memmove(end, next, strlen(next) + 1);
}

bool dsc_shows_number(const char *cell, const char *exact)
{
    double shown = 0;
    double value = 0;
    if (!dsc_parse_decimal(cell, &shown) || !dsc_parse_decimal(exact, &value))
        return false;
    const size_t mantissa = strcspn(cell, "eE");
    if (cell[mantissa] == '\0' || value < 1)
        return shown == value;
    const size_t decimals = mantissa > strlen("9.") ? mantissa - strlen("9.") : 0;
    return fabs(shown - value) <= pow(10, floor(log10(value)) - (double)decimals) / 2;
}

static bool take_number(const char **text, size_t digits_max, int *value)
{
    const size_t digits = strspn(*text, DIGITS);
    if (digits == 0 || digits > digits_max)
        return false;
    for (*value = 0; dsc_is_digit(**text); ++*text)
        *value = 10 * *value + **text - '0';
    return true;
}

static bool take_mark(const char **text, const char *marks)
{
    const bool found = **text != '\0' && strchr(marks, **text);
    *text += found;
    return found;
}

static bool parse_clock(const char *text, int64_t *day_ms)
{
    int hours = 0;
    int minutes = 0;
    int seconds = 0;
    int ms = 0;
    if (!take_number(&text, 2, &hours) || !take_mark(&text, ":") ||
        !take_number(&text, 2, &minutes) ||
        (take_mark(&text, ":") && !take_number(&text, 2, &seconds)))
        return false;
    if (take_mark(&text, ".,"))
        for (int weight_ms = 100; dsc_is_digit(*text); weight_ms /= 10)
            ms += (*text++ - '0') * weight_ms;
    text += group_mark_length(text);
    const bool afternoon = strcasecmp(text, "PM") == 0;
    if ((afternoon || strcasecmp(text, "AM") == 0) && hours <= 12)
        hours = hours % 12 + 12 * afternoon;
    else if (*text != '\0')
        return false;
    *day_ms = ((hours * 60 + minutes) * 60 + seconds) * 1000 + ms;
    return hours < 24 && minutes < 60 && seconds < 60;
}

bool dsc_parse_time_of_day(const char *text, int64_t *day_ms)
{
    double fraction = 0;
    if (*text != '0' || strlen(text) <= strlen("0.59") || !dsc_parse_decimal(text, &fraction) ||
        fraction >= 1)
        return parse_clock(text, day_ms);
    *day_ms = 1000 * llround(fraction * DAY_MS / 1000);
    return true;
}

/* Day, month and year have points between them only in that order. */
static bool take_date(const char **text, int64_t *midnight_ms)
{
    enum { MONTHS = 12, FIRST_YEAR = 1970 };
    int part[3];
    const bool pointed = (*text)[strspn(*text, DIGITS)] == '.';
    for (size_t i = 0; i < 3; i++)
        if ((i > 0 && !take_mark(text, "-/.")) || !take_number(text, 4, &part[i]))
            return false;
    const bool year_first = part[0] >= FIRST_YEAR;
    const bool day_first = !year_first && (pointed || part[0] > MONTHS || part[0] == part[1]);
    if (!year_first && !day_first && part[1] <= MONTHS)
        return false;
    char stamp[64];
    snprintf(stamp, sizeof stamp, "%04d-%02d-%02dT00:00Z", part[year_first ? 0 : 2],
             part[year_first || day_first ? 1 : 0], part[year_first ? 2 : !day_first]);
    return dsc_parse_timestamp(stamp, midnight_ms);
}

bool dsc_parse_logged_time(const char *text, int64_t *utc_ms)
{
    enum { DAY_OF_1970 = 25569, DAY_OF_2100 = 73051 };
    double days = 0;
    int64_t midnight_ms = 0;
    int64_t day_ms = 0;
    if (dsc_parse_timestamp(text, utc_ms))
        return true;
    if (dsc_parse_decimal(text, &days) && days >= DAY_OF_1970 && days < DAY_OF_2100) {
        *utc_ms = llround((days - DAY_OF_1970) * DAY_MS);
        return true;
    }
    if (!take_date(&text, &midnight_ms) || !take_mark(&text, "T ,") ||
        !parse_clock(text + strspn(text, " "), &day_ms))
        return false;
    *utc_ms = midnight_ms + day_ms;
    return true;
}
