/* --cases: a line at once when a distress case opens or changes. Every distress call goes into its
 * case, so that the case is right, and the filters only choose which cases are told. */
#include "dscdec/news/message.h"
#include "host/clock.h"
#include "traffic/casebook.h"
#include "traffic/tie.h"

#include <stdlib.h>

/* The news that a damaged call brings is held back while the next alert of the attempt may yet come
 * intact. On VHF an alert takes half a second, and on MF/HF seven. */
enum { VHF_HOLD_MS = 2 * SECOND_MS, HF_HOLD_MS = 10 * SECOND_MS };

/* So many cases are held at once, and each for so many later calls at most. */
enum { HELD_MAX = 8, HELD_CALLS_MAX = 32 };

struct followed {
    uint64_t number;
    bool is_wanted; /* one of its calls has passed the filters */
    struct told told;
    struct dsc_count garbled; /* its calls, if drop_garbled_starts() has dropped them */
};

struct news {
    struct dsc_casebook *book;
    struct digest naming;
    uint64_t serial;
    size_t held_count;
    struct held {
        uint64_t number;
        struct dsc_heard since; /* the call that began the wait */
        int64_t due_ms;         /* on the monotonic clock */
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

/* A log is read faster than the clock runs, so there the later calls show that an attempt is over.
 * A case is also told before the book can forget it. */
static void release_earlier(struct output *output, const struct dsc_report *report)
{
    const struct news *news = output->state;
    for (size_t i = 0; i < news->held_count;) {
        const struct held *held = &news->held[i];
        const struct dsc_count wait = { .first = held->since, .last = held->since };
        if (dsc_count_gap_ms(&wait, &report->heard) > DSC_ATTEMPT_MAX_MS ||
            report->heard.serial - held->since.serial > HELD_CALLS_MAX ||
            news->held_count == HELD_MAX ||
            dsc_casebook_case(news->book, held->number + DSC_CASEBOOK_SIZE - 1))
            release(output, i);
        else
            i++;
    }
}

/* The first alert of an attempt may be so garbled that it begins a case of its own. An intact alert
 * that fits that case shows what it was, and the garbled one then needs no message. */
static void drop_garbled_starts(struct news *news, const struct dsc_case *distress,
                                const struct dsc_report *alert)
{
    for (size_t i = news->held_count; i-- > 0;) {
        const struct dsc_case *held = dsc_casebook_case(news->book, news->held[i].number);
        if (held != distress && held->damaged && dsc_case_tie(held, alert)) {
            followed_of(news, held)->garbled = held->count;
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
    if (followed->is_wanted && !report->damaged && report->type == DSC_TYPE_DISTRESS)
        drop_garbled_starts(news, distress, report);

    struct held held = { distress->count.key, .since = report->heard };
    for (size_t i = news->held_count; i-- > 0;) {
        if (news->held[i].number == held.number) {
            held = news->held[i];
            stop_holding(news, i);
        }
    }
    if (!report->damaged || change_since(&followed->told, distress) == CHANGE_NONE) {
        tell(output, distress);
    } else if (followed->garbled.calls == 0 ||
               dsc_count_gap_ms(&followed->garbled, &report->heard) > DSC_ATTEMPT_MAX_MS) {
        const bool is_on_hf = decoded->line.attributes.band == DSC_BAND_HF;
        held.due_ms = dsc_monotonic_ms() + (is_on_hf ? HF_HOLD_MS : VHF_HOLD_MS);
        news->held[news->held_count++] = held;
    }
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
