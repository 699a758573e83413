/* --cases: a line at once when a distress case opens or changes. Every distress call goes into its
 * case, so that the case is right, and the filters only choose which cases are told. */
#include "dscdec/news/message.h"
#include "host/clock.h"
#include "traffic/casebook.h"
#include "traffic/tie.h"

#include <stdlib.h>

/* A case that opens with a damaged call is held back while the next alert of the attempt may yet
 * come intact. On VHF an alert takes half a second, and on MF/HF seven. */
enum { HELD_MAX = 8, VHF_HOLD_MS = 2 * SECOND_MS, HF_HOLD_MS = 10 * SECOND_MS };

struct followed {
    uint64_t number;
    bool is_wanted; /* one of its calls has passed the filters */
    struct told told;
    struct dsc_count echo; /* its calls, when they turned out to be another case's, garbled */
};

struct news {
    struct dsc_casebook *book;
    struct digest naming;
    uint64_t serial;
    size_t held_count;
    struct held {
        uint64_t number;
        int64_t due_ms; /* on the monotonic clock */
    } held[HELD_MAX];
    struct followed followed[DSC_CASEBOOK_SIZE]; /* a ring, by number */
};

static struct followed *followed_of(struct news *news, const struct dsc_case *distress)
{
    struct followed *followed = &news->followed[distress->count.key % DSC_CASEBOOK_SIZE];
    if (followed->number != distress->count.key)
        *followed = (struct followed){ .number = distress->count.key };
    return followed;
}

/* A call with no position passes --within, but its case may well have one. */
static bool is_out_of_range(const struct output *output, const struct dsc_case *distress)
{
    const struct dsc_fix_report *fix = dsc_case_fix(distress);
    return output->within_nm.known && output->own_position.known && fix && !fix->damaged &&
           dsc_range_nm(&output->own_position, &fix->position) > output->within_nm.value;
}

/* What happened before --since counts as told, so a station that starts again and reads its log
 * from the top goes on where it left off. */
static void tell(struct output *output, const struct dsc_case *distress)
{
    struct news *news = output->state;
    struct followed *followed = followed_of(news, distress);
    const enum change change = change_since(&followed->told, distress);
    if (change == CHANGE_NONE ||
        (change == CHANGE_OPENED && (!followed->is_wanted || is_out_of_range(output, distress))))
        return;
    told_update(&followed->told, distress);
    news->naming.own_position = output->own_position;
    if (distress->count.last.ms >= output->since_ms)
        (output->as_json ? message_put_json : message_put_text)(&output->text, &news->naming,
                                                                distress, change);
}

static void stop_holding(struct news *news, size_t index)
{
    memmove(news->held + index, news->held + index + 1,
            (--news->held_count - index) * sizeof *news->held);
}

static void release(struct output *output, size_t index)
{
    struct news *news = output->state;
    const struct dsc_case *distress = dsc_casebook_case(news->book, news->held[index].number);
    stop_holding(news, index);
    tell(output, distress);
}

static int64_t release_overdue(struct output *output, int64_t now_ms)
{
    const struct news *news = output->state;
    int64_t next_ms = NO_DEADLINE;
    for (size_t i = 0; i < news->held_count;) {
        const int64_t due_ms = news->held[i].due_ms;
        if (due_ms <= now_ms) {
            release(output, i);
        } else {
            next_ms = due_ms < next_ms ? due_ms : next_ms;
            i++;
        }
    }
    return next_ms;
}

/* A log is read faster than the clock runs, so there the next call shows that an attempt is over.
 * Nor does a case wait while many others begin, so the book still has every one that is held. */
static void release_earlier(struct output *output, const struct dsc_report *report)
{
    const struct news *news = output->state;
    for (size_t i = 0; i < news->held_count;) {
        const uint64_t number = news->held[i].number;
        const struct dsc_heard *first = &dsc_casebook_case(news->book, number)->count.first;
        const struct dsc_count opening = { .first = *first, .last = *first };
        if (news->held_count == HELD_MAX || dsc_casebook_case(news->book, number + HELD_MAX) ||
            dsc_count_gap_ms(&opening, &report->heard) > DSC_ATTEMPT_MAX_MS)
            release(output, i);
        else
            i++;
    }
}

/* The call's own case is held no longer. Nor is a garbled start of the call's attempt, which became
 * a case only because too little of it was left to find the casualty's. */
static void review_held(struct news *news, const struct dsc_case *distress,
                        const struct dsc_report *report)
{
    for (size_t i = news->held_count; i-- > 0;) {
        const struct dsc_case *held = dsc_casebook_case(news->book, news->held[i].number);
        if (held == distress) {
            stop_holding(news, i);
        } else if (!report->damaged && report->type == DSC_TYPE_DISTRESS &&
                   followed_of(news, distress)->is_wanted && dsc_case_tie(held, report)) {
            followed_of(news, held)->echo = held->count;
            stop_holding(news, i);
        }
    }
}

static void take_report(struct output *output, const struct dsc_report *report,
                        const struct decoded_line *decoded)
{
    struct news *news = output->state;
    release_earlier(output, report);
    const struct dsc_case *distress = dsc_casebook_add(news->book, report);
    struct followed *followed = followed_of(news, distress);
    followed->is_wanted |= decoded->is_wanted;
    review_held(news, distress, report);

    const bool is_on_hf = decoded->line.attributes.band == DSC_BAND_HF;
    if (!distress->damaged || followed->told.calls.calls > 0)
        tell(output, distress);
    else if (followed->echo.calls == 0 ||
             dsc_count_gap_ms(&followed->echo, &report->heard) > DSC_ATTEMPT_MAX_MS)
        news->held[news->held_count++] =
            (struct held){ distress->count.key,
                           dsc_monotonic_ms() + (is_on_hf ? HF_HOLD_MS : VHF_HOLD_MS) };
}

static void take_line(struct output *output, const struct decoded_line *decoded)
{
    struct news *news = output->state;
    const struct dsc_attributes *attributes = &decoded->line.attributes;
    const bool has_period = output->since_ms != INT64_MIN || output->until_ms != INT64_MAX;
    if (decoded->line.heartbeat || rank_of(decoded) != RANK_DISTRESS ||
        (attributes->has_time ? attributes->time_ms >= output->until_ms : has_period))
        return;
    struct dsc_heard heard = heard_of(decoded, ++news->serial);
    if (heard.clock == DSC_HEARD_UNTIMED)
        heard.ms = dsc_monotonic_ms(); /* A radio's NMEA port gives no times, for years on end. */
    digest_learn_names(&news->naming, decoded, &heard);
    const struct dsc_report report = report_of(decoded, &heard);
    take_report(output, &report, decoded);
}

static void begin_news(struct output *output)
{
    struct news *news = dsc_need_memory(calloc(1, sizeof *news));
    news->book = dsc_need_memory(dsc_casebook_create());
    news->naming.names = output->names;
    output->state = news;
}

static void end_news(struct output *output)
{
    struct news *news = output->state;
    release_overdue(output, NO_DEADLINE);
    digest_forget_names(&news->naming);
    dsc_casebook_destroy(news->book);
    free(news);
}

const struct format cases_format = {
    .name = "cases",
    .help =
        "one short line, at once, when a distress case opens or changes; with --json, an object",
    .has_json_form = true,
    .begin = begin_news,
    .write = take_line,
    .pass_over = take_line,
    .wake = release_overdue,
    .end = end_news,
};
