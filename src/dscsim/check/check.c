#include "dscsim/check/check.h"

#include "call/parse.h"
#include "call/validate.h"
#include "dscsim/check/breach.h"
#include "dscsim/check/rules.h"
#include "host/input.h"
#include "host/output.h"
#include "host/sorter.h"
#include "text/inferred.h"

#include <math.h>
#include <stdlib.h>

struct check {
    const struct check_options *options;
    struct dsc_sorter *entries, *reports;
    const char **files; /* those that have given a line */
    size_t file_count;
    unsigned long long calls, damaged, breaches;
};

static uint32_t source_of(const struct dsc_attributes *attributes)
{
    const char *name = attributes->source;
    return name ? entry_hash(name, strlen(name)) | SOURCE_CLOCKS : 0;
}

/* As --symbols marks them. */
static bool is_marked_lost(const struct dsc_attributes *attributes)
{
    const char *lost = dsc_extra_attribute(attributes, "lost");
    return lost && strcmp(lost, "1") == 0;
}

/* An offset counts from the start of one recording of one receiver. */
static uint32_t clock_of_offset(const struct dsc_attributes *attributes, uint32_t source)
{
    const char *recording = dsc_extra_attribute(attributes, DSC_RECORDING_KEY);
    if (!recording)
        return source ? source : UNNAMED_CLOCK;
    const uint32_t parts[] = { source, entry_hash(recording, strlen(recording)) };
    return entry_hash(parts, sizeof parts) | SOURCE_CLOCKS;
}

/* False for a line with no time. */
static bool place_in_time(const struct dsc_attributes *attributes, struct entry *entry)
{
    if (attributes->has_time) {
        entry->conversation.clock = UTC_CLOCK;
        entry->start_ms = attributes->time_ms;
        return true;
    }
    entry->conversation.clock = clock_of_offset(attributes, entry->source);
    entry->start_ms = llround(attributes->at_s.value * SECOND_MS);
    return attributes->at_s.known;
}

static void take_line(struct check *check, const struct dsc_symbol_line *line,
                      struct dsc_place place)
{
    const struct dsc_attributes *attributes = &line->attributes;
    if (check->file_count == 0 || check->files[check->file_count - 1] != place.file)
        check->files[check->file_count++] = place.file;
    struct entry heard = { .line = place.line,
                           .file = (uint32_t)check->file_count - 1,
                           .source = source_of(attributes),
                           .is_lost = is_marked_lost(attributes),
                           .hz = frequency_heard(attributes->freq_khz.value) };
    if (!place_in_time(attributes, &heard)) {
        dsc_refuse(place, "the call has no time: it needs time= or at=");
        return;
    }

    struct dsc_parsed parsed;
    dsc_parse(&line->sequence, attributes->band ? attributes->band : check->options->band, &parsed);
    check->calls++;
    if (parsed.status == DSC_STATUS_DAMAGED ||
        dsc_format_is_inferred(attributes, &line->sequence)) {
        check->damaged++;
        return;
    }
    struct dsc_problems problems = { 0 };
    enum dsc_edition edition = check->options->edition;
    heard.is_off_edition = edition != DSC_EDITION_EITHER &&
                           !dsc_validate(&parsed.call, edition, DSC_CLASS_ANY, &problems);
    struct entry entries[ENTRIES_A_CALL];
    size_t count = entries_of_call(&line->sequence, &parsed.call, heard, entries);
    for (size_t i = 0; i < count; i++)
        dsc_sorter_add(check->entries, &entries[i]);
}

static void keep_finding(void *context, const struct entry *entry, const struct entry *earlier,
                         const struct finding *finding)
{
    struct check *check = context;
    struct report report = { .entry = *entry, .finding = *finding };
    if (earlier) {
        report.earlier_line = earlier->line;
        report.earlier_file = earlier->file;
        report.earlier_type = earlier->type;
    }
    dsc_sorter_add(check->reports, &report);
    check->breaches++;
}

static void print_reports(const struct check *check)
{
    struct dsc_buffer out = { 0 };
    struct dsc_buffer scratch = { 0 };
    for (const struct report *report; (report = dsc_sorter_next(check->reports));) {
        report_put(&out, &scratch, report, check->files, check->options->json);
        dsc_queue_record(&out);
        dsc_raise_exit_status(DSC_EXIT_REFUSED);
    }
    dsc_flush_records();
    dsc_buffer_free(&out);
    dsc_buffer_free(&scratch);
}

void check_logs(char *const *paths, size_t count, const struct check_options *options)
{
    struct check check = {
        .options = options,
        .entries = dsc_sorter_create(sizeof(struct entry), entry_order, DSC_SORTER_MEMORY_BYTES),
        .reports = dsc_sorter_create(sizeof(struct report), report_order, DSC_SORTER_MEMORY_BYTES),
        .files = dsc_need_memory(calloc(count + 1, sizeof *check.files)),
    };
    struct dsc_input *input = dsc_input_create(paths, count);
    for (struct dsc_symbol_line line; dsc_input_symbol_line(input, &line);)
        if (!line.alarm)
            take_line(&check, &line, dsc_input_place(input));

    struct rules rules = {
        .findings = { .take = keep_finding, .context = &check, .skew_ms = options->skew_ms }
    };
    for (const struct entry *entry; (entry = dsc_sorter_next(check.entries));)
        rules_take(&rules, entry);
    rules_finish(&rules);
    dsc_sorter_destroy(check.entries);

    print_reports(&check);
    if (options->verbose)
        dsc_warn("calls: %llu, damaged: %llu, requests answered: %llu, breaches: %llu", check.calls,
                 check.damaged, rules.findings.answered, check.breaches);
    dsc_sorter_destroy(check.reports);
    dsc_input_destroy(input);
    free(check.files);
}
