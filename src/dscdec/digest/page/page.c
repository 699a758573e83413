/* --html: the digest, a map and the calls as one page that needs nothing else. */
#include "base/count.h"
#include "dscdec/digest/page/chart.h"
#include "dscdec/digest/page/map.h"
#include "dscdec/digest/page/page_cases.h"
#include "dscdec/digest/page/page_header.h"
#include "dscdec/digest/page/page_tables.h"
#include "dscdec/digest/phrases.h"
#include "dscdec/digest/warnings.h"
#include "host/diagnostics.h"

#include <inttypes.h>
#include <stdlib.h>

enum { NOTICES_SHOWN = 9 /* of each rank */, CHANNELS_SHOWN = 16, OUTAGES_SHOWN = 5 };

struct page {
    struct digest *digest;
    struct map *map;
    struct call_table *calls;
};

static void put_notices(struct markup *markup, const struct digest *digest)
{
    dsc_put(markup->out, "<section id=notices><h2>Urgency and safety</h2>\n<div class=cards>\n");
    size_t of_rank[RANK_COUNT] = { 0 };
    bool left_out = tally_has_forgotten(digest->notices);
    for (size_t i = 0; i < tally_size(digest->notices); i++) {
        const struct notice *notice = tally_at(digest->notices, i);
        if (++of_rank[notice->rank] > NOTICES_SHOWN) {
            left_out = true;
            continue;
        }
        dsc_put_format(markup->out, "<article class=%s><p class=who><em>%s</em> ",
                       rank_class(notice->rank), notice_name(notice));
        phrase_notice_sender(&markup->words, digest, notice);
        markup_put(markup, "@</p>\n");
        phrase_notice_calls(&markup->words, digest, notice);
        markup_put(markup, "<p>@</p></article>\n");
    }
    dsc_put(markup->out, "</div>\n");
    if (tally_size(digest->notices) == 0)
        dsc_put(markup->out, "<p class=note>None was heard, tests apart.</p>\n");
    if (left_out)
        dsc_put(markup->out, "<p class=note>Senders that were heard earlier are left out.</p>\n");
    dsc_put(markup->out, "</section>\n");
}

/* The latest outages come first, and the earlier ones are folded away. */
static void put_outages(struct markup *markup, const struct receiver *receiver, size_t index)
{
    dsc_put(markup->out, "<ul>\n");
    for (size_t i = 0; i < receiver->outage_count; i++) {
        if (i == OUTAGES_SHOWN)
            dsc_put_format(markup->out,
                           "</ul><details id=outages-%zu><summary>Earlier</summary><ul>\n", index);
        phrase_outage(&markup->words, &receiver->outages[receiver->outage_count - 1 - i]);
        markup_put(markup, "<li>@\n");
    }
    if (receiver->earlier_outage_count > 0)
        dsc_put_format(markup->out, "<li>and %" PRIu64 " before these\n",
                       receiver->earlier_outage_count);
    dsc_put(markup->out, receiver->outage_count > OUTAGES_SHOWN ? "</ul></details>" : "</ul>");
}

static void put_receivers(struct markup *markup, const struct digest *digest)
{
    dsc_put(markup->out, "<section id=receivers><h2>Receivers</h2>\n<div class=cards>\n");
    bool all_beat = receivers_size(digest->receivers) > 0;
    for (size_t i = 0; i < receivers_size(digest->receivers); i++) {
        const struct receiver *receiver = receivers_at(digest->receivers, i);
        all_beat &= receiver->has_heartbeats;
        const bool is_well = receiver->has_heartbeats && receiver->was_alive;
        markup_put_text(markup, "<article class=@>",
                        receiver->is_silent ? "urgency"
                        : is_well           ? "well"
                                            : "unsure");
        phrase_receiver_name(&markup->words, digest, receiver);
        markup_put(markup, "<h3>@</h3>\n");
        phrase_receiver_state(&markup->words, receiver);
        markup_put(markup, "<p>@</p>\n");
        if (receiver->outage_count > 0)
            put_outages(markup, receiver, i);
        dsc_put(markup->out, "</article>\n");
        digest_drain(markup->out);
    }
    dsc_put(markup->out, "</div>\n");
    if (receivers_have_forgotten(digest->receivers))
        dsc_put(markup->out, "<p class=note>The least heard receivers are left out.</p>\n");
    if (!all_beat)
        dsc_put(markup->out,
                "<p class=note>Without heartbeats, a dead receiver looks like a quiet sea. "
                "<code>dscdemod --heartbeat 10m</code> writes them.</p>\n");
    dsc_put(markup->out, "</section>\n");
}

/* A row whose label is the waiting words, on a bar as long as its share of the greatest. */
static void put_share(struct markup *markup, const struct dsc_count *count, uint64_t greatest)
{
    dsc_put_format(markup->out, "<tr style=\"--share:%d%%\">",
                   (int)(100 * count->calls / greatest));
    markup_put(markup, "<td>@");
    dsc_put_format(markup->out, "<td class=number>%" PRIu64 "\n", count->calls);
}

