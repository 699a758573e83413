/* --summary: the digest as text that is fit for a mail. */
#include "base/count.h"
#include "base/least.h"
#include "dscdec/digest/phrases.h"
#include "dscdec/digest/summary_json.h"
#include "dscdec/digest/warnings.h"

#include <inttypes.h>

/* With these, all but the cases fits two screens. */
enum {
    NOTICES_SHOWN = 4, /* of each rank */
    STATIONS_SHOWN = 10,
    CHANNELS_SHOWN = 7,
    RECEIVERS_SHOWN = 12,
    OUTAGES_SHOWN = 5, /* of each receiver */
    TYPE_COLUMN = 38,
    HOUR_ROWS = 6,
    HOUR_COLUMN = 19,
};

static void put_heading(struct output *output, const char *heading)
{
    dsc_put_format(&output->text, "\n%s%s%s", output->colour ? "\033[1m" : "", heading,
                   output->colour ? "\033[0m" : "");
}

/* For ASCII, whose bytes are columns. */
static void pad(struct dsc_buffer *out, size_t start, size_t width)
{
    while (out->length < start + width && !out->failed)
        dsc_put_char(out, ' ');
}

static int digits_in(uint64_t number)
{
    int digits = 1;
    while ((number /= 10) > 0)
        digits++;
    return digits;
}

static void put_calls(struct dsc_buffer *out, const struct digest *digest, uint64_t calls)
{
    dsc_put_format(out, "  %*" PRIu64 "  ", digits_in(digest->all.calls), calls);
}

static void put_case(struct output *output, const struct digest *digest,
                     const struct dsc_case *distress)
{
    struct dsc_buffer *out = &output->text;
    dsc_put_format(out, "\n%s%2" PRIu64 ". ", output->colour ? "\033[1;31m" : "",
                   distress->count.key);
    phrase_natures(out, distress);
    dsc_put(out, ", ");
    phrase_casualty(out, digest, distress);
    dsc_put_format(out, ": %s%s\n    ", outcome_words(distress), output->colour ? "\033[0m" : "");
    phrase_whereabouts(out, digest, distress);
    dsc_put(out, dsc_case_fix(distress) ? "\n    " : ". ");
    const size_t start = out->length;
    phrase_particulars(out, distress);
    dsc_put(out, out->length > start ? "\n    " : "");
    phrase_hearing(out, distress);
    for (size_t i = 0; i < distress->event_count; i++) {
        const struct dsc_case_event *event = &distress->events[i];
        dsc_put(out, "\n    ");
        phrase_when(out, &event->count.first, &distress->count.first);
        dsc_put(out, event->count.first.clock != DSC_HEARD_UNTIMED ? "  " : "");
        phrase_event(out, digest, event);
    }
    if (distress->untold_calls > 0) {
        dsc_put(out, "\n    and ");
        phrase_count(out, distress->untold_calls, "more call");
    }
    dsc_put_char(out, '\n');
}

static void put_cases(struct output *output, struct digest *digest)
{
    struct dsc_buffer *out = &output->text;
    put_heading(output, "DISTRESS: ");
    phrase_case_totals(out, digest);
    dsc_put_char(out, '\n');
    if (digest->alarm_signals.calls > 0) {
        dsc_put(out, "\n    ");
        phrase_alarm_signals(out, digest);
        dsc_put_char(out, '\n');
    }
    for (const struct dsc_case *distress = NULL;
         (distress = cases_next_by_urgency(digest->cases));) {
        put_case(output, digest, distress);
        digest_drain(out);
    }
}

static void put_receiver(struct dsc_buffer *out, const struct digest *digest,
                         const struct receiver *receiver)
{
    dsc_put(out, "  ");
    phrase_receiver_name(out, digest, receiver);
    dsc_put(out, ": ");
    phrase_receiver_state(out, receiver);
    const size_t shown = dsc_least(receiver->outage_count, OUTAGES_SHOWN);
    dsc_put(out, shown < receiver->outage_count ? ". The latest outages:\n" : "\n");
    for (size_t i = receiver->outage_count - shown; i < receiver->outage_count; i++) {
        dsc_put(out, "    ");
        phrase_outage(out, &receiver->outages[i]);
        dsc_put_char(out, '\n');
    }
}

