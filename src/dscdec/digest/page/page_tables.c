#include "dscdec/digest/page/page_tables.h"

#include "base/timestamp.h"
#include "dscdec/digest/page/latest.h"
#include "dscdec/digest/phrases.h"
#include "dscdec/formats/text.h"
#include "dscdec/formats/wording.h"
#include "host/diagnostics.h"

#include <inttypes.h>
#include <stdlib.h>

/* A phone can still sort so many rows. Each rank has its own share, so that a flood of test calls
 * does not crowd out the others. */
static const size_t CALLS_MAX[RANK_COUNT] = { 1000, 500, 500, 2000 };
enum { STATIONS_SHOWN = 1000, NOTE_MAX_BYTES = 400 };

struct row {
    struct dsc_heard heard;
    struct dsc_buffer html; /* the cells */

    /* A distress call learns its case only at the end of the log. */
    uint64_t case_number; /* or 0 */
    size_t link_offset;   /* where in `html` the link to the case goes */
};

struct call_table {
    struct latest *rows[RANK_COUNT];
    struct markup markup;
};

struct call_table *call_table_create(void)
{
    struct call_table *table = dsc_need_memory(calloc(1, sizeof *table));
    for (enum rank rank = 0; rank < RANK_COUNT; rank++)
        table->rows[rank] = latest_create(sizeof(struct row), CALLS_MAX[rank]);
    return table;
}

void call_table_destroy(struct call_table *table)
{
    for (enum rank rank = 0; rank < RANK_COUNT; rank++) {
        for (size_t i = 0; i < latest_size(table->rows[rank]); i++)
            dsc_buffer_free(&((struct row *)latest_at(table->rows[rank], i))->html);
        latest_destroy(table->rows[rank]);
    }
    dsc_buffer_free(&table->markup.words);
    free(table);
}

/* A line's attributes can be of any length, and a row must not be. */
static void put_shortened(struct markup *markup, const char *html)
{
    struct dsc_buffer *words = &markup->words;
    if (words->length > NOTE_MAX_BYTES) {
        words->length = NOTE_MAX_BYTES;
        while (words->length > 0 && (words->data[words->length] & 0xC0) == 0x80)
            words->length--;
        dsc_put(words, "…");
    }
    markup_put(markup, html);
}

static void put_time(struct markup *markup, const struct dsc_heard *heard)
{
    phrase_when(&markup->words, heard, NULL);
    if (heard->clock == DSC_HEARD_AT_UTC)
        dsc_put_format(&markup->words, ":%02d", dsc_date_of(heard->ms).second);
    markup_put(markup, "<td class=time>@");
}

/* A cell for the waiting words of a station, with its kind and country on a line of their own. */
static void put_party(struct markup *markup, const char *class, struct dsc_identity identity,
                      const char *name)
{
    markup_put_text(markup, "<td class=@>", class);
    if (!identity.known) {
        markup_put(markup, "@");
        return;
    }
    dsc_buffer_clear(&markup->words);
    dsc_put_integer(&markup->words, identity.mmsi, DSC_MMSI_DIGITS);
    dsc_put(&markup->words, name ? " " : "");
    dsc_put(&markup->words, name ? name : "");
    put_shortened(markup, "@");
    word_origin(&markup->words, identity.mmsi);
    markup_put(markup, "<small>@</small>");
}

static void put_parties(struct markup *markup, const struct decoded_line *decoded)
{
    const struct dsc_spans *spans = &decoded->parsed.spans;
    const struct dsc_call *call = &decoded->parsed.call;
    if (dsc_span_of(spans, DSC_FIELD_ATIS))
        word_field(&markup->words, decoded, DSC_FIELD_ATIS);
    else if (dsc_span_of(spans, DSC_FIELD_FROM) && !call->from.known)
        word_station(&markup->words, decoded, DSC_FIELD_FROM);
    put_party(markup, "from", call->from, decoded_name(decoded, DSC_FIELD_FROM));

    if (dsc_span_of(spans, DSC_FIELD_TO) && !call->to.known)
        word_station(&markup->words, decoded, DSC_FIELD_TO);
    else if (dsc_span_of(spans, DSC_FIELD_AREA))
        word_field(&markup->words, decoded, DSC_FIELD_AREA);
    else if (call->format == DSC_FORMAT_ALL_SHIPS)
        dsc_put(&markup->words, "all ships");
    put_party(markup, "to", call->to, decoded_name(decoded, DSC_FIELD_TO));
}

