#include "dscdec/digest/page/map.h"

#include "base/count.h"
#include "dscdec/digest/page/latest.h"
#include "dscdec/digest/phrases.h"
#include "host/diagnostics.h"
#include "text/position.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    /* These two must agree with tools/make-coastline and assets/map.js. */
    UNITS_PER_DEGREE = 100,
    LATITUDE_MAX_DEG = 85,

    TURN_DEG = 360,
    WORLD_UNITS = TURN_DEG * UNITS_PER_DEGREE,
    VIEW_MIN_UNITS = 5 * UNITS_PER_DEGREE, /* any closer, and a coast at 1:50m says little */
    TYPICAL_PIXELS = 640,

    FIXES_MAX = 4000,
    AREAS_MAX = 200,
    LABELLED_MAX = 30, /* more names than this would hide the map */
    BADGE_PIXELS = 22, /* across, and from its position */
    BADGE_DIRECTIONS = 6,
    NEIGHBOURS_MAX = 32,
    TRACK_BREAK_MS = 2 * DAY_MS,
};

static const double MARGIN = 1.25;
static const double ASPECT = 4.0 / 3.0;

struct fix {
    struct dsc_heard heard;
    struct dsc_position position;
    uint32_t mmsi;
};

struct called_area {
    struct dsc_count count;
    struct dsc_area area;
    struct dsc_identity from; /* of the last call */
    enum rank rank;
};

struct map {
    struct latest *fixes;
    uint64_t fix_count;
    struct tally *areas;

    /* What is to be shown: in each degree of longitude from 180°W, the part that is taken. */
    struct {
        bool taken;
        double west_deg, east_deg;
    } meridians[TURN_DEG];
    double top, bottom;
    double west_deg; /* longitudes run on from here, across the date line if need be */
    double pixel;
    struct dsc_position badges[NEIGHBOURS_MAX]; /* of the last cases drawn: a ring */
    size_t badge_count;
};

struct map *map_create(void)
{
    struct map *map = dsc_need_memory(calloc(1, sizeof *map));
    map->fixes = latest_create(sizeof(struct fix), FIXES_MAX);
    map->areas = tally_create(sizeof(struct called_area), AREAS_MAX, latest_first);
    map->top = INFINITY;
    map->bottom = -INFINITY;
    return map;
}

void map_destroy(struct map *map)
{
    latest_destroy(map->fixes);
    tally_destroy(map->areas);
    free(map);
}

static uint64_t key_of(const struct dsc_area *area, enum rank rank)
{
    const int parts[] = { (int)area->lat_deg + 90, (int)area->lon_deg + 180, area->height_deg,
                          area->width_deg };
    uint64_t key = rank;
    for (size_t i = 0; i < DSC_COUNT(parts); i++)
        key = key * 1000 + (uint64_t)parts[i];
    return key;
}

void map_add(struct map *map, const struct decoded_line *decoded, const struct dsc_heard *heard)
{
    const struct dsc_call *call = &decoded->parsed.call;
    const enum rank rank = rank_of(decoded);
    if (call->area.known && decoded->parsed.status != DSC_STATUS_DAMAGED) {
        struct called_area *called = tally_add(map->areas, key_of(&call->area, rank), heard);
        if (called->count.last.serial == heard->serial)
            *called = (struct called_area){ called->count, call->area, call->from, rank };
    }
    if (rank != RANK_DISTRESS && locates_sender(decoded)) {
        struct fix *fix = latest_admit(map->fixes, heard);
        if (fix)
            *fix = (struct fix){ *heard, call->position, call->from.mmsi };
        map->fix_count++;
    }
}

/* ---- The projection, and fitting the view ---- */

static double y_of(double lat_deg)
{
    const double lat = fmax(-LATITUDE_MAX_DEG, fmin(lat_deg, LATITUDE_MAX_DEG)) * M_PI / 180;
    return -asinh(tan(lat)) * 180 / M_PI * UNITS_PER_DEGREE;
}

static double east_of(double lon_deg, double west_deg)
{
    return lon_deg - TURN_DEG * floor((lon_deg - west_deg) / TURN_DEG);
}

static double x_of(const struct map *map, double lon_deg)
{
    return east_of(lon_deg, map->west_deg) * UNITS_PER_DEGREE;
}

