#include "dscdec/digest/page/map.h"

#include "base/count.h"
#include "dscdec/digest/page/latest.h"
#include "dscdec/digest/page/map_cases.h"
#include "dscdec/digest/phrases.h"
#include "host/diagnostics.h"
#include "text/position.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    FIXES_MAX = 4000,
    AREAS_MAX = 200,
    LABELLED_MAX = 30, /* more names than this would hide the map, and detain the Tab key */
    TRACK_BREAK_MS = 2 * DAY_MS,
};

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
    struct map_view view;
};

struct map *map_create(void)
{
    struct map *map = dsc_need_memory(calloc(1, sizeof *map));
    map->fixes = latest_create(sizeof(struct fix), FIXES_MAX);
    map->areas = tally_create(sizeof(struct called_area), AREAS_MAX, latest_first);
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

static void include_position(struct map *map, const struct dsc_position *position)
{
    if (position->known)
        view_include(&map->view, position->lat_deg, position->lon_deg);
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
            view_include(&map->view, area->lat_deg, area->lon_deg + east);
        view_include(&map->view, area->lat_deg - area->height_deg, area->lon_deg);
    }
}

static struct point point_of(const struct map *map, const struct dsc_position *position)
{
    return view_point(&map->view, position->lat_deg, position->lon_deg);
}

static void begin_picture(const struct map *map, struct markup *markup)
{
    struct dsc_buffer *out = markup->out;
    dsc_put(out, "<div class=frame><svg id=chart role=group aria-label=\"Map\" viewBox=\"");
    put_point(out, map->view.corner);
    dsc_put_char(out, ' ');
    put_point(out, map->view.size);
    dsc_put(out, "\" style=\"--pixel:");
    dsc_put_decimal(out, map->view.pixel, 4);
    dsc_put(out, "\">\n<g class=land>\n");
    markup_put_asset(markup, asset_coastline_svg);
    dsc_put_format(out, "<use href=\"#land\" x=\"%d\"/><use href=\"#land\" x=\"%d\"/></g>\n",
                   -WORLD_UNITS, WORLD_UNITS);
    dsc_put(out, "<g id=graticule></g><path id=\"stems\"/>\n");
}

/* The script widens a view of bare sea until it has a coast. Without the script, a small map of
 * half the world says where the view lies. */
static void put_overview(const struct map_view *view, struct dsc_buffer *out)
{
    const struct point middle = { view->corner.x + view->size.x / 2,
                                  view->corner.y + view->size.y / 2 };
    const struct point size = { WORLD_UNITS / 2.0, WORLD_UNITS / 3.0 };
    dsc_put(out, "<noscript><svg class=overview aria-hidden=true viewBox=\"");
    put_point(out, (struct point){ middle.x - size.x / 2, middle.y - size.y / 2 });
    dsc_put_char(out, ' ');
    put_point(out, size);
    dsc_put(out, "\"><g class=land>");
    for (int x = -WORLD_UNITS; x <= WORLD_UNITS; x += WORLD_UNITS)
        dsc_put_format(out, "<use href=\"#land\" x=\"%d\"/>", x);
    dsc_put(out, "</g><path class=dot d=\"");
    put_dot(out, middle);
    dsc_put(out, "\"/></svg></noscript>");
}

/* Opens a link to the calls that hold these words. The waiting words are its title. */
static void begin_mark(struct markup *markup, const char *class, const char *words,
                       bool is_tab_stop)
{
    dsc_put_format(markup->out, "<a class=%s%s", class, is_tab_stop ? "" : " tabindex=-1");
    markup_put_text(markup, " href=\"#calls\" data-find=\"@\">", words);
    markup_put(markup, "<title>@</title>");
}

static void put_area(const struct map *map, struct markup *markup, const struct digest *digest,
                     const struct called_area *called)
{
    const struct dsc_area *area = &called->area;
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
    begin_mark(markup, rank_class(called->rank), text, tally_size(map->areas) <= LABELLED_MAX);

    const int width = area->width_deg * UNITS_PER_DEGREE;
    dsc_put(markup->out, "<path class=area d=\"M");
    put_point(markup->out, view_point(&map->view, area->lat_deg, area->lon_deg));
    dsc_put_format(markup->out, "h%dV", width);
    dsc_put_decimal(markup->out, view_point(&map->view, area->lat_deg - area->height_deg, 0).y, 2);
    dsc_put_format(markup->out, "h%dz\"/></a>\n", -width);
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
        const struct station_facts facts = station_facts(digest, fix->mmsi);
        const struct point point = point_of(map, &fix->position);
        const bool is_labelled = !next && station_count <= LABELLED_MAX;
        if (next && next->heard.ms - fix->heard.ms < TRACK_BREAK_MS) {
            dsc_put(markup->out, "<path class=\"track routine\" d=\"");
            put_leg(markup->out, point, point_of(map, &next->position));
            dsc_put(markup->out, "\"/>");
        }
        phrase_station(&markup->words, digest, fix->mmsi);
        dsc_put(&markup->words, ", ");
        phrase_position(&markup->words, &fix->position);
        dsc_put_char(&markup->words, ' ');
        phrase_when(&markup->words, &fix->heard, NULL);
        begin_mark(markup, "station", facts.id, is_labelled);
        dsc_put_format(markup->out, "<path class=\"dot%s\" d=\"", next ? " earlier" : "");
        put_dot(markup->out, point);
        dsc_put(markup->out, "\"/>");
        if (is_labelled) {
            begin_pin(markup->out, point);
            markup_put_text(markup, "<text x=\"9\" y=\"4\">@</text></g></g>",
                            facts.name ? facts.name : facts.id);
        }
        dsc_put(markup->out, "</a>\n");
        digest_drain(markup->out);
    }
}

static void put_own_position(const struct map *map, struct markup *markup,
                             const struct dsc_position *own)
{
    dsc_put(markup->out, "<g class=own data-at=\"");
    put_point(markup->out, point_of(map, own));
    dsc_put(&markup->words, "Own position, ");
    phrase_position(&markup->words, own);
    markup_put(markup, "\"><title>@</title>");
    begin_pin(markup->out, point_of(map, own));
    dsc_put(markup->out, "<path d=\"M0-9 9 0 0 9-9 0z\"/></g></g></g>\n");
}

static void put_legend(const struct map *map, struct markup *markup, const struct digest *digest)
{
    dsc_put(markup->out, "<p class=legend>");
    if (digest->case_count > 0)
        dsc_put(markup->out,
                "<span class=unanswered>unanswered</span><span class=relayed>still open"
                "</span><span class=acknowledged>acknowledged</span>"
                "<span class=cancelled>cancelled</span>");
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
    if (!map->view.has_content) {
        dsc_put(markup->out, "<p class=note>No call gave a position or an area.</p>\n");
        return;
    }
    view_fit(&map->view);
    begin_picture(map, markup);
    for (size_t i = tally_size(map->areas); i-- > 0;)
        put_area(map, markup, digest, tally_at(map->areas, i));
    put_stations(map, markup, digest);
    if (digest->own_position.known)
        put_own_position(map, markup, &digest->own_position);
    map_put_cases(&map->view, markup, digest);
    dsc_put(markup->out, "</svg>");
    put_overview(&map->view, markup->out);
    dsc_put(markup->out, "</div>\n");
    put_legend(map, markup, digest);
}