static void put_details(struct markup *markup, const struct decoded_line *decoded)
{
    const struct dsc_attributes *attributes = &decoded->line.attributes;
    struct dsc_buffer *words = &markup->words;
    text_put_details(words, decoded);
    markup_put_text(markup, "<td>@",
                    words->length > 0 ? dsc_buffer_text(words) + strlen(": ") : "");
    dsc_buffer_clear(words);

    if (decoded->parsed.problems.count > 0 || decoded->parsed.expansion_problem) {
        text_put_faults(words, decoded);
        put_shortened(markup, " <small class=fault>@</small>");
    }
    dsc_put(words, attributes->source ? decoded_source(decoded) : "");
    for (size_t i = 0; i < attributes->extra_count; i++)
        dsc_put_format(words, "%s%s=%s", words->length > 0 ? ", " : "", attributes->extra[i].key,
                       attributes->extra[i].value);
    if (words->length > 0)
        put_shortened(markup, " <small>@</small>");
}

void call_table_add(struct call_table *table, const struct decoded_line *decoded,
                    const struct dsc_heard *heard)
{
    const enum rank rank = rank_of(decoded);
    struct row *row = latest_admit(table->rows[rank], heard);
    if (!row)
        return;
    struct markup *markup = &table->markup;
    markup->out = &row->html;
    dsc_buffer_clear(markup->out);
    put_time(markup, heard);
    text_put_headline(&markup->words, decoded);
    markup_put(markup, "<td class=call>@");
    if (decoded->parsed.status != DSC_STATUS_OK)
        markup_put_text(markup, " <small class=fault>@</small>",
                        dsc_status_name(decoded->parsed.status));
    if (decoded->alarm == ALARM_SOUNDS)
        dsc_put(markup->out, " <small class=fault>sounds the alarm</small>");
    row->link_offset = row->html.length;
    put_parties(markup, decoded);
    put_details(markup, decoded);
    if (heard->channel != 0)
        phrase_channel(&markup->words, heard->channel);
    markup_put(markup, "<td class=brief>@");
    if (decoded->line.attributes.snr_db.known) {
        dsc_put_fixed(&markup->words, decoded->line.attributes.snr_db.value, 0);
        dsc_put(&markup->words, " dB");
    }
    markup_put(markup, "<td class=\"brief number\">@\n");
}

static int latest_row_first(const void *a, const void *b)
{
    return dsc_heard_order(b, a);
}

static void link_to_case(void *context, const struct dsc_heard *call, uint64_t case_number)
{
    const struct latest *rows = context;
    struct row *row =
        bsearch(call, latest_at(rows, 0), latest_size(rows), sizeof *row, latest_row_first);
    if (row)
        row->case_number = case_number;
}

void call_table_finish(struct call_table *table, struct cases *cases)
{
    for (enum rank rank = 0; rank < RANK_COUNT; rank++)
        latest_sort(table->rows[rank], latest_row_first);
    cases_report_joins(cases, link_to_case, table->rows[RANK_DISTRESS]);
}

/* Merges the ranks; `taken` counts the rows of each that have been given. */
static const struct row *next_row(const struct call_table *table, size_t taken[RANK_COUNT],
                                  enum rank *next_rank)
{
    const struct row *next = NULL;
    for (enum rank rank = 0; rank < RANK_COUNT; rank++) {
        if (taken[rank] == latest_size(table->rows[rank]))
            continue;
        const struct row *row = latest_at(table->rows[rank], taken[rank]);
        if (!next || latest_row_first(row, next) < 0) {
            next = row;
            *next_rank = rank;
        }
    }
    taken[*next_rank] += next != NULL;
    return next;
}

static void put_row(struct dsc_buffer *out, const struct row *row, enum rank rank)
{
    dsc_put_format(out, "<tr class=%s", rank_class(rank));
    if (row->case_number > 0)
        dsc_put_format(out, " data-case=%" PRIu64, row->case_number);
    dsc_put_char(out, '>');
    dsc_put_bytes(out, row->html.data, row->link_offset);
    if (row->case_number > 0)
        dsc_put_format(out, " <small><a href=\"#case-%" PRIu64 "\">case %" PRIu64 "</a></small>",
                       row->case_number, row->case_number);
    dsc_put_bytes(out, row->html.data + row->link_offset, row->html.length - row->link_offset);
    out->failed |= row->html.failed;
}

