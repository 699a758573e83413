#include "call/geography.h"

#include <math.h>

#define RADIANS_PER_DEGREE (M_PI / 180)
#define NM_PER_DEGREE 60.0

/* Keeps rounding error from pushing an edge that is on a whole degree out to the next. */
#define SLACK_DEG 1e-9

long dsc_angle_steps(double degrees)
{
    return lround(fabs(degrees) * DSC_STEPS_PER_DEGREE);
}

struct dsc_position dsc_position_at(double lat_deg, double lon_deg)
{
    bool fine = dsc_angle_steps(lat_deg) % DSC_STEPS_PER_MINUTE != 0 ||
                dsc_angle_steps(lon_deg) % DSC_STEPS_PER_MINUTE != 0;
    return (struct dsc_position){ true, fine, lat_deg, lon_deg };
}

/* Where `to` lies on the unit sphere, along the north, east and up of `from`. */
struct direction {
    double north, east, up;
};

static struct direction direction_of(const struct dsc_position *from, const struct dsc_position *to)
{
    double lat0 = from->lat_deg * RADIANS_PER_DEGREE;
    double lat1 = to->lat_deg * RADIANS_PER_DEGREE;
    double lon = (to->lon_deg - from->lon_deg) * RADIANS_PER_DEGREE;
    return (struct direction){
        .north = cos(lat0) * sin(lat1) - sin(lat0) * cos(lat1) * cos(lon),
        .east = cos(lat1) * sin(lon),
        .up = sin(lat0) * sin(lat1) + cos(lat0) * cos(lat1) * cos(lon),
    };
}

static double within_a_turn(double degrees)
{
    return fmod(fmod(degrees, 360) + 360, 360);
}

double dsc_range_nm(const struct dsc_position *from, const struct dsc_position *to)
{
    struct direction d = direction_of(from, to);
    return atan2(hypot(d.north, d.east), d.up) / RADIANS_PER_DEGREE * NM_PER_DEGREE;
}

double dsc_bearing_deg(const struct dsc_position *from, const struct dsc_position *to)
{
    struct direction d = direction_of(from, to);
    return within_a_turn(atan2(d.east, d.north) / RADIANS_PER_DEGREE);
}

bool dsc_area_contains(const struct dsc_area *area, const struct dsc_position *position)
{
    double south_deg = area->lat_deg - position->lat_deg;
    double east_deg = within_a_turn(position->lon_deg - area->lon_deg);
    return south_deg >= 0 && south_deg <= area->height_deg && east_deg <= area->width_deg;
}

struct dsc_area dsc_area_around(const struct dsc_position *centre, double range_nm)
{
    double range_deg = range_nm / NM_PER_DEGREE;
    double north = fmin(ceil(centre->lat_deg + range_deg - SLACK_DEG), 90);
    double south = fmax(floor(centre->lat_deg - range_deg + SLACK_DEG), -90);
    double west = -180;
    double east = 180;
    if (fabs(centre->lat_deg) + range_deg < 90) {
        /* The circle is widest where meridians touch it, on the poleward side of its centre. */
        double reach_deg =
            asin(sin(range_deg * RADIANS_PER_DEGREE) / cos(centre->lat_deg * RADIANS_PER_DEGREE)) /
            RADIANS_PER_DEGREE;
        west = floor(centre->lon_deg - reach_deg + SLACK_DEG);
        east = ceil(centre->lon_deg + reach_deg - SLACK_DEG);
    }
    return (struct dsc_area){
        .known = true,
        .lat_deg = north + 0.0, /* turns ceil()'s negative zero into north */
        .lon_deg = west < -180 ? west + 360 : west,
        .height_deg = (int)fmax(north - south, 1),
        .width_deg = (int)fmax(east - west, 1),
    };
}

static int pieces_along(int side_deg)
{
    return side_deg <= DSC_AREA_SIDE_MAX_DEG ? 1 : (side_deg - 1) / DSC_AREA_SIDE_MAX_DEG + 1;
}

int dsc_area_piece_count(const struct dsc_area *area)
{
    return pieces_along(area->height_deg) * pieces_along(area->width_deg);
}

struct dsc_area dsc_area_piece(const struct dsc_area *area, int index)
{
    const int rows = pieces_along(area->height_deg);
    const int columns = pieces_along(area->width_deg);
    const int row = index / columns;
    const int column = index % columns;
    const int down_deg = area->height_deg * row / rows;
    const int across_deg = area->width_deg * column / columns;

    struct dsc_area piece = *area;
    piece.height_deg = area->height_deg * (row + 1) / rows - down_deg;
    piece.width_deg = area->width_deg * (column + 1) / columns - across_deg;
    piece.lat_deg -= down_deg;
    if (column > 0)
        piece.lon_deg = remainder(area->lon_deg + across_deg, 360);
    return piece;
}