static void include(struct map *map, double lat_deg, double lon_deg)
{
    lon_deg = east_of(lon_deg, -180);
    const size_t i = (size_t)(lon_deg + 180) % TURN_DEG;
    if (!map->meridians[i].taken || lon_deg < map->meridians[i].west_deg)
        map->meridians[i].west_deg = lon_deg;
    if (!map->meridians[i].taken || lon_deg > map->meridians[i].east_deg)
        map->meridians[i].east_deg = lon_deg;
    map->meridians[i].taken = true;
    map->top = fmin(map->top, y_of(lat_deg));
    map->bottom = fmax(map->bottom, y_of(lat_deg));
}

static void include_position(struct map *map, const struct dsc_position *position)
{
    if (position->known)
        include(map, position->lat_deg, position->lon_deg);
}

static void include_everything(struct map *map, struct digest *digest)
{
    include_position(map, &digest->own_position);
    for (const struct dsc_case *distress = NULL; (distress = cases_next(digest->cases));)
        for (size_t i = 0; i < distress->track.count; i++)
            include_position(map, &distress->track.at[i].fix.position);
    for (size_t i = 0; i < latest_size(map->fixes); i++)
        include_position(map, &((const struct fix *)latest_at(map->fixes, i))->position);
    for (size_t i = 0; i < tally_size(map->areas); i++) {
        const struct dsc_area *area = &((const struct called_area *)tally_at(map->areas, i))->area;
        for (int east = 0; east <= area->width_deg; east++)
            include(map, area->lat_deg, area->lon_deg + east);
        include(map, area->lat_deg - area->height_deg, area->lon_deg);
    }
}

/* Cuts the globe open at its widest empty stretch of longitude. Returns the width of the rest. */
static double choose_west(struct map *map)
{
    size_t best = 0;
    size_t best_gap = 0;
    size_t gap = 0;
    for (size_t i = 0; i < 2 * TURN_DEG; i++) {
        const bool taken = map->meridians[i % TURN_DEG].taken;
        if (taken && gap > best_gap) {
            best = i % TURN_DEG;
            best_gap = gap;
        }
        gap = taken ? 0 : gap + 1;
    }
    map->west_deg = floor(map->meridians[best].west_deg);
    const size_t last = (best + TURN_DEG - best_gap - 1) % TURN_DEG;
    return east_of(map->meridians[last].east_deg, map->west_deg) - map->meridians[best].west_deg;
}

static void put_numbers(struct dsc_buffer *out, double x, double y)
{
    dsc_put_decimal(out, x, 2);
    dsc_put_char(out, ' ');
    dsc_put_decimal(out, y, 2);
}

static void begin_picture(struct map *map, struct markup *markup)
{
    struct dsc_buffer *out = markup->out;
    const double across = choose_west(map) * UNITS_PER_DEGREE;
    const double left = map->meridians[(size_t)(map->west_deg + 180)].west_deg * UNITS_PER_DEGREE;
    const double width =
        fmax(VIEW_MIN_UNITS, MARGIN * fmax(across, ASPECT * (map->bottom - map->top)));
    dsc_put(out, "<div class=frame><svg id=chart role=group aria-label=\"Map\" viewBox=\"");
    put_numbers(out, left + (across - width) / 2, (map->top + map->bottom - width / ASPECT) / 2);
    dsc_put_char(out, ' ');
    put_numbers(out, width, width / ASPECT);
    dsc_put(out, "\" style=\"--pixel:");
    map->pixel = width / TYPICAL_PIXELS;
    dsc_put_decimal(out, map->pixel, 4);
    dsc_put(out, "\">\n<g class=land>\n");
    markup_put_asset(markup, asset_coastline_svg);
    dsc_put_format(out, "<use href=\"#land\" x=\"%d\"/><use href=\"#land\" x=\"%d\"/></g>\n",
                   -WORLD_UNITS, WORLD_UNITS);
    dsc_put(out, "<g id=graticule></g>\n");
}

/* ---- What is drawn on it ---- */

static void put_place(const struct map *map, struct dsc_buffer *out,
                      const struct dsc_position *position)
{
    put_numbers(out, x_of(map, position->lon_deg), y_of(position->lat_deg));
}

/* Opens a mark that keeps its size at any zoom, with the waiting words as its title. */
static void begin_pin(const struct map *map, struct markup *markup, const char *class,
                      const struct dsc_position *position)
{
    dsc_put(markup->out, "<g transform=\"translate(");
    put_place(map, markup->out, position);
    dsc_put_format(markup->out, ")\"><g class=\"pin %s\">", class);
    markup_put(markup, "<title>@</title>");
}

