#include "call/coordinates.h"

#include <math.h>

enum { SYMBOLS = 5, WEST = 1, SOUTH = 2, QUADRANT_MAX = SOUTH | WEST };

#define POSITION_UNKNOWN 9999999999
/* What some radios send when they have no fix. */
#define POSITION_ZERO_WEST 1000000000

static int64_t quadrant_of(double lat_deg, double lon_deg)
{
    return (signbit(lat_deg) ? SOUTH : 0) | (signbit(lon_deg) ? WEST : 0);
}

/* The part of the angle that an expansion carries. */
static long fraction_steps(const struct dsc_position *position, double degrees)
{
    return position->fine ? dsc_angle_steps(degrees) % DSC_STEPS_PER_MINUTE : 0;
}

static bool has_fraction(const struct dsc_position *position)
{
    return fraction_steps(position, position->lat_deg) ||
           fraction_steps(position, position->lon_deg);
}

/* The minutes are truncated, so that an expansion only adds to them. */
static int64_t degrees_and_minutes(double degrees)
{
    long minutes = dsc_angle_steps(degrees) / DSC_STEPS_PER_MINUTE;
    return minutes / 60 * 100 + minutes % 60;
}

void dsc_coordinates_write(const struct dsc_position *position, struct dsc_symbols *out)
{
    int64_t digits = POSITION_UNKNOWN;
    if (position->known) {
        digits = quadrant_of(position->lat_deg, position->lon_deg);
        digits = digits * 10000 + degrees_and_minutes(position->lat_deg);
        digits = digits * 100000 + degrees_and_minutes(position->lon_deg);
    }
    if (digits == POSITION_ZERO_WEST && !has_fraction(position))
        digits = 0;
    dsc_digits_write(digits, SYMBOLS, out);
}

static double angle_deg(int64_t dddmm, long fraction, bool negative)
{
    int64_t steps = (dddmm / 100 * 60 + dddmm % 100) * DSC_STEPS_PER_MINUTE + fraction;
    return copysign((double)steps / DSC_STEPS_PER_DEGREE, negative ? -1 : 1);
}

/* Keeps the fraction of a minute that an expansion has already given. */
const char *dsc_coordinates_read(struct dsc_position *position, const dsc_symbol *symbols)
{
    const struct dsc_position before = *position;
    *position = (struct dsc_position){ 0 };

    int64_t digits = dsc_digits_read(symbols, SYMBOLS);
    int64_t quadrant = digits / 1000000000;
    int64_t lat = digits / 100000 % 10000;
    int64_t lon = digits % 100000;
    if (digits == POSITION_UNKNOWN)
        return NULL;
    if (digits < 0)
        return "a position is ten digits (8.1.2)";
    if ((lat == 9999 && lon == 99999) || (digits == POSITION_ZERO_WEST && !has_fraction(&before)))
        return "an unknown position is sent as ten nines (8.1.2.4)";
    if (quadrant > QUADRANT_MAX)
        return "the quadrant is 0 to 3 (8.1.2.1)";
    if (lat > 9000 || lat % 100 > 59)
        return "the latitude is at most 90 degrees, with minutes below 60 (8.1.2.2)";
    if (lon > 18000 || lon % 100 > 59)
        return "the longitude is at most 180 degrees, with minutes below 60 (8.1.2.3)";

    position->known = true;
    position->fine = before.fine;
    position->lat_deg = angle_deg(lat, fraction_steps(&before, before.lat_deg), quadrant & SOUTH);
    position->lon_deg = angle_deg(lon, fraction_steps(&before, before.lon_deg), quadrant & WEST);
    return NULL;
}

void dsc_area_field_write(const struct dsc_area *area, struct dsc_symbols *out)
{
    if (!area->known) {
        dsc_filler_write(SYMBOLS, out);
        return;
    }
    int64_t digits = quadrant_of(area->lat_deg, area->lon_deg);
    digits = digits * 100 + lround(fabs(area->lat_deg));
    digits = digits * 1000 + lround(fabs(area->lon_deg));
    dsc_digits_write((digits * 100 + area->height_deg) * 100 + area->width_deg, SYMBOLS, out);
}

const char *dsc_area_field_read(struct dsc_area *area, const dsc_symbol *symbols)
{
    *area = (struct dsc_area){ 0 };
    int64_t digits = dsc_digits_read(symbols, SYMBOLS);
    int64_t quadrant = digits / 1000000000;
    int64_t lat = digits / 10000000 % 100;
    int64_t lon = digits / 10000 % 1000;
    if (digits < 0)
        return dsc_is_filler(symbols, SYMBOLS) ? NULL : "an area is ten digits (5.3)";
    if (quadrant > QUADRANT_MAX)
        return "the quadrant is 0 to 3 (5.3.3)";
    if (lat > 90 || lon > 180)
        return "the corner is at most 90 degrees of latitude and 180 of longitude (5.3)";
    *area = (struct dsc_area){
        .known = true,
        .lat_deg = angle_deg(100 * lat, 0, quadrant & SOUTH),
        .lon_deg = angle_deg(100 * lon, 0, quadrant & WEST),
        .height_deg = symbols[3],
        .width_deg = symbols[4],
    };
    return NULL;
}