static void put_counts(struct markup *markup, const struct digest *digest)
{
    dsc_put(markup->out, "<table class=shares><caption>By type</caption>\n");
    for (size_t i = 0; i < DSC_COUNT(digest->types) && digest->types[i].calls > 0; i++) {
        dsc_put(&markup->words, type_words(digest->types[i].key));
        put_share(markup, &digest->types[i], digest->types[0].calls);
    }
    dsc_put(markup->out, "</table>\n<div><table class=shares><caption>By frequency</caption>\n");
    const struct dsc_count *greatest = tally_at(digest->channels, 0);
    for (size_t i = 0; i < tally_size(digest->channels) && i < CHANNELS_SHOWN; i++) {
        const struct dsc_count *count = tally_at(digest->channels, i);
        phrase_channel(&markup->words, (int32_t)count->key);
        if (count->last.clock == DSC_HEARD_AT_UTC) {
            dsc_put(&markup->words, ", the last ");
            phrase_when(&markup->words, &count->last, NULL);
        }
        put_share(markup, count, greatest->calls);
    }
    if (tally_size(digest->channels) > CHANNELS_SHOWN)
        dsc_put(markup->out, "<tr><td colspan=2>and others\n");
    dsc_put(markup->out, "</table>\n");

    if (digest->furthest_count > 0)
        dsc_put(markup->out, "<table class=shares><caption>Furthest heard</caption>\n");
    for (size_t i = 0; i < digest->furthest_count; i++) {
        phrase_station(&markup->words, digest, digest->furthest[i].mmsi);
        markup_put(markup, "<tr><td>@");
        phrase_range(&markup->words, digest->furthest[i].range_nm, digest->furthest[i].bearing_deg);
        markup_put(markup, "<br><small>@</small>\n");
    }
    dsc_put(markup->out, digest->furthest_count > 0 ? "</table></div>\n" : "</div>\n");
}

static void put_activity(struct markup *markup, const struct digest *digest)
{
    dsc_put(markup->out, "<section id=activity><h2>Activity</h2>\n");
    if (digest->has_watch) {
        chart_put_timeline(markup, digest);
        dsc_put(markup->out, "<p class=legend>");
        for (enum rank rank = 0; rank < RANK_COUNT; rank++)
            dsc_put_format(markup->out, "<span class=%s>%s%s</span>", rank_class(rank),
                           rank_class(rank), rank == RANK_ROUTINE ? " and tests" : "");
        dsc_put(markup->out, "<span class=out>outage</span>");
        phrase_duration(&markup->words, digest->silence.to_ms - digest->silence.from_ms);
        dsc_put(&markup->words, ", ");
        phrase_silence(&markup->words, digest);
        markup_put(markup, "<small>Longest silence: @</small></p>\n");
    } else {
        dsc_put(markup->out, "<p class=note>No call has a time.</p>\n");
    }
    dsc_put(markup->out, "<div class=cards>\n");
    if (digest->timed.calls > 0)
        chart_put_hours(markup, digest);
    if (digest->all.calls > 0)
        put_counts(markup, digest);
    dsc_put(markup->out, "</div></section>\n");
}

static void begin_page(struct output *output)
{
    struct page *page = dsc_need_memory(malloc(sizeof *page));
    *page = (struct page){ digest_create(output), map_create(), call_table_create() };
    output->state = page;
}

static void write_page(struct output *output, const struct decoded_line *decoded)
{
    const struct page *page = output->state;
    const struct dsc_heard heard = digest_add(page->digest, decoded);
    map_add(page->map, decoded, &heard);
    call_table_add(page->calls, decoded, &heard);
}

static void pass_over(struct output *output, const struct decoded_line *decoded)
{
    const struct page *page = output->state;
    digest_pass_over(page->digest, decoded);
}

static void end_page(struct output *output)
{
    struct page *page = output->state;
    struct digest *digest = page->digest;
    struct markup markup = { .out = &output->text };
    call_table_finish(page->calls, digest->cases);
    digest_finish(digest, output);

    page_put_header(&markup, digest);
    dsc_put(markup.out, "<main><div class=scene>\n");
    page_put_cases(&markup, digest);
    dsc_put(markup.out, "<section id=map><h2>Map</h2>\n");
    map_put(page->map, &markup, digest);
    dsc_put(markup.out, "</section>\n");
    put_notices(&markup, digest);
    dsc_put(markup.out, "</div>\n");
    put_receivers(&markup, digest);
    put_activity(&markup, digest);
    dsc_put(markup.out, "<section id=stations><h2>Stations</h2>\n");
    station_table_put(&markup, digest);
    dsc_put(markup.out, "</section>\n<section id=calls><h2>Calls</h2>\n");
    call_table_put(page->calls, &markup, digest);
    dsc_put(markup.out, "</section></main>\n<footer>This is what was heard: a receiver may miss an "
                        "answer, or a call. Made by dscdec " DSC_VERSION ".</footer>\n<script>\n");
    markup_put_asset(&markup, asset_page_js);
    markup_put_asset(&markup, asset_tables_js);
    markup_put_asset(&markup, asset_map_js);
    markup_put_asset(&markup, asset_reload_js);
    dsc_put(markup.out, "</script>\n</html>\n");

    dsc_buffer_free(&markup.words);
    digest_destroy(digest);
    map_destroy(page->map);
    call_table_destroy(page->calls);
    free(page);
}

const struct format html_format = {
    .name = "html",
    .help = "the summary with a map and the calls, as one web page that needs no network",
    .begin = begin_page,
    .write = write_page,
    .pass_over = pass_over,
    .end = end_page,
};
