/* The map's projection, which is Mercator's, the view that takes in all that is drawn, and the
 * simplest shapes. */
#ifndef DSCDEC_DIGEST_PAGE_MAP_VIEW_H
#define DSCDEC_DIGEST_PAGE_MAP_VIEW_H

#include "base/buffer.h"

enum {
    UNITS_PER_DEGREE = 100, /* as in tools/make-coastline and assets/map.js */
    TURN_DEG = 360,
    WORLD_UNITS = TURN_DEG * UNITS_PER_DEGREE,
};

/* In the map's units, with x to the east and y to the south. */
struct point {
    double x, y;
};

struct point project(double lat_deg, double lon_deg);

/* A zeroed view is empty. */
struct map_view {
    /* For each degree of longitude from 180°W, the part of it that must be shown. */
    struct {
        bool taken;
        double west_deg, east_deg;
    } meridians[TURN_DEG];
    bool has_content;
    double top, bottom;

    /* From view_fit(). */
    double west_deg; /* longitudes run on from here, across the date line if need be */
    struct point corner, size;
    double pixel; /* its size on a typical screen */
};

void view_include(struct map_view *view, double lat_deg, double lon_deg);

/* Comes after the last inclusion, and before any point is asked for. */
void view_fit(struct map_view *view);

/* The projection, moved by whole turns of the world into the view. */
struct point view_point(const struct map_view *view, double lat_deg, double lon_deg);

/* Two numbers with a space between them, as SVG takes them. */
void put_point(struct dsc_buffer *out, struct point point);

/* For a path's `d`. A dot is a line of no length: with round ends, it keeps its size at any zoom.
 */
void put_dot(struct dsc_buffer *out, struct point point);
void put_leg(struct dsc_buffer *out, struct point from, struct point to);

/* Opens two groups, within which sizes are in pixels from the point. */
void begin_pin(struct dsc_buffer *out, struct point point);

#endif