static void put_leg(const struct map *map, struct dsc_buffer *out, const char *class,
                    const struct dsc_position *from, const struct dsc_position *to)
{
    /* The other way round the world is shorter then, and leaves the picture. */
    if (fabs(x_of(map, from->lon_deg) - x_of(map, to->lon_deg)) > WORLD_UNITS / 2.0)
        return;
    dsc_put_format(out, "<path class=\"track %s\" d=\"M", class);
    put_place(map, out, from);
    dsc_put_char(out, 'L');
    put_place(map, out, to);
    dsc_put(out, "\"/>");
}

static void put_area(const struct map *map, struct markup *markup, const struct digest *digest,
                     const struct called_area *called)
{
    const struct dsc_area *area = &called->area;
    dsc_put_format(markup->out, "<path class=\"area %s\" d=\"M", rank_class(called->rank));
    put_numbers(markup->out, x_of(map, area->lon_deg), y_of(area->lat_deg));
    dsc_put_format(markup->out, "h%dV", area->width_deg * UNITS_PER_DEGREE);
    dsc_put_decimal(markup->out, y_of(area->lat_deg - area->height_deg), 2);
    dsc_put_format(markup->out, "h%dz\">", -area->width_deg * UNITS_PER_DEGREE);

    char text[DSC_POSITION_TEXT_SIZE];
    dsc_area_write(area, text);
    dsc_put_format(&markup->words, "%s, %s: ", text, rank_class(called->rank));
    phrase_count(&markup->words, called->count.calls, "call");
    if (called->from.known) {
        dsc_put(&markup->words, called->count.calls > 1 ? ", the last from " : " from ");
        phrase_station(&markup->words, digest, called->from.mmsi);
    }
    dsc_put_char(&markup->words, ' ');
    phrase_when(&markup->words, &called->count.last, NULL);
    markup_put(markup, "<title>@</title></path>\n");
}

static int by_station(const void *a, const void *b)
{
    const struct fix *x = a;
    const struct fix *y = b;
    return x->mmsi != y->mmsi ? ORDER(x->mmsi, y->mmsi) : dsc_heard_order(&x->heard, &y->heard);
}

/* The same station's next position, or NULL. */
static const struct fix *next_fix(const struct map *map, size_t index)
{
    const struct fix *fix = latest_at(map->fixes, index);
    return index + 1 < latest_size(map->fixes) && fix[1].mmsi == fix->mmsi ? fix + 1 : NULL;
}

static void put_stations(struct map *map, struct markup *markup, const struct digest *digest)
{
    latest_sort(map->fixes, by_station);
    size_t station_count = 0;
    for (size_t i = 0; i < latest_size(map->fixes); i++)
        station_count += !next_fix(map, i);
    for (size_t i = 0; i < latest_size(map->fixes); i++) {
        const struct fix *fix = latest_at(map->fixes, i);
        const struct fix *next = next_fix(map, i);
        if (next && next->heard.ms - fix->heard.ms < TRACK_BREAK_MS)
            put_leg(map, markup->out, "routine", &fix->position, &next->position);
        phrase_station(&markup->words, digest, fix->mmsi);
        dsc_put(&markup->words, ", ");
        phrase_position(&markup->words, &fix->position);
        dsc_put_char(&markup->words, ' ');
        phrase_when(&markup->words, &fix->heard, NULL);
        begin_pin(map, markup, "routine", &fix->position);
        dsc_put_format(markup->out, "<circle r=\"%d\"/>", next ? 3 : 5);
        if (!next && station_count <= LABELLED_MAX) {
            const struct station_facts facts = station_facts(digest, fix->mmsi);
            markup_put_text(markup, "<text x=\"9\" y=\"4\">@</text>",
                            facts.name ? facts.name : facts.id);
        }
        dsc_put(markup->out, "</g></g>\n");
        digest_drain(markup->out);
    }
}

