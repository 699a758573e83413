#include "text/position.h"

#include "base/count.h"
#include "base/number.h"
#include "base/utf8.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { TEXT_MAX = 96, PARTS = 3 /* degrees, minutes, seconds */ };

#define HEMISPHERES "NSEWnsew"
#define DIGITS "0123456789"

static bool not_an_angle(enum dsc_axis axis, struct dsc_buffer *problem)
{
    return dsc_complain(problem, axis == DSC_LATITUDE
                                     ? "expected a latitude, such as 50-12.3N or 50.205"
                                     : "expected a longitude, such as 001-30.5W or -1.508");
}

/* What keyboards and word processors make of the marks for degrees, minutes and seconds. */
static uint32_t plain_character(uint32_t code)
{
    switch (code) {
    case U'°':
    case U'º':
    case U'˚':
    case U'*':
        return 'd';
    case U'′':
    case U'’':
    case U'‘':
    case U'´':
    case U'`':
        return '\'';
    case U'″':
    case U'”':
    case U'“':
        return '"';
    case U'−':
    case U'–':
        return '-';
    default:
        return code < 0x80 ? code : '?';
    }
}

/* In ASCII, with single spaces between the words and none around them. */
static bool make_plain(const char *text, char plain[TEXT_MAX])
{
    size_t length = 0;
    while (*text) {
        size_t blank = dsc_blank_length(text);
        text += blank;
        if (blank && (length == 0 || plain[length - 1] == ' '))
            continue;
        if (length == TEXT_MAX - 1)
            return false;
        plain[length++] = (char)(blank ? ' ' : plain_character(dsc_utf8_next(&text)));
    }
    plain[length - (length > 0 && plain[length - 1] == ' ')] = '\0';
    return true;
}

static bool take_one_of(const char **text, const char *characters, char *taken)
{
    *text += strspn(*text, " ");
    if (**text == '\0' || !strchr(characters, **text))
        return false;
    *taken = *(*text)++;
    return true;
}

struct angle {
    char hemisphere, sign;
    size_t count;
    double parts[PARTS];
    size_t degree_digits;
};

/* A number and its mark, which must be the mark for that place. */
static bool take_part(const char **text, struct angle *angle)
{
    static const char *const marks[PARTS] = { "d:-", "':-", "\"'" };
    char number[TEXT_MAX] = "";
    size_t length = strspn(*text, DIGITS ".,");
    memcpy(number, *text, length);
    if (angle->count == 0)
        angle->degree_digits = strspn(number, DIGITS);
    if (angle->count == PARTS || !dsc_parse_decimal(number, &angle->parts[angle->count]))
        return false;
    *text += length;
    char mark = 0;
    take_one_of(text, marks[angle->count++], &mark);
    if (mark == '-' && **text == '\0') /* an accountant's minus sign, which must not be dropped */
        return false;
    bool two_apostrophes = mark == '\'' && angle->count == PARTS;
    return !two_apostrophes || take_one_of(text, "'", &mark);
}

static bool take_angle(const char *text, struct angle *angle)
{
    if (!take_one_of(&text, HEMISPHERES, &angle->hemisphere))
        take_one_of(&text, "+-", &angle->sign);
    for (text += strspn(text, " "); dsc_is_digit(*text); text += strspn(text, " ")) {
        bool after_fraction = angle->count > 0 && fmod(angle->parts[angle->count - 1], 1) != 0;
        if (after_fraction || !take_part(&text, angle))
            return false;
    }
    if (!angle->hemisphere && !angle->sign)
        take_one_of(&text, HEMISPHERES, &angle->hemisphere);
    return angle->count > 0 && text[strspn(text, " ")] == '\0';
}

static bool written_as(double degrees, double round, double scale)
{
    return fabs(nearbyint(round * scale) / scale - degrees) < 1e-11;
}

/* 45.43333 is how 45°26' is written, but is 45°25.9998', which a call would truncate to 25'. */
static double as_round_minutes(double degrees)
{
    double tenths = nearbyint(degrees * 600) / 600;
    double whole = nearbyint(degrees * 60) / 60;
    if (written_as(degrees, tenths, 1e5))
        return tenths;
    return written_as(degrees, whole, 1e4) ? whole : degrees;
}

static bool size_of(struct angle *angle, enum dsc_axis axis, bool exact, double *degrees,
                    struct dsc_buffer *problem)
{
    /* Degrees and minutes run together, as in NMEA: 5012.3N 00130.5W. */
    if (angle->count == 1 && angle->degree_digits > 3) {
        if (!angle->hemisphere || angle->degree_digits != (axis == DSC_LATITUDE ? 4 : 5))
            return not_an_angle(axis, problem);
        angle->parts[1] = fmod(angle->parts[0], 100);
        angle->parts[0] = floor(angle->parts[0] / 100);
        angle->count = 2;
    }
    if (angle->parts[1] >= 60 || angle->parts[2] >= 60)
        return dsc_complain(problem, "minutes and seconds are below 60");
    *degrees = angle->parts[0] + angle->parts[1] / 60 + angle->parts[2] / 3600;
    if (angle->count == 1 && !exact)
        *degrees = as_round_minutes(*degrees);
    return true;
}

