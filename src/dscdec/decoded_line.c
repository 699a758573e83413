#include "dscdec/decoded_line.h"

#include "call/fields.h"
#include "call/validate.h"

static void add_class_problems(struct dsc_parsed *parsed, enum dsc_class equipment)
{
    struct dsc_problems all;
    all.count = 0;
    dsc_validate(&parsed->call, equipment, &all);
    for (size_t i = 0; i < all.count; i++) {
        if (all.at[i].reason == DSC_REASON_CLASS && parsed->problems.count < DSC_PROBLEMS_MAX) {
            parsed->problems.at[parsed->problems.count++] = all.at[i];
            parsed->status = DSC_STATUS_IRREGULAR;
        }
    }
}

void report_parse(struct report *report, enum dsc_class equipment)
{
    if (report->line.alarm) {
        report->parsed = (struct dsc_parsed){ .status = DSC_STATUS_OK };
        return;
    }
    dsc_parse(&report->line.sequence, report->line.attributes.band, &report->parsed);
    if (equipment != DSC_CLASS_ANY && report->parsed.status != DSC_STATUS_DAMAGED)
        add_class_problems(&report->parsed, equipment);
}

void report_locate(struct report *report, const struct dsc_position *own)
{
    const struct dsc_position *theirs = &report->parsed.call.position;
    report->range_nm = report->bearing_deg = (struct dsc_measure){ 0 };
    if (own->known && theirs->known) {
        report->range_nm = dsc_known(dsc_range_nm(own, theirs));
        report->bearing_deg = dsc_known(dsc_bearing_deg(own, theirs));
    }
}

dsc_symbol report_category(const struct report *report)
{
    const struct dsc_call *call = &report->parsed.call;
    if (report->line.alarm || (!call->category && dsc_type_is_distress(call->type)))
        return DSC_CATEGORY_DISTRESS;
    return call->category;
}

struct dsc_identity report_identity(const struct report *report, enum dsc_field field)
{
    const struct dsc_call *call = &report->parsed.call;
    if (field == DSC_FIELD_FROM)
        return call->from;
    return field == DSC_FIELD_TO ? call->to : call->casualty;
}

const char *report_name(const struct report *report, enum dsc_field field)
{
    const struct dsc_identity identity = report_identity(report, field);
    return identity.known && report->names ? names_find(report->names, identity.mmsi) : NULL;
}

const char *report_source(const struct report *report)
{
    const char *source = report->line.attributes.source;
    const char *slash = source ? strrchr(source, '/') : NULL;
    return slash && strchr(slash, '.') ? slash + 1 : source;
}

void report_put_problems(struct dsc_buffer *out, const struct report *report)
{
    const struct dsc_parsed *parsed = &report->parsed;
    for (size_t i = 0; i < parsed->problems.count; i++)
        dsc_put_format(out, "%s%s", i > 0 ? "; " : "", parsed->problems.at[i].text);
    if (parsed->expansion_problem)
        dsc_put_format(out, "%sexpansion: %s", parsed->problems.count > 0 ? "; " : "",
                       parsed->expansion_problem);
}

/* False when the call has no such field. */
static bool find_span(const struct report *report, enum dsc_field field, struct dsc_span *span)
{
    const struct dsc_span *found = dsc_span_of(&report->parsed.spans, field);
    if (found) {
        *span = *found;
        return true;
    }
    found = dsc_span_of(&report->parsed.spans, DSC_FIELD_WORKING);
    if (field != DSC_FIELD_POSITION || !found || found->count < 2 ||
        report->line.sequence.call.at[found->start] != DSC_POSITION_MARK)
        return false;
    *span = *found;
    span->start++;
    span->count--;
    return true;
}

bool report_digits(const struct report *report, enum dsc_field field, char digits[FIELD_DIGITS + 1])
{
    struct dsc_span span;
    if (!find_span(report, field, &span))
        return false;
    if (span.count > FIELD_DIGITS / 2)
        span.count = FIELD_DIGITS / 2;
    dsc_span_digits(&report->line.sequence.call, &span, digits);
    const size_t received = 2 * (size_t)span.count;
    memset(digits + received, '?', FIELD_DIGITS - received);
    digits[FIELD_DIGITS] = '\0';
    return strspn(digits, "?") < FIELD_DIGITS;
}

bool report_position_remnant(const struct report *report, char digits[FIELD_DIGITS + 1])
{
    return report_lost(report, DSC_FIELD_POSITION) &&
           report_digits(report, DSC_FIELD_POSITION, digits) && strspn(digits, "9?") < FIELD_DIGITS;
}

bool report_lost(const struct report *report, enum dsc_field field)
{
    struct dsc_span span;
    if (report->parsed.status != DSC_STATUS_DAMAGED || !find_span(report, field, &span))
        return false;
    return span.count < dsc_field_width(field) ||
           dsc_ecc(report->line.sequence.call.at + span.start, span.count) == DSC_LOST;
}
