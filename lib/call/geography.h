/* Positions and areas, on a sphere where a minute of latitude is a nautical mile. */
#ifndef DSC_CALL_GEOGRAPHY_H
#define DSC_CALL_GEOGRAPHY_H

#include <stdbool.h>

/* North and east are positive. A zero keeps its sign, which is the quadrant on the air. */
struct dsc_position {
    bool known;
    bool fine; /* sent to 0.0001 minute with an expansion; else the minutes are truncated */
    double lat_deg;
    double lon_deg;
};

/* M.493 5.3: the north-west corner, and the sides that run south and east from it. */
struct dsc_area {
    bool known;
    double lat_deg; /* whole; a zero keeps its sign */
    double lon_deg;
    int height_deg;
    int width_deg;
};

enum {
    DSC_STEPS_PER_MINUTE = 10000, /* the expansion's resolution */
    DSC_STEPS_PER_DEGREE = 60 * DSC_STEPS_PER_MINUTE,
    DSC_AREA_SIDE_MAX_DEG = 99,
    DSC_AREA_DEFAULT_RANGE_NM = 500, /* 12.8 */
};

/* The size of an angle, to the nearest step. */
long dsc_angle_steps(double degrees);

/* A known position, which is fine when it is not a whole number of minutes. */
struct dsc_position dsc_position_at(double lat_deg, double lon_deg);

/* By the great circle. The bearing is true, from 0 up to 360. */
double dsc_range_nm(const struct dsc_position *from, const struct dsc_position *to);
double dsc_bearing_deg(const struct dsc_position *from, const struct dsc_position *to);

/* The edges count as inside. */
bool dsc_area_contains(const struct dsc_area *area, const struct dsc_position *position);

/* The smallest box that holds the circle (12.8). A side may come out longer than a call can carry:
 * a circle that holds a pole is 360 degrees wide. */
struct dsc_area dsc_area_around(const struct dsc_position *centre, double range_nm);

/* A box cut evenly into the fewest that calls can carry, counted eastwards and then southwards. */
int dsc_area_piece_count(const struct dsc_area *area);
struct dsc_area dsc_area_piece(const struct dsc_area *area, int index);

#endif
