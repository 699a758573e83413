#include "dscsim/check/breach.h"

#include "base/json_writer.h"
#include "base/timestamp.h"
#include "call/tables.h"
#include "dscsim/views/event_text.h"

static const char *const BREACH_NAMES[] = {
    [BREACH_NOT_HEARD] = "not-heard", [BREACH_EARLY] = "too-early", [BREACH_LATE] = "too-late",
    [BREACH_MISMATCH] = "mismatch",   [BREACH_REPEAT] = "too-soon", [BREACH_MISUSE] = "not-allowed",
};

/* The clocks of different sources cannot be compared, so their breaches keep the order of the log.
 */
static int64_t timeline_of(const struct entry *entry)
{
    return entry->conversation.clock < SOURCE_CLOCKS ? entry->conversation.clock : SOURCE_CLOCKS;
}

static int64_t moment_of(const struct entry *entry)
{
    return timeline_of(entry) == SOURCE_CLOCKS ? 0 : entry->start_ms;
}

int report_order(const void *a, const void *b)
{
    const struct report *first = a;
    const struct report *second = b;
    const int64_t keys[][2] = {
        { timeline_of(&first->entry), timeline_of(&second->entry) },
        { moment_of(&first->entry), moment_of(&second->entry) },
        { first->entry.file, second->entry.file },
        { (int64_t)first->entry.line, (int64_t)second->entry.line },
        { first->finding.breach, second->finding.breach },
        { first->finding.hz, second->finding.hz },
    };
    for (size_t i = 0; i < DSC_COUNT(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return strcmp(first->finding.clause, second->finding.clause);
}

static void put_seconds(struct dsc_buffer *out, int64_t ms, int decimals)
{
    dsc_put_decimal(out, (double)ms / SECOND_MS, decimals);
}

static void put_earlier(struct dsc_buffer *out, const struct report *report,
                        const char *const *files)
{
    dsc_put_format(out, "the %s heard ", dsc_type_info(report->earlier_type)->words);
    if (report->earlier_file == report->entry.file)
        dsc_put(out, "on line ");
    else
        dsc_put_format(out, "at %s:", files[report->earlier_file]);
    dsc_put_integer(out, (int64_t)report->earlier_line, 1);
}

static void put_timing(struct dsc_buffer *out, const struct report *report,
                       const char *const *files)
{
    const struct finding *finding = &report->finding;
    dsc_put(out, finding->breach == BREACH_REPEAT  ? "repeated too soon, "
                 : finding->breach == BREACH_EARLY ? "too early, "
                                                   : "too late, ");
    put_seconds(out, finding->gap_ms < 0 ? -finding->gap_ms : finding->gap_ms, 1);
    dsc_put(out, finding->gap_ms < 0 ? " s before the end of " : " s after ");
    put_earlier(out, report, files);
    dsc_put(out, finding->breach == BREACH_LATE ? "; the most is " : "; the least is ");
    put_seconds(out, finding->limit_ms, 1);
    dsc_put(out, " s");
    if (finding->doubtful)
        dsc_put(out, ", unless it follows a call that was not heard");
}

static void put_misuse(struct dsc_buffer *out, const struct report *report,
                       const char *const *files)
{
    dsc_put(out, report->finding.detail);
    wording_put_frequency(out, report->finding.hz);
    if (!report->earlier_line)
        return;
    dsc_put(out, ", after ");
    put_earlier(out, report, files);
    if (report->finding.doubtful)
        dsc_put(out, ", unless that did not reach the sender");
}

static void put_sentence(struct dsc_buffer *out, const struct report *report,
                         const char *const *files)
{
    const struct entry *entry = &report->entry;
    dsc_put_format(out, "%s from %09lu", dsc_type_info(entry->type)->words,
                   (unsigned long)entry->from);
    if (entry->to)
        dsc_put_format(out, " to %09lu", (unsigned long)entry->to);
    dsc_put(out, " at ");
    if (entry->conversation.clock == UTC_CLOCK) {
        dsc_put_timestamp_seconds(out, entry->start_ms);
    } else {
        put_seconds(out, entry->start_ms, 1);
        dsc_put(out, " s");
    }
    dsc_put(out, ": ");
    switch (report->finding.breach) {
    case BREACH_NOT_HEARD:
        dsc_put(out, "acknowledgement not heard");
        break;
    case BREACH_MISMATCH:
        dsc_put(out, "does not match ");
        put_earlier(out, report, files);
        dsc_put_format(out, ": %s", report->finding.detail);
        break;
    case BREACH_MISUSE:
        put_misuse(out, report, files);
        break;
    default:
        put_timing(out, report, files);
    }
}

static void put_json_seconds(struct dsc_buffer *out, const char *key, int64_t ms)
{
    dsc_json_decimal(out, key, (double)ms / SECOND_MS, 3);
}

static void put_json_mmsi(struct dsc_buffer *out, const char *key, uint32_t mmsi)
{
    dsc_json_key(out, key);
    dsc_put_format(out, "\"%09lu\"", (unsigned long)mmsi);
}

static void put_json(struct dsc_buffer *out, const struct report *report, const char *const *files,
                     const char *sentence)
{
    const struct entry *entry = &report->entry;
    const struct finding *finding = &report->finding;
    dsc_json_begin_object(out, NULL);
    dsc_json_string(out, "file", files[entry->file]);
    dsc_json_integer(out, "line", (int64_t)entry->line);
    if (entry->conversation.clock == UTC_CLOCK)
        dsc_json_time(out, "time", entry->start_ms);
    else
        put_json_seconds(out, "at", entry->start_ms);
    dsc_json_string(out, "breach", BREACH_NAMES[finding->breach]);
    dsc_json_string(out, "clause", finding->clause);
    dsc_json_string(out, "type", dsc_type_info(entry->type)->name);
    put_json_mmsi(out, "from", entry->from);
    if (entry->to)
        put_json_mmsi(out, "to", entry->to);
    if (finding->hz)
        dsc_json_decimal(out, "freq_khz", finding->hz / 1000.0, 2);
    if (finding->limit_ms) {
        put_json_seconds(out, "gap_s", finding->gap_ms);
        put_json_seconds(out, "limit_s", finding->limit_ms);
    }
    if (finding->limit_ms || finding->doubtful)
        dsc_json_boolean(out, "doubtful", finding->doubtful);
    dsc_json_string(out, "text", sentence);
    dsc_json_end_line(out);
}

void report_put(struct dsc_buffer *out, struct dsc_buffer *scratch, const struct report *report,
                const char *const *files, bool json)
{
    put_sentence(scratch, report, files);
    if (json) {
        put_json(out, report, files, dsc_buffer_text(scratch));
    } else {
        dsc_put_printable(out, files[report->entry.file]);
        dsc_put_format(out, ":%llu: ", (unsigned long long)report->entry.line);
        dsc_put_printable(out, dsc_buffer_text(scratch));
        dsc_put_format(out, " (%s)\n", report->finding.clause);
    }
    dsc_buffer_clear(scratch);
}