bool dsc_angle_read(const char *text, enum dsc_axis axis, bool exact, double *degrees,
                    struct dsc_buffer *problem)
{
    double value = 0;
    if (dsc_parse_decimal(text, &value)) {
        value = exact ? value : as_round_minutes(value);
    } else {
        char plain[TEXT_MAX];
        struct angle angle = { 0 };
        if (!make_plain(text, plain) || !take_angle(plain, &angle))
            return not_an_angle(axis, problem);
        if (angle.hemisphere && !strchr(axis == DSC_LATITUDE ? "NSns" : "EWew", angle.hemisphere))
            return dsc_complain(problem, axis == DSC_LATITUDE ? "a latitude is N or S"
                                                              : "a longitude is E or W");
        if (!size_of(&angle, axis, exact, &value, problem))
            return false;
        if (angle.sign == '-' || (angle.hemisphere && strchr("SWsw", angle.hemisphere)))
            value = -value;
    }
    if (axis == DSC_LATITUDE && fabs(value) > 90)
        return dsc_complain(problem, "a latitude is -90 to 90 degrees");
    if (fabs(value) > 180)
        return dsc_complain(problem, "a longitude is -180 to 180 degrees");
    *degrees = value;
    return true;
}

/* The middle one of an odd number of them; NULL when there is no telling. */
static char *middle(char *text, char separator)
{
    size_t count = 0;
    for (const char *c = text; *c; c++)
        count += *c == separator;
    if (count != 1 && (count != 3 || separator == ' '))
        return NULL;
    char *first = strchr(text, separator);
    return count == 1 ? first : strchr(first + 1, separator);
}

/* Where the first angle ends. A comma may be a decimal one, so it is the last resort. */
static char *find_split(char *text)
{
    char *letter = strpbrk(text, HEMISPHERES);
    if (letter)
        return letter == text ? strpbrk(letter + 1, HEMISPHERES) : letter + 1;
    static const char *const separators[] = { ";", "/", ", ", ",-", ",+" };
    for (size_t i = 0; i < DSC_COUNT(separators); i++)
        if (strstr(text, separators[i]))
            return strstr(text, separators[i]);
    return middle(text, strchr(text, ' ') ? ' ' : ',');
}

bool dsc_position_read(const char *text, struct dsc_position *position, struct dsc_buffer *problem)
{
    static const char between[] = " ,;/";
    char second[TEXT_MAX];
    char *split = make_plain(text, second) ? find_split(second) : NULL;
    if (!split || split[strspn(split, between)] == '\0')
        return dsc_complain(problem, "expected a latitude and a longitude, such as "
                                     "50-12.3N 001-30.5W or 50.205,-1.508");

    char first[TEXT_MAX] = "";
    size_t length = (size_t)(split - second);
    while (length > 0 && strchr(between, second[length - 1]))
        length--;
    memcpy(first, second, length);
    const char *rest = split + strspn(split, between);
    if (strpbrk(first, HEMISPHERES) && !strpbrk(rest, HEMISPHERES))
        return dsc_complain(problem, "give both hemispheres, N or S and E or W");

    bool longitude_first = strpbrk(first, "EWew") && strpbrk(rest, "NSns");
    double lat_deg = 0;
    double lon_deg = 0;
    if (!dsc_angle_read(longitude_first ? rest : first, DSC_LATITUDE, false, &lat_deg, problem) ||
        !dsc_angle_read(longitude_first ? first : rest, DSC_LONGITUDE, false, &lon_deg, problem))
        return false;
    *position = dsc_position_at(lat_deg, lon_deg);
    return true;
}

static char hemisphere_of(double degrees, enum dsc_axis axis)
{
    return (axis == DSC_LATITUDE ? "NS" : "EW")[signbit(degrees) != 0];
}

static size_t write_angle(double degrees, enum dsc_axis axis, bool fine, char *text, size_t size)
{
    long steps = dsc_angle_steps(degrees);
    char fraction[sizeof ".0000"] = "";
    if (fine)
        snprintf(fraction, sizeof fraction, ".%04u", (unsigned)steps % DSC_STEPS_PER_MINUTE);
    return (size_t)snprintf(text, size, "%0*ld°%02ld%s'%c", axis == DSC_LATITUDE ? 2 : 3,
                            steps / DSC_STEPS_PER_DEGREE, steps / DSC_STEPS_PER_MINUTE % 60,
                            fraction, hemisphere_of(degrees, axis));
}

void dsc_position_write(const struct dsc_position *position, char text[DSC_POSITION_TEXT_SIZE])
{
    enum { HALF = DSC_POSITION_TEXT_SIZE / 2 };
    size_t length = write_angle(position->lat_deg, DSC_LATITUDE, position->fine, text, HALF);
    text[length++] = ' ';
    write_angle(position->lon_deg, DSC_LONGITUDE, position->fine, text + length, HALF);
}

void dsc_area_write(const struct dsc_area *area, char text[DSC_POSITION_TEXT_SIZE])
{
    double south = area->lat_deg - area->height_deg;
    double east = area->lon_deg + area->width_deg;
    if (east > 180)
        east -= 360;
    snprintf(text, DSC_POSITION_TEXT_SIZE, "%02.0f°%c %03.0f°%c to %02.0f°%c %03.0f°%c",
             fabs(area->lat_deg), hemisphere_of(area->lat_deg, DSC_LATITUDE), fabs(area->lon_deg),
             hemisphere_of(area->lon_deg, DSC_LONGITUDE), fabs(south),
             hemisphere_of(south, DSC_LATITUDE), fabs(east), hemisphere_of(east, DSC_LONGITUDE));
}
