#include "dscdec/digest/page/page_header.h"

#include "base/timestamp.h"
#include "dscdec/digest/phrases.h"
#include "dscdec/digest/warnings.h"

#include <inttypes.h>

/* With more, a phone's first screen would have no room for a case. */
enum { RECEIVERS_NAMED = 3 };

/* The policy makes the browser itself hold the page to requesting nothing but itself. */
static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
    "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:; "
    "connect-src 'self'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
    "<meta name=generator content=\"dscdec " DSC_VERSION "\">\n"
    "<noscript><meta http-equiv=refresh content=300></noscript>\n"
    "<link rel=icon href=\"data:,\">\n";

static void phrase_watch(struct dsc_buffer *out, const struct digest *digest, const char *before,
                         const char *after)
{
    if (digest->has_watch) {
        dsc_put(out, before);
        phrase_stretch(out, digest->watch);
        dsc_put(out, after);
    }
}

/* The waiting words are the answer. The caller adds the particulars, and closes the link. */
static void begin_verdict(struct markup *markup, const char *section, const char *question,
                          const char *class)
{
    dsc_put_format(markup->out, "<a href=\"#%s\" class=\"verdict %s\">%s ", section, class,
                   question);
    markup_put(markup, "<b>@</b> ");
}

/* All is not shown as well while a distress may have gone unheard or unread. */
static void put_distress_verdict(struct markup *markup, const struct digest *digest)
{
    struct dsc_buffer *words = &markup->words;
    const bool any_heard = digest->case_count > 0 || digest->alarm_signals.calls > 0;
    const char *class = "grave urgency";
    if (digest->unanswered_count > 0) {
        dsc_put_format(words, "%" PRIu64 " unanswered", digest->unanswered_count);
        class = "grave distress";
    } else if (digest->open_count > 0) {
        dsc_put_format(words, "%" PRIu64 " still open", digest->open_count);
    } else if (digest->alarm_signals.calls > 0) {
        dsc_put(words, "Alarm signal");
    } else {
        dsc_put(words, any_heard ? "All settled" : "None heard");
        const bool is_deaf = digest->silent_count > 0 || receivers_size(digest->receivers) == 0;
        class = digest->incomplete || is_deaf ? "unsure" : "well";
    }
    begin_verdict(markup, "cases", "Distress", class);
    if (any_heard)
        phrase_case_totals(words, digest);
    markup_put(markup, "@</a>\n");
}

/* One receiver's state; or the names of several, which are the silent ones if any is silent. */
static void phrase_receivers(struct dsc_buffer *out, const struct digest *digest)
{
    const size_t size = receivers_size(digest->receivers);
    const size_t named = digest->silent_count > 0 ? digest->silent_count : size;
    if (size == 1) {
        phrase_receiver_state(out, receivers_at(digest->receivers, 0));
        return;
    }
    uint64_t outages = 0;
    for (size_t i = 0; i < size; i++) {
        const struct receiver *receiver = receivers_at(digest->receivers, i);
        outages += receiver->earlier_outage_count + receiver->outage_count;
        if (i < named && i < RECEIVERS_NAMED) {
            dsc_put(out, i > 0 ? ", " : "");
            phrase_receiver_name(out, digest, receiver);
        }
    }
    if (named > RECEIVERS_NAMED)
        dsc_put_format(out, " and %zu more", named - RECEIVERS_NAMED);
    if (outages > 0) {
        dsc_put(out, "; ");
        phrase_count(out, outages, "outage");
        dsc_put(out, " in all");
    }
}

/* Only heartbeats prove that a receiver works. Calls suggest it, if the watch runs up to now. */
static void put_receiver_verdict(struct markup *markup, const struct digest *digest)
{
    struct dsc_buffer *words = &markup->words;
    const size_t size = receivers_size(digest->receivers);
    bool all_alive = size > 0 && digest->period.to_ms >= digest->now_ms;
    bool all_beat = true;
    for (size_t i = 0; i < size; i++) {
        all_alive &= receivers_at(digest->receivers, i)->was_alive;
        all_beat &= receivers_at(digest->receivers, i)->has_heartbeats;
    }
    const char *class = "unsure";
    if (digest->silent_count > 0 || (size == 0 && digest->has_watch)) {
        if (size > 1)
            dsc_put_format(words, "%zu of %zu silent", digest->silent_count, size);
        else
            dsc_put(words, "Silent");
        class = "grave urgency";
    } else if (all_alive && all_beat) {
        dsc_put(words, size > 1 ? "All working" : "Working");
        class = "well";
    } else {
        const bool runs_to_now = digest->period.from_ms != INT64_MIN;
        dsc_put(words, all_alive && runs_to_now ? "Probably working" : "Not known now");
    }
    begin_verdict(markup, "receivers", size == 1 ? "Receiver" : "Receivers", class);
    phrase_receivers(words, digest);
    markup_put(markup, "@</a>\n");
}

static void put_warnings(struct markup *markup, const struct digest *digest)
{
    const size_t first_silent = digest->incomplete ? 1 : 0;
    dsc_put(markup->out, "<div class=warnings>");
    for (size_t i = 0; phrase_warning(&markup->words, digest, i); i++) {
        if (i >= first_silent + RECEIVERS_NAMED && i < first_silent + digest->silent_count)
            dsc_buffer_clear(&markup->words);
        else
            markup_put(markup, "<p>@</p>\n");
    }
    dsc_put(markup->out, "</div>\n");
}

static void put_count_link(struct markup *markup, const char *section, const char *class,
                           uint64_t count, const char *noun)
{
    dsc_put_format(markup->out, "<a href=\"#%s\" class=\"%s\"><b>%" PRIu64 "</b> %s%s</a>\n",
                   section, count > 0 ? class : "", count, noun, count == 1 ? "" : "s");
}

void page_put_header(struct markup *markup, const struct digest *digest)
{
    struct dsc_buffer *words = &markup->words;
    dsc_put(markup->out, HEAD);
    if (digest->unanswered_count > 0)
        dsc_put_format(words, "%" PRIu64 " unanswered: ", digest->unanswered_count);
    dsc_put(words, "DSC watch");
    phrase_watch(words, digest, ", ", " UTC");
    markup_put(markup, "<title>@</title>\n<style>\n");
    markup_put_asset(markup, asset_page_css);

    dsc_put_timestamp(words, digest->now_ms);
    markup_put(markup, "</style>\n<header><div class=title><h1>DSC watch</h1>\n"
                       "<p>Made <time id=made datetime=\"@\">");
    phrase_moment(words, digest->now_ms);
    markup_put(markup, "@ UTC</time></p></div>\n<div class=verdicts>\n");
    put_distress_verdict(markup, digest);
    put_receiver_verdict(markup, digest);
    dsc_put(markup->out, "</div>\n");
    put_warnings(markup, digest);

    phrase_watch(words, digest, "", " UTC. ");
    phrase_totals(words, digest);
    markup_put(markup, "<nav><p>@</p>\n");
    put_count_link(markup, "notices", "urgency", digest->ranks.calls[RANK_URGENCY], "urgency call");
    put_count_link(markup, "notices", "safety", digest->ranks.calls[RANK_SAFETY], "safety call");
    dsc_put(markup->out, "<a href=\"#map\">Map</a> <a href=\"#activity\">Activity</a> "
                         "<a href=\"#stations\">Stations</a> <a href=\"#calls\">Calls</a>\n"
                         "</nav></header>\n");
}
