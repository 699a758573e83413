#include "dscdec/digest/page/page_cases.h"

#include "dscdec/digest/page/map_view.h"
#include "dscdec/digest/phrases.h"

#include <inttypes.h>

enum {
    OPEN_SHOWN = 20, /* any more are folded, or they would bury the rest of the page */
    BATCH = 50,      /* a browser lays out only the batches of folded cases that are in view */
};

static void put_whereabouts(struct markup *markup, const struct digest *digest,
                            const struct dsc_case *distress)
{
    const struct dsc_fix_report *last = dsc_case_fix(distress);
    phrase_whereabouts(&markup->words, digest, distress);
    if (last) {
        dsc_put(markup->out, "<a href=\"#map\" data-at=\"");
        put_point(markup->out, project(last->position.lat_deg, last->position.lon_deg));
    }
    markup_put(markup, last ? "\">@</a></p>\n<p>" : "@. ");
}

static void put_case(struct markup *markup, const struct digest *digest,
                     const struct dsc_case *distress)
{
    const uint64_t number = distress->count.key;
    /* The number changes as old cases leave the watch, but the key lasts from page to page. */
    dsc_put_format(markup->out,
                   "<article id=case-%" PRIu64 " class=%s data-key=\"%s-%" PRId64 "\">"
                   "<h3><b>%" PRIu64 "</b> ",
                   number, outcome_name(distress), distress->casualty.digits,
                   distress->count.first.ms, number);
    phrase_natures(&markup->words, distress);
    markup_put(markup, "<span>@</span> ");
    markup_put_text(markup, "<em>@</em></h3>\n", outcome_words(distress));
    phrase_casualty(&markup->words, digest, distress);
    markup_put(markup, "<p class=who>@</p>\n<p>");
    put_whereabouts(markup, digest, distress);
    phrase_particulars(&markup->words, distress);
    if (markup->words.length > 0)
        markup_put(markup, "@</p>\n<p>");
    phrase_hearing(&markup->words, distress);
    dsc_put_format(markup->out, "<a href=\"#calls\" data-find=\"case %" PRIu64 "\">", number);
    markup_put(markup, "@</a></p>\n<ul>\n");
    for (size_t i = 0; i < distress->event_count; i++) {
        phrase_when(&markup->words, &distress->events[i].count.first, &distress->count.first);
        markup_put(markup, markup->words.length > 0 ? "<li><span class=time>@</span> " : "<li>");
        phrase_event(&markup->words, digest, &distress->events[i]);
        markup_put(markup, "<span>@</span>\n");
    }
    if (distress->untold_calls > 0) {
        phrase_count(&markup->words, distress->untold_calls, "more call");
        markup_put(markup, "<li>and @\n");
    }
    dsc_put(markup->out, "</ul></article>\n");
}

/* The alarm signal names no casualty, so it is no case; but somebody may be in distress. */
static void put_alarm_signals(struct markup *markup, const struct digest *digest)
{
    dsc_put_format(markup->out, "<article class=urgency data-key=\"alarm-%" PRId64 "\">",
                   digest->alarm_signals.last.ms);
    phrase_alarm_signals(&markup->words, digest);
    markup_put(markup, "<h3>@</h3>\n<p>It announces a MAYDAY by voice, and names nobody. "
                       "<a href=\"#calls\" data-find=\"alarm signal\">Show each time</a></p>"
                       "</article>\n");
}

/* Puts the next `count` cases. */
static void put_run(struct markup *markup, struct digest *digest, uint64_t count)
{
    for (uint64_t i = 0; i < count; i++) {
        put_case(markup, digest, cases_next_by_urgency(digest->cases));
        digest_drain(markup->out);
    }
}

static void put_fold(struct markup *markup, struct digest *digest, uint64_t count, const char *id,
                     const char *noun)
{
    if (count == 0)
        return;
    markup_put_text(markup, "<details id=@>", id);
    phrase_count(&markup->words, count, noun);
    markup_put(markup, "<summary>@</summary>\n");
    for (uint64_t done = 0; done < count; done += BATCH) {
        dsc_put(markup->out, done > 0 ? "<div class=batch>\n" : "<div>\n");
        put_run(markup, digest, count - done < BATCH ? count - done : BATCH);
        dsc_put(markup->out, "</div>");
    }
    dsc_put(markup->out, "</details>\n");
}

void page_put_cases(struct markup *markup, struct digest *digest)
{
    const uint64_t shown = digest->open_count < OPEN_SHOWN ? digest->open_count : OPEN_SHOWN;
    const uint64_t before_alarm =
        digest->unanswered_count < shown ? digest->unanswered_count : shown;
    dsc_put(markup->out, "<section id=cases><h2>Distress</h2>\n");
    put_run(markup, digest, before_alarm);
    if (digest->alarm_signals.calls > 0)
        put_alarm_signals(markup, digest);
    else if (digest->case_count == 0)
        dsc_put(markup->out, "<p class=note>No distress call was heard.</p>\n");
    put_run(markup, digest, shown - before_alarm);
    put_fold(markup, digest, digest->open_count - shown, "more-open", "more open case");
    put_fold(markup, digest, digest->case_count - digest->open_count, "settled", "settled case");
    cases_next_by_urgency(digest->cases); /* This is the end, after which they can be had again. */
    dsc_put(markup->out, "</section>\n");
}
