#include "dscdec/decoded_line.h"

#include "call/fields.h"
#include "call/validate.h"
#include "call/working.h"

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

void decoded_parse(struct decoded_line *decoded, enum dsc_class equipment)
{
    if (decoded->line.alarm) {
        decoded->parsed = (struct dsc_parsed){ .status = DSC_STATUS_OK };
        return;
    }
    dsc_parse(&decoded->line.sequence, decoded->line.attributes.band, &decoded->parsed);
    if (equipment != DSC_CLASS_ANY && decoded->parsed.status != DSC_STATUS_DAMAGED)
        add_class_problems(&decoded->parsed, equipment);
}

void decoded_locate(struct decoded_line *decoded, const struct dsc_position *own)
{
    const struct dsc_position *theirs = &decoded->parsed.call.position;
    decoded->range_nm = decoded->bearing_deg = (struct dsc_measure){ 0 };
    if (own->known && theirs->known) {
        decoded->range_nm = dsc_known(dsc_range_nm(own, theirs));
        decoded->bearing_deg = dsc_known(dsc_bearing_deg(own, theirs));
    }
}

bool decoded_carries(const struct decoded_line *decoded, enum dsc_field field)
{
    return !(decoded->omitted.fields >> field & 1);
}

dsc_symbol decoded_category(const struct decoded_line *decoded)
{
    const struct dsc_call *call = &decoded->parsed.call;
    if (decoded->line.alarm || (!call->category && dsc_type_is_distress(call->type)))
        return DSC_CATEGORY_DISTRESS;
    return call->category;
}

struct dsc_identity decoded_identity(const struct decoded_line *decoded, enum dsc_field field)
{
    const struct dsc_call *call = &decoded->parsed.call;
    if (field == DSC_FIELD_FROM)
        return call->from;
    return field == DSC_FIELD_TO ? call->to : call->casualty;
}

const char *decoded_name(const struct decoded_line *decoded, enum dsc_field field)
{
    const struct dsc_identity identity = decoded_identity(decoded, field);
    return identity.known && decoded->names ? names_find(decoded->names, identity.mmsi) : NULL;
}

const char *decoded_source(const struct decoded_line *decoded)
{
    const char *source = decoded->line.attributes.source;
    const char *slash = source ? strrchr(source, '/') : NULL;
    return slash && strchr(slash, '.') ? slash + 1 : source;
}

void decoded_put_problems(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const struct dsc_parsed *parsed = &decoded->parsed;
    for (size_t i = 0; i < parsed->problems.count; i++)
        dsc_put_format(out, "%s%s", i > 0 ? "; " : "", parsed->problems.at[i].text);
    if (parsed->expansion_problem)
        dsc_put_format(out, "%sexpansion: %s", parsed->problems.count > 0 ? "; " : "",
                       parsed->expansion_problem);
}

/* False when the call has no such field. */
static bool find_span(const struct decoded_line *decoded, enum dsc_field field,
                      struct dsc_span *span)
{
    const struct dsc_span *found = dsc_span_of(&decoded->parsed.spans, field);
    if (found) {
        *span = *found;
        return true;
    }
    found = dsc_span_of(&decoded->parsed.spans, DSC_FIELD_WORKING);
    if (field != DSC_FIELD_POSITION || !found || found->count < 2 ||
        decoded->line.sequence.call.at[found->start] != DSC_POSITION_MARK)
        return false;
    *span = *found;
    span->start++;
    span->count--;
    return true;
}

bool decoded_digits(const struct decoded_line *decoded, enum dsc_field field,
                    char digits[FIELD_DIGITS + 1])
{
    struct dsc_span span;
    if (!find_span(decoded, field, &span))
        return false;
    if (span.count > FIELD_DIGITS / 2)
        span.count = FIELD_DIGITS / 2;
    dsc_span_digits(&decoded->line.sequence.call, &span, digits);
    const size_t received = 2 * (size_t)span.count;
    memset(digits + received, '?', FIELD_DIGITS - received);
    digits[FIELD_DIGITS] = '\0';
    return strspn(digits, "?") < FIELD_DIGITS;
}

bool decoded_position_remnant(const struct decoded_line *decoded, char digits[FIELD_DIGITS + 1])
{
    return decoded_lost(decoded, DSC_FIELD_POSITION) &&
           decoded_digits(decoded, DSC_FIELD_POSITION, digits) &&
           strspn(digits, "9?") < FIELD_DIGITS;
}

bool decoded_lost(const struct decoded_line *decoded, enum dsc_field field)
{
    struct dsc_span span;
    if (decoded->parsed.status != DSC_STATUS_DAMAGED || !find_span(decoded, field, &span))
        return false;
    return span.count < dsc_field_width(field) ||
           dsc_ecc(decoded->line.sequence.call.at + span.start, span.count) == DSC_LOST;
}
