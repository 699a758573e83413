#include "dscdec/digest/page/chart.h"

#include "base/timestamp.h"
#include "dscdec/digest/phrases.h"
#include "dscdec/digest/warnings.h"

#include <inttypes.h>

enum { BARS_MAX = 96, LABELS_MAX = 6, LANES_MAX = 12, YEAR_DAYS = 365 };

struct chart {
    const struct activity *bars;
    size_t count;
    int64_t start_ms, bar_ms;
    bool dated; /* else the bars are the hours of every day */
};

/* A round number, of which half is whole too. */
static uint64_t round_top(const struct chart *chart)
{
    uint64_t most = 1;
    for (size_t i = 0; i < chart->count; i++)
        if (activity_total(&chart->bars[i]) > most)
            most = activity_total(&chart->bars[i]);
    uint64_t step = 2;
    for (uint64_t power = 10; power < most; power *= 10)
        step = most > 2 * power ? power : power / 5;
    return (most + step - 1) / step * step;
}

/* The shortest round time between labels that leaves them room on a phone. */
static int64_t label_step_ms(const struct chart *chart)
{
    const int64_t whole_ms = (int64_t)chart->count * chart->bar_ms;
    int64_t step_ms = chart->bar_ms;
    while (step_ms * LABELS_MAX < whole_ms ||
           (step_ms < DAY_MS ? DAY_MS % step_ms : step_ms % DAY_MS) != 0)
        step_ms += chart->bar_ms;
    return step_ms;
}

static void put_label(struct markup *markup, const struct chart *chart, int64_t utc_ms)
{
    static const char *const months[] = { "Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                          "Jul", "Aug", "Sep", "Oct", "Nov", "Dec" };
    const struct dsc_date date = dsc_date_of(utc_ms);
    if (!chart->dated || utc_ms % DAY_MS != 0)
        dsc_put_format(&markup->words, "%02d:%02d", date.hour, date.minute);
    else if ((int64_t)chart->count * chart->bar_ms / DAY_MS > YEAR_DAYS)
        dsc_put_format(&markup->words, "%s %d", months[date.month - 1], date.year);
    else
        dsc_put_format(&markup->words, "%d %s", date.day, months[date.month - 1]);
    markup_put(markup, "<span>@</span>");
}

static void put_bar(struct markup *markup, const struct chart *chart, size_t index, uint64_t top)
{
    const struct activity *bar = &chart->bars[index];
    const int64_t from_ms = chart->start_ms + (int64_t)index * chart->bar_ms;
    if (chart->dated)
        phrase_stretch(&markup->words, (struct stretch){ from_ms, from_ms + chart->bar_ms });
    else
        dsc_put_format(&markup->words, "%02zu:00 to %02zu:00", index, index + 1);
    dsc_put(&markup->words, ": ");
    phrase_count(&markup->words, activity_total(bar), "call");
    for (enum rank rank = 0; rank < RANK_ROUTINE; rank++)
        if (bar->calls[rank] > 0)
            dsc_put_format(&markup->words, ", %" PRIu64 " %s", bar->calls[rank], rank_class(rank));
    markup_put(markup, "<div title=\"@\">");

    for (enum rank rank = 0; rank < RANK_COUNT; rank++) {
        if (bar->calls[rank] > 0) {
            dsc_put_format(markup->out, "<i class=%s style=\"height:", rank_class(rank));
            dsc_put_decimal(markup->out, 100.0 * (double)bar->calls[rank] / (double)top, 2);
            dsc_put(markup->out, "%\"></i>");
        }
    }
    if (from_ms % label_step_ms(chart) == 0)
        put_label(markup, chart, from_ms);
    dsc_put(markup->out, "</div>\n");
}

/* The caption is the waiting words. The caller closes the figure. */
static void begin_chart(struct markup *markup, const struct chart *chart)
{
    const uint64_t top = round_top(chart);
    markup_put(markup, "<figure class=chart><figcaption>@</figcaption>\n");
    dsc_put_format(markup->out,
                   "<div class=axis><span>%" PRIu64 "</span><span>%" PRIu64
                   "</span><span>0</span></div>\n<div class=bars>\n",
                   top, top / 2);
    for (size_t i = 0; i < chart->count; i++)
        put_bar(markup, chart, i, top);
    dsc_put(markup->out, "</div>\n");
}

static void put_percent(struct dsc_buffer *out, const struct chart *chart, const char *property,
                        int64_t ms)
{
    dsc_put(out, property);
    dsc_put_decimal(out, 100.0 * (double)ms / (double)chart->bar_ms / (double)chart->count, 3);
    dsc_put(out, "%;");
}

/* A receiver's outages lie below the bars, on the same scale of time. */
static void put_lane(struct markup *markup, const struct chart *chart, const struct digest *digest,
                     const struct receiver *receiver)
{
    phrase_receiver_name(&markup->words, digest, receiver);
    markup_put(markup, "<div class=lane><small>@</small>\n");
    const int64_t end_ms = chart->start_ms + (int64_t)chart->count * chart->bar_ms;
    for (size_t i = 0; i < receiver->outage_count; i++) {
        const struct stretch whole = receiver->outages[i].stretch;
        const int64_t from_ms = whole.from_ms > chart->start_ms ? whole.from_ms : chart->start_ms;
        const int64_t to_ms = whole.to_ms < end_ms ? whole.to_ms : end_ms;
        if (from_ms > to_ms)
            continue;
        put_percent(markup->out, chart, "<i style=\"left:", from_ms - chart->start_ms);
        put_percent(markup->out, chart, "width:", to_ms - from_ms);
        dsc_put(&markup->words, "Outage of ");
        phrase_receiver_name(&markup->words, digest, receiver);
        dsc_put(&markup->words, ", ");
        phrase_outage(&markup->words, &receiver->outages[i]);
        markup_put(markup, "\" title=\"@\"></i>\n");
    }
    dsc_put(markup->out, "</div>\n");
}

static void put_lanes(struct markup *markup, const struct chart *chart, const struct digest *digest)
{
    size_t count = 0;
    for (size_t i = 0; i < receivers_size(digest->receivers); i++) {
        const struct receiver *receiver = receivers_at(digest->receivers, i);
        if (receiver->outage_count > 0 && ++count <= LANES_MAX)
            put_lane(markup, chart, digest, receiver);
    }
    if (count > LANES_MAX)
        dsc_put(markup->out, "<small>More outages are listed under Receivers.</small>\n");
}

void chart_put_timeline(struct markup *markup, const struct digest *digest)
{
    struct activity bars[BARS_MAX];
    struct stretch first;
    const size_t count = activity_bars(digest->by_time, digest->watch, bars, BARS_MAX, &first);
    dsc_put(&markup->words, "Calls in each ");
    phrase_duration(&markup->words, first.to_ms - first.from_ms);
    const struct chart chart = { bars, count, first.from_ms, first.to_ms - first.from_ms, true };
    begin_chart(markup, &chart);
    put_lanes(markup, &chart, digest);
    dsc_put(markup->out, "</figure>\n");
}

void chart_put_hours(struct markup *markup, const struct digest *digest)
{
    dsc_put(&markup->words, "By hour of the day (UTC)");
    begin_chart(markup, &(struct chart){ digest->hours, HOURS_A_DAY, 0, HOUR_MS, false });
    dsc_put(markup->out, "</figure>\n");
}
