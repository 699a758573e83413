#include "dscdec/intake.h"

#include "dscdec/formats/formats.h"
#include "host/clock.h"
#include "host/output.h"
#include "host/records.h"

#include <stdlib.h>

enum { TITLE_LINES_MAX = 8, TITLE_WAIT_MS = 200 };

/* The complaint about a line that may turn out to be a title above a spreadsheet's header. */
struct title {
    struct dsc_place place;
    struct dsc_buffer complaint;
};

struct intake {
    call_taker *take;
    void *context;
    struct reader readers[FORMATS_MAX]; /* one for each row of the table of formats */
    const struct reader *current;       /* the one that has the line, or is releasing */
    struct dsc_place place;

    bool may_be_title; /* the line in hand */
    bool past_titles;
    size_t title_count;
    struct title titles[TITLE_LINES_MAX];
    int64_t titles_due_ms;
};

static void end_titles(struct intake *intake, bool refused)
{
    for (size_t i = 0; i < intake->title_count; i++) {
        struct title *title = &intake->titles[i];
        if (refused) {
            dsc_flush_records();
            dsc_refuse(title->place, "%s", dsc_buffer_text(&title->complaint));
        }
        dsc_buffer_free(&title->complaint);
    }
    intake->title_count = 0;
    intake->past_titles = true;
}

/* All but the current reader, so that calls keep their order when formats are mixed. */
static void release_others(struct intake *intake, enum release which)
{
    const struct reader *current = intake->current;
    for (size_t i = 0; formats[i]; i++) {
        struct reader *reader = &intake->readers[i];
        if (reader == current || !reader->state ||
            (which != RELEASE_AT_END && reader->deadline_ms == NO_DEADLINE))
            continue;
        reader->now_ms = dsc_monotonic_ms();
        intake->current = reader;
        formats[i]->release(reader, which);
        if (which == RELEASE_AT_END) {
            free(reader->state);
            reader->state = NULL;
            reader->line_goes_on = false;
        }
    }
    intake->current = current;
}

static void take_call(void *context, struct decoded_line *decoded, struct dsc_place place)
{
    struct intake *intake = context;
    end_titles(intake, true);
    release_others(intake, RELEASE_ALL);
    intake->take(intake->context, decoded, place);
}

static void complain(void *context, struct dsc_place place, enum severity severity,
                     const char *text)
{
    struct intake *intake = context;
    if (intake->may_be_title && !intake->past_titles && intake->title_count < TITLE_LINES_MAX) {
        struct title *title = &intake->titles[intake->title_count++];
        title->place = place;
        dsc_put(&title->complaint, text);
        intake->titles_due_ms = dsc_monotonic_ms() + TITLE_WAIT_MS;
        return;
    }
    end_titles(intake, true);
    dsc_flush_records();
    (severity == REFUSAL ? dsc_refuse : dsc_warn_at)(place, "%s", text);
}

static void end_file(struct intake *intake)
{
    end_titles(intake, true);
    release_others(intake, RELEASE_AT_END);
    intake->past_titles = false;
}

/* True when the next line belongs to this one. */
static bool take_record(struct intake *intake, const struct dsc_record *record)
{
    if (record->place.file != intake->place.file || record->place.line < intake->place.line)
        end_file(intake);
    intake->place = record->place;
    const int64_t now_ms = dsc_monotonic_ms();
    for (size_t i = 0; formats[i]; i++) {
        struct reader *reader = &intake->readers[i];
        if (!formats[i]->read || record->is_json != (formats[i] == &json_format))
            continue;
        reader->place = record->place;
        reader->now_ms = now_ms;
        reader->read_header = false;
        intake->current = reader;
        intake->may_be_title = formats[i] == &text_format && !strchr("0123456789?~", *record->text);
        const bool taken = formats[i]->read(reader, record->text);
        intake->current = NULL;
        intake->may_be_title = false;
        if (reader->read_header)
            end_titles(intake, false);
        if (taken)
            return reader->line_goes_on;
    }
    return false;
}

static int64_t next_deadline_ms(const struct intake *intake, int64_t deadline_ms)
{
    if (intake->title_count > 0 && intake->titles_due_ms < deadline_ms)
        deadline_ms = intake->titles_due_ms;
    for (size_t i = 0; formats[i]; i++)
        if (intake->readers[i].deadline_ms < deadline_ms)
            deadline_ms = intake->readers[i].deadline_ms;
    return deadline_ms;
}

struct dsc_abandoned intake_read(char *const *paths, size_t count, call_taker *take, waker *wake,
                                 void *context)
{
    struct intake intake = { .take = take, .context = context };
    for (size_t i = 0; i < FORMATS_MAX; i++)
        intake.readers[i] =
            (struct reader){ .sink = { take_call, complain, &intake }, .deadline_ms = NO_DEADLINE };

    struct dsc_records records = { .input = dsc_input_create(paths, count) };
    for (struct dsc_record record;;) {
        const int64_t wake_ms = wake ? wake(context, dsc_monotonic_ms()) : NO_DEADLINE;
        dsc_input_set_deadline(records.input, next_deadline_ms(&intake, wake_ms));
        if (dsc_next_record(&records, &record))
            records.lines_only = take_record(&intake, &record);
        else if (dsc_input_ended(records.input))
            break;
        else
            end_titles(&intake, true);
        release_others(&intake, RELEASE_OVERDUE);
    }
    end_file(&intake);

    for (size_t i = 0; i < FORMATS_MAX; i++)
        dsc_buffer_free(&intake.readers[i].problem);
    dsc_records_free(&records);
    const struct dsc_abandoned abandoned = dsc_input_abandoned(records.input);
    dsc_input_destroy(records.input);
    return abandoned;
}