/* A case's number stands above its position, and those of its neighbours go round it. */
static void put_badge(struct map *map, struct dsc_buffer *out, const struct dsc_position *position,
                      uint64_t number)
{
    int neighbours = 0;
    for (size_t i = 0; i < map->badge_count && i < NEIGHBOURS_MAX; i++)
        neighbours += hypot(x_of(map, position->lon_deg) - x_of(map, map->badges[i].lon_deg),
                            y_of(position->lat_deg) - y_of(map->badges[i].lat_deg)) <
                      BADGE_PIXELS * map->pixel;
    map->badges[map->badge_count++ % NEIGHBOURS_MAX] = *position;
    const double angle = 2 * M_PI * neighbours / BADGE_DIRECTIONS;
    const long x = lround(BADGE_PIXELS * sin(angle));
    const long y = lround(-BADGE_PIXELS * cos(angle));
    dsc_put_format(out,
                   "<path d=\"M0 0 %ld %ld\"/><circle r=\"4\"/><circle cx=\"%ld\" cy=\"%ld\" "
                   "r=\"%d\"/><text x=\"%ld\" y=\"%ld\">%" PRIu64 "</text>",
                   x, y, x, y, BADGE_PIXELS / 2, x, y + 4, number);
}

static void put_case(struct map *map, struct markup *markup, const struct digest *digest,
                     const struct dsc_case *distress)
{
    const struct dsc_fix_report *last = dsc_case_fix(distress);
    if (!last)
        return;
    for (size_t i = 0; i + 1 < distress->track.count; i++) {
        const struct dsc_fix_report *point = &distress->track.at[i].fix;
        put_leg(map, markup->out, "distress", &point->position,
                &distress->track.at[i + 1].fix.position);
        dsc_put_format(&markup->words, "Case %" PRIu64 " was at ", distress->count.key);
        phrase_position(&markup->words, &point->position);
        begin_pin(map, markup, "distress", &point->position);
        dsc_put(markup->out, "<circle r=\"3\"/></g></g>\n");
    }
    dsc_put_format(markup->out, "<a id=\"pin-%" PRIu64 "\" href=\"#case-%" PRIu64 "\">",
                   distress->count.key, distress->count.key);
    phrase_natures(&markup->words, distress);
    dsc_put(&markup->words, ", ");
    phrase_casualty(&markup->words, digest, distress);
    dsc_put_format(&markup->words, ": %s. ", outcome_words(distress));
    phrase_whereabouts(&markup->words, digest, distress);
    begin_pin(map, markup, "distress casualty", &last->position);
    put_badge(map, markup->out, &last->position, distress->count.key);
    dsc_put(markup->out, "</g></g></a>\n");
}

static void put_own_position(const struct map *map, struct markup *markup,
                             const struct dsc_position *own)
{
    dsc_put(&markup->words, "Own position, ");
    phrase_position(&markup->words, own);
    begin_pin(map, markup, "own", own);
    dsc_put(markup->out, "<path d=\"M0-9 9 0 0 9-9 0z\"/></g></g>\n");
}

static void put_legend(const struct map *map, struct markup *markup, const struct digest *digest)
{
    dsc_put(markup->out, "<p class=legend><span class=distress>distress</span>");
    if (map->fix_count > 0)
        dsc_put(markup->out, "<span class=routine>station</span>");
    if (tally_size(map->areas) > 0)
        dsc_put(markup->out, "<span class=called>area called</span>");
    if (digest->own_position.known)
        dsc_put(markup->out, "<span class=own>own position</span>");
    dsc_put(markup->out, "<small>Coastline: Natural Earth. Not for navigation.</small></p>\n");
    if (map->fix_count > FIXES_MAX)
        dsc_put_format(markup->out,
                       "<p class=note>Beside the distress cases, only the latest %d of %" PRIu64
                       " positions are shown.</p>\n",
                       FIXES_MAX, map->fix_count);
    if (tally_has_forgotten(map->areas))
        dsc_put_format(markup->out, "<p class=note>Only %zu of the latest areas are shown.</p>\n",
                       tally_size(map->areas));
}

void map_put(struct map *map, struct markup *markup, struct digest *digest)
{
    tally_sort(map->areas);
    include_everything(map, digest);
    if (map->top > map->bottom) {
        dsc_put(markup->out, "<p class=note>No call gave a position or an area.</p>\n");
        return;
    }
    begin_picture(map, markup);
    for (size_t i = tally_size(map->areas); i-- > 0;)
        put_area(map, markup, digest, tally_at(map->areas, i));
    put_stations(map, markup, digest);
    if (digest->own_position.known)
        put_own_position(map, markup, &digest->own_position);
    for (const struct dsc_case *distress = NULL; (distress = cases_next(digest->cases));) {
        put_case(map, markup, digest, distress);
        digest_drain(markup->out);
    }
    dsc_put(markup->out, "</svg></div>\n");
    put_legend(map, markup, digest);
    dsc_put(markup->out, "<script>\n");
    markup_put_asset(markup, asset_map_js);
    dsc_put(markup->out, "</script>\n");
}