/* Says how far back each rank reaches that is cut short, and how to get the rest of it. */
static void put_reach(const struct call_table *table, struct markup *markup,
                      const struct digest *digest)
{
    bool is_cut = false;
    int64_t whole_from_ms = INT64_MIN;
    for (enum rank rank = 0; rank < RANK_COUNT; rank++) {
        if (digest->ranks.calls[rank] <= CALLS_MAX[rank])
            continue;
        const struct dsc_heard *earliest = latest_at(table->rows[rank], CALLS_MAX[rank] - 1);
        dsc_put_format(&markup->words, "%s the latest %zu of %" PRIu64 " %s calls",
                       is_cut ? ";" : "", CALLS_MAX[rank], digest->ranks.calls[rank],
                       rank_class(rank));
        is_cut = true;
        if (earliest->clock == DSC_HEARD_AT_UTC) {
            dsc_put(&markup->words, ", back to ");
            phrase_when(&markup->words, earliest, NULL);
        }
        /* Calls with no time count as the latest, and --until cannot pick them out. */
        const int64_t from_ms = earliest->clock == DSC_HEARD_AT_UTC ? earliest->ms : INT64_MAX;
        whole_from_ms = from_ms > whole_from_ms ? from_ms : whole_from_ms;
    }
    if (!is_cut)
        return;
    markup_put(markup, "<p class=note>This table is cut short: it has only@. The counts and the "
                       "cases take in every call. To list the rest, give the same logs to ");
    if (whole_from_ms < INT64_MAX) {
        dsc_put(&markup->words, " --until ");
        dsc_put_timestamp_seconds(&markup->words, whole_from_ms + SECOND_MS);
    }
    markup_put(markup, "<code>dscdec@</code>, or for one station's calls to "
                       "<code>dscdec --station MMSI</code>.</p>\n");
}

void call_table_put(const struct call_table *table, struct markup *markup,
                    const struct digest *digest)
{
    put_reach(table, markup, digest);
    dsc_put(markup->out, "<div class=scroll><table class=list id=call-table>\n<thead><tr>"
                         "<th>Time (UTC)<th>Call<th>From<th>To<th>Details<th>Heard on"
                         "<th class=number>SNR\n<tbody>\n");
    size_t taken[RANK_COUNT] = { 0 };
    enum rank rank = 0;
    for (const struct row *row = NULL; (row = next_row(table, taken, &rank));) {
        put_row(markup->out, row, rank);
        digest_drain(markup->out);
    }
    dsc_put(markup->out, "</table></div>\n");
}

static void put_station(struct markup *markup, const struct digest *digest,
                        const struct station *station, bool with_name)
{
    const struct station_facts facts = station_facts(digest, station->count.key);
    dsc_put_format(markup->out, "<tr><td class=call><a href=\"#calls\" data-find=%s>%s</a>",
                   facts.id, facts.id);
    if (with_name)
        markup_put_text(markup, "<td class=\"call name\">@", facts.name);
    markup_put_text(markup, "<td class=fact>@", facts.kind_words);
    markup_put_text(markup, "<td class=fact>@", facts.country ? facts.country->name : NULL);
    dsc_put_format(markup->out, "<td class=\"number calls\">%" PRIu64, station->count.calls);
    phrase_when(&markup->words, &station->count.first, NULL);
    markup_put(markup, "<td class=\"time first\">@");
    phrase_when(&markup->words, &station->count.last, NULL);
    markup_put(markup, "<td class=\"time last\">@");
    if (station->position.known)
        phrase_position(&markup->words, &station->position);
    markup_put(markup, "<td class=fact>@");
    if (station->position.known && digest->own_position.known)
        phrase_range(&markup->words, dsc_range_nm(&digest->own_position, &station->position),
                     dsc_bearing_deg(&digest->own_position, &station->position));
    if (digest->own_position.known)
        markup_put(markup, "<td class=\"number fact\">@");
    dsc_put_char(markup->out, '\n');
}

void station_table_put(struct markup *markup, const struct digest *digest)
{
    size_t count = tally_size(digest->stations);
    if (count > STATIONS_SHOWN) {
        count = STATIONS_SHOWN;
        dsc_put_format(
            markup->out, "<p class=note>Only the %zu most heard are listed%s.</p>\n", count,
            tally_has_forgotten(digest->stations) ? ", and their counts may be low" : "");
    }
    bool has_names = false;
    for (size_t i = 0; i < count; i++) {
        const struct dsc_count *station = tally_at(digest->stations, i);
        has_names |= station_facts(digest, station->key).name != NULL;
    }
    dsc_put_format(markup->out,
                   "<div class=scroll><table class=list id=station-table>\n<thead><tr><th>MMSI%s"
                   "<th>Kind<th>Country<th class=number>Calls<th>First heard<th>Last heard"
                   "<th>Last position%s\n<tbody>\n",
                   has_names ? "<th>Name" : "",
                   digest->own_position.known ? "<th class=number>Range" : "");
    for (size_t i = 0; i < count; i++)
        put_station(markup, digest, tally_at(digest->stations, i), has_names);
    dsc_put(markup->out, "</table></div>\n");
}