static void put_receivers(struct output *output, const struct digest *digest)
{
    struct dsc_buffer *out = &output->text;
    const size_t size = receivers_size(digest->receivers);
    if (size == 0 || (!digest->has_watch && !receivers_at(digest->receivers, 0)->was_alive))
        return;
    put_heading(output, "RECEIVERS\n");
    for (size_t i = 0; i < size && i < RECEIVERS_SHOWN; i++)
        put_receiver(out, digest, receivers_at(digest->receivers, i));
    if (size > RECEIVERS_SHOWN)
        dsc_put_format(out, "  and %s%zu more\n",
                       receivers_have_forgotten(digest->receivers) ? "over " : "",
                       size - RECEIVERS_SHOWN);
}

static void put_notices(struct output *output, const struct digest *digest)
{
    struct dsc_buffer *out = &output->text;
    put_heading(output, "URGENCY AND SAFETY: ");
    if (tally_size(digest->notices) == 0)
        dsc_put(out, "none\n");
    else
        dsc_put_format(out, "%" PRIu64 " urgency and %" PRIu64 " safety calls, tests apart\n",
                       digest->ranks.calls[RANK_URGENCY], digest->ranks.calls[RANK_SAFETY]);
    size_t of_rank[RANK_COUNT] = { 0 };
    size_t left_out = 0;
    for (size_t i = 0; i < tally_size(digest->notices); i++) {
        const struct notice *notice = tally_at(digest->notices, i);
        if (++of_rank[notice->rank] > NOTICES_SHOWN) {
            left_out++;
            continue;
        }
        dsc_put_format(out, "  %-7s  ", notice_name(notice));
        phrase_notice_sender(out, digest, notice);
        dsc_put(out, "\n           ");
        phrase_notice_calls(out, digest, notice);
        dsc_put_char(out, '\n');
    }
    if (tally_has_forgotten(digest->notices))
        dsc_put(out, "  and thousands more, heard earlier\n");
    else if (left_out > 0)
        dsc_put_format(out, "  and %zu more, heard earlier\n", left_out);
}

static void put_stations(struct output *output, const struct digest *digest)
{
    struct dsc_buffer *out = &output->text;
    if (tally_size(digest->stations) == 0)
        return;
    put_heading(output, "MOST HEARD");
    dsc_put(out, tally_has_forgotten(digest->stations) ? " (at least so many calls)\n" : "\n");
    for (size_t i = 0; i < tally_size(digest->stations) && i < STATIONS_SHOWN; i++) {
        const struct dsc_count *count = tally_at(digest->stations, i);
        put_calls(out, digest, count->calls);
        phrase_station(out, digest, count->key);
        dsc_put_char(out, '\n');
    }
}

static void put_types(struct output *output, const struct digest *digest)
{
    struct dsc_buffer *out = &output->text;
    size_t count = 0;
    while (count < DSC_COUNT(digest->types) && digest->types[count].calls > 0)
        count++;
    put_heading(output, "BY TYPE\n");
    const size_t rows = (count + 1) / 2;
    for (size_t row = 0; row < rows; row++) {
        const size_t start = out->length;
        for (size_t i = row; i < count; i += rows) {
            pad(out, start, i < rows ? 0 : TYPE_COLUMN + (size_t)digits_in(digest->all.calls));
            put_calls(out, digest, digest->types[i].calls);
            dsc_put(out, type_words(digest->types[i].key));
        }
        dsc_put_char(out, '\n');
    }
}

static void put_channels(struct output *output, const struct digest *digest)
{
    struct dsc_buffer *out = &output->text;
    const size_t size = tally_size(digest->channels);
    put_heading(output, "BY FREQUENCY\n");
    for (size_t i = 0; i < size && i < CHANNELS_SHOWN; i++) {
        const struct dsc_count *count = tally_at(digest->channels, i);
        put_calls(out, digest, count->calls);
        phrase_channel(out, (int32_t)count->key);
        if (count->last.clock == DSC_HEARD_AT_UTC) {
            dsc_put(out, ", the last ");
            phrase_when(out, &count->last, NULL);
        }
        dsc_put_char(out, '\n');
    }
    if (size > CHANNELS_SHOWN)
        dsc_put_format(out, "  and %s%zu more\n",
                       tally_has_forgotten(digest->channels) ? "over " : "", size - CHANNELS_SHOWN);
}

