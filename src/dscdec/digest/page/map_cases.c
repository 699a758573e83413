#include "dscdec/digest/page/map_cases.h"

#include "base/count.h"
#include "dscdec/digest/phrases.h"

#include <inttypes.h>
#include <math.h>

enum {
    BADGES_MAX = 40, /* more would hide the map */
    BADGE_PIXELS = 22,
    DIGIT_PIXELS = 8,
    LAYER_MAX_BYTES = 1 << 20,
};

/* The cases of one outcome share two paths, since a browser is slow with thousands of shapes. */
struct layer {
    const char *outcome;
    struct dsc_buffer tracks, dots;
};

/* The cases' numbers, which are drawn last so that nothing covers them. */
struct badges {
    struct dsc_buffer html;
    size_t count;
    struct point places[BADGES_MAX];
};

static struct point point_of(const struct map_view *view, const struct dsc_fix_report *fix)
{
    return view_point(view, fix->position.lat_deg, fix->position.lon_deg);
}

static void move_text(struct dsc_buffer *out, struct dsc_buffer *text)
{
    dsc_put(out, dsc_buffer_text(text));
    out->failed |= text->failed;
    dsc_buffer_free(text);
}

static void flush_layer(struct dsc_buffer *out, struct layer *layer)
{
    if (layer->dots.length == 0)
        return;
    dsc_put_format(out, "<g class=%s><path class=track d=\"", layer->outcome);
    move_text(out, &layer->tracks);
    dsc_put(out, "\"/><path class=dot d=\"");
    move_text(out, &layer->dots);
    dsc_put(out, "\"/></g>\n");
    digest_drain(out);
}

static void put_case_title(struct markup *markup, const struct digest *digest,
                           const struct dsc_case *distress)
{
    dsc_put_format(&markup->words, "Case %" PRIu64 ", %s. ", distress->count.key,
                   outcome_words(distress));
    phrase_natures(&markup->words, distress);
    dsc_put(&markup->words, ", ");
    phrase_casualty(&markup->words, digest, distress);
    dsc_put(&markup->words, ". ");
    phrase_whereabouts(&markup->words, digest, distress);
    markup_put(markup, "<title>@</title>");
}

/* A badge stands on its position, and is hidden if an earlier one is there. The script then finds
 * room for it nearby. */
static void add_badge(struct badges *badges, const struct map_view *view,
                      const struct digest *digest, const struct dsc_case *distress,
                      struct point point)
{
    const uint64_t number = distress->count.key;
    int width = BADGE_PIXELS;
    for (uint64_t rest = number; rest >= 100; rest /= 10)
        width += DIGIT_PIXELS;
    bool is_crowded = false;
    for (size_t i = 0; i < badges->count; i++)
        is_crowded |= fabs(point.x - badges->places[i].x) < width * view->pixel &&
                      fabs(point.y - badges->places[i].y) < BADGE_PIXELS * view->pixel;
    badges->places[badges->count++] = point;

    struct markup markup = { .out = &badges->html };
    dsc_put_format(markup.out, "<a class=\"badge %s%s\" href=\"#case-%" PRIu64 "\" data-at=\"",
                   outcome_name(distress), is_crowded ? " crowded" : "", number);
    put_point(markup.out, point);
    dsc_put(markup.out, "\">");
    put_case_title(&markup, digest, distress);
    begin_pin(markup.out, point);
    dsc_put_format(markup.out,
                   "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"%d\"/>"
                   "<text y=\"4\">%" PRIu64 "</text></g></g></a>\n",
                   -width / 2, -BADGE_PIXELS / 2, width, BADGE_PIXELS, BADGE_PIXELS / 2, number);
    dsc_buffer_free(&markup.words);
}

void map_put_cases(const struct map_view *view, struct markup *markup, struct digest *digest)
{
    /* The gravest come last, and so lie on top. */
    struct layer layers[] = {
        { .outcome = "cancelled" }, { .outcome = "acknowledged" }, { .outcome = "damaged" },
        { .outcome = "relayed" },   { .outcome = "unanswered" },
    };
    struct badges badges = { 0 };
    for (const struct dsc_case *distress = NULL;
         (distress = cases_next_by_urgency(digest->cases));) {
        const struct dsc_fix_report *last = dsc_case_fix(distress);
        if (!last)
            continue;
        struct layer *layer = &layers[DSC_COUNT(layers) - 1];
        while (layer > layers && strcmp(layer->outcome, outcome_name(distress)) != 0)
            layer--;
        for (size_t i = 1; i < distress->track.count; i++)
            put_leg(&layer->tracks, point_of(view, &distress->track.at[i - 1].fix),
                    point_of(view, &distress->track.at[i].fix));
        put_dot(&layer->dots, point_of(view, last));
        if (layer->tracks.length + layer->dots.length > LAYER_MAX_BYTES)
            flush_layer(markup->out, layer);
        if (badges.count < BADGES_MAX)
            add_badge(&badges, view, digest, distress, point_of(view, last));
    }
    for (size_t i = 0; i < DSC_COUNT(layers); i++)
        flush_layer(markup->out, &layers[i]);
    move_text(markup->out, &badges.html);
}
