#include "dscdec/digest/page/map_view.h"

#include <math.h>

enum {
    LATITUDE_MAX_DEG = 85,                 /* as in tools/make-coastline */
    VIEW_MIN_UNITS = 5 * UNITS_PER_DEGREE, /* any closer, and a coast at 1:50m says little */
    TYPICAL_PIXELS = 640,
};

static const double MARGIN = 1.25;
static const double ASPECT = 4.0 / 3.0;

static double y_of(double lat_deg)
{
    const double lat = fmax(-LATITUDE_MAX_DEG, fmin(lat_deg, LATITUDE_MAX_DEG)) * M_PI / 180;
    return -asinh(tan(lat)) * 180 / M_PI * UNITS_PER_DEGREE;
}

struct point project(double lat_deg, double lon_deg)
{
    return (struct point){ lon_deg * UNITS_PER_DEGREE, y_of(lat_deg) };
}

static double east_of(double lon_deg, double west_deg)
{
    return lon_deg - TURN_DEG * floor((lon_deg - west_deg) / TURN_DEG);
}

void view_include(struct map_view *view, double lat_deg, double lon_deg)
{
    lon_deg = east_of(lon_deg, -180);
    const size_t i = (size_t)(lon_deg + 180) % TURN_DEG;
    if (!view->meridians[i].taken || lon_deg < view->meridians[i].west_deg)
        view->meridians[i].west_deg = lon_deg;
    if (!view->meridians[i].taken || lon_deg > view->meridians[i].east_deg)
        view->meridians[i].east_deg = lon_deg;
    view->meridians[i].taken = true;
    const double y = y_of(lat_deg);
    view->top = view->has_content ? fmin(view->top, y) : y;
    view->bottom = view->has_content ? fmax(view->bottom, y) : y;
    view->has_content = true;
}

/* Cuts the globe open at its widest empty stretch of longitude. Returns the width of the rest. */
static double choose_west(struct map_view *view)
{
    size_t best = 0;
    size_t best_gap = 0;
    size_t gap = 0;
    for (size_t i = 0; i < 2 * TURN_DEG; i++) {
        const bool taken = view->meridians[i % TURN_DEG].taken;
        if (taken && gap > best_gap) {
            best = i % TURN_DEG;
            best_gap = gap;
        }
        gap = taken ? 0 : gap + 1;
    }
    view->west_deg = floor(view->meridians[best].west_deg);
    const size_t last = (best + TURN_DEG - best_gap - 1) % TURN_DEG;
    return east_of(view->meridians[last].east_deg, view->west_deg) - view->meridians[best].west_deg;
}

void view_fit(struct map_view *view)
{
    const double across = choose_west(view) * UNITS_PER_DEGREE;
    const double left = view->meridians[(size_t)(view->west_deg + 180)].west_deg * UNITS_PER_DEGREE;
    const double width =
        fmax(VIEW_MIN_UNITS, MARGIN * fmax(across, ASPECT * (view->bottom - view->top)));
    view->pixel = width / TYPICAL_PIXELS;
    view->size = (struct point){ width, width / ASPECT };
    view->corner = (struct point){ left + (across - width) / 2,
                                   (view->top + view->bottom - view->size.y) / 2 };
}

struct point view_point(const struct map_view *view, double lat_deg, double lon_deg)
{
    return project(lat_deg, east_of(lon_deg, view->west_deg));
}

void put_point(struct dsc_buffer *out, struct point point)
{
    dsc_put_decimal(out, point.x, 2);
    dsc_put_char(out, ' ');
    dsc_put_decimal(out, point.y, 2);
}

void put_dot(struct dsc_buffer *out, struct point point)
{
    dsc_put_char(out, 'M');
    put_point(out, point);
    dsc_put(out, "h0");
}

void put_leg(struct dsc_buffer *out, struct point from, struct point to)
{
    /* The other way round the world is shorter then, and leaves the picture. */
    if (fabs(from.x - to.x) > WORLD_UNITS / 2.0)
        return;
    dsc_put_char(out, 'M');
    put_point(out, from);
    dsc_put_char(out, 'L');
    put_point(out, to);
}

void begin_pin(struct dsc_buffer *out, struct point point)
{
    dsc_put(out, "<g transform=\"translate(");
    put_point(out, point);
    dsc_put(out, ")\"><g class=pin>");
}