static void put_hours(struct output *output, const struct digest *digest)
{
    struct dsc_buffer *out = &output->text;
    uint64_t most = 1;
    for (size_t hour = 0; hour < HOURS_A_DAY; hour++)
        if (activity_total(&digest->hours[hour]) > most)
            most = activity_total(&digest->hours[hour]);
    const int digits = digits_in(most);
    const uint64_t bar_max = digits < 10 ? (uint64_t)(11 - digits) : 1;
    put_heading(output, "BY HOUR (UTC)\n");
    for (size_t row = 0; row < HOUR_ROWS; row++) {
        const size_t start = out->length;
        for (size_t hour = row; hour < HOURS_A_DAY; hour += HOUR_ROWS) {
            const uint64_t calls = activity_total(&digest->hours[hour]);
            pad(out, start, hour / HOUR_ROWS * HOUR_COLUMN);
            dsc_put_format(out, "  %02zuh %*" PRIu64 "%.*s", hour, digits, calls,
                           calls > 0 ? 1 + (int)((calls * bar_max + most - 1) / most) : 0,
                           " ##########");
        }
        dsc_put_char(out, '\n');
    }
}

static void put_furthest(struct output *output, const struct digest *digest)
{
    struct dsc_buffer *out = &output->text;
    if (digest->furthest_count == 0)
        return;
    put_heading(output, "FURTHEST HEARD\n");
    for (size_t i = 0; i < digest->furthest_count; i++) {
        const struct far_station *far = &digest->furthest[i];
        dsc_put(out, "  ");
        phrase_range(out, far->range_nm, far->bearing_deg);
        dsc_put(out, "  ");
        phrase_station(out, digest, far->mmsi);
        dsc_put(out, far->heard.clock != DSC_HEARD_UNTIMED ? ", " : "");
        phrase_when(out, &far->heard, NULL);
        dsc_put_char(out, '\n');
    }
}

static void put_silence(struct output *output, const struct digest *digest)
{
    struct dsc_buffer *out = &output->text;
    if (digest->silence.to_ms > digest->silence.from_ms) {
        put_heading(output, "LONGEST SILENCE: ");
        phrase_duration(out, digest->silence.to_ms - digest->silence.from_ms);
        dsc_put(out, "\n  ");
        phrase_silence(out, digest);
        dsc_put_char(out, '\n');
    } else if (!digest->has_watch && digest->untimed > 0) {
        dsc_put(out, "\nThese calls have no times; dscdemod --start-time gives them some.\n");
    }
}

static void put_summary(struct output *output, struct digest *digest)
{
    struct dsc_buffer *out = &output->text;
    dsc_put(out, "DSC watch");
    if (digest->has_watch) {
        dsc_put(out, ", ");
        phrase_stretch(out, digest->watch);
        dsc_put(out, " UTC");
    }
    dsc_put_char(out, '\n');
    for (size_t i = 0; phrase_warning(out, digest, i); i++)
        dsc_put_char(out, '\n');
    phrase_totals(out, digest);
    dsc_put_char(out, '\n');
    if (digest->all.calls > 0)
        put_cases(output, digest);
    put_receivers(output, digest);
    if (digest->all.calls > 0) {
        put_notices(output, digest);
        put_stations(output, digest);
        put_types(output, digest);
        put_channels(output, digest);
    }
    if (digest->timed.calls > 0)
        put_hours(output, digest);
    put_furthest(output, digest);
    put_silence(output, digest);
}

static void begin_summary(struct output *output)
{
    output->state = digest_create(output);
}

static void write_summary(struct output *output, const struct decoded_line *decoded)
{
    digest_add(output->state, decoded);
}

static void pass_over(struct output *output, const struct decoded_line *decoded)
{
    digest_pass_over(output->state, decoded);
}

static void end_summary(struct output *output)
{
    struct digest *digest = output->state;
    digest_finish(digest, output);
    if (output->as_json)
        summary_put_json(&output->text, digest);
    else
        put_summary(output, digest);
    digest_destroy(digest);
}

const struct format summary_format = {
    .name = "summary",
    .help = "a digest of the whole input: the distress cases, who was heard, and when; with "
            "--json, as one object",
    .has_json_form = true,
    .begin = begin_summary,
    .write = write_summary,
    .pass_over = pass_over,
    .end = end_summary,
};
