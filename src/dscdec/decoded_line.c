#include "dscdec/decoded_line.h"

#include "call/fields.h"
#include "call/validate.h"
#include "call/working.h"

void decoded_init(struct decoded_line *decoded)
{
    const size_t after_parsed = offsetof(struct decoded_line, parsed) + sizeof decoded->parsed;
    memset(decoded, 0, offsetof(struct decoded_line, parsed));
    memset((char *)decoded + after_parsed, 0, sizeof *decoded - after_parsed);
}

static void drop_spans(struct dsc_spans *spans, uint32_t fields)
{
    size_t kept = 0;
    for (size_t i = 0; i < spans->count; i++)
        if (!(fields >> spans->at[i].field & 1))
            spans->at[kept++] = spans->at[i];
    spans->count = kept;
}

/* Takes out of a parsed call all that came from stand-ins. */
static void forget_stand_ins(struct dsc_parsed *parsed, const struct omissions *omitted)
{
    struct dsc_problems *problems = &parsed->problems;
    size_t kept = 0;
    for (size_t i = 0; i < problems->count; i++)
        if (!(omitted->fields >> problems->at[i].field & 1))
            problems->at[kept++] = problems->at[i];
    problems->count = kept;
    if (omitted->check_failed && (parsed->status != DSC_STATUS_DAMAGED || kept == 0)) {
        problems->count = 0;
        dsc_problem_add(problems, DSC_REASON_ECC, DSC_FIELD_ECC,
                        "the log says that the error check failed (10.2)");
        parsed->status = DSC_STATUS_DAMAGED;
    }
    if (problems->count == 0)
        parsed->status = DSC_STATUS_OK;

    drop_spans(&parsed->spans, omitted->fields);
    drop_spans(&parsed->expansion_spans, omitted->fields);
    parsed->call.raw.fields &= ~omitted->fields;
    for (const struct dsc_column *column = dsc_columns; column < dsc_columns + DSC_COLUMN_COUNT;
         column++)
        if (omitted->fields >> column->field & 1)
            dsc_call_set_code(&parsed->call, column, 0);
    if (omitted->fields >> DSC_FIELD_POSITION & 1)
        parsed->call.position_refused = false;
}

/* The parser has held the call to what any equipment of either edition may send. */
static void hold_to_narrower_rules(struct decoded_line *decoded, enum dsc_edition edition,
                                   enum dsc_class equipment)
{
    struct dsc_parsed *parsed = &decoded->parsed;
    parsed->problems.count = 0;
    dsc_validate(&parsed->call, edition, equipment, &parsed->problems);
    dsc_validate_frequency(&parsed->call, decoded->line.attributes.freq_khz.value, edition,
                           equipment, &parsed->problems);
    parsed->status = parsed->problems.count > 0 ? DSC_STATUS_IRREGULAR : DSC_STATUS_OK;
}

static void mark_format_inferred(struct dsc_parsed *parsed, const struct dsc_inferred *inferred)
{
    const dsc_symbol format = parsed->call.format;
    const bool needs_twice = format == DSC_FORMAT_DISTRESS || format == DSC_FORMAT_ALL_SHIPS;
    const int missed = inferred->at[0] + inferred->at[1];
    if (parsed->status != DSC_STATUS_DAMAGED)
        parsed->problems.count = 0; /* the rules are not applied to a damaged call */
    parsed->status = DSC_STATUS_DAMAGED;
    dsc_problem_add(&parsed->problems, DSC_REASON_FORMAT_ONCE, DSC_FIELD_FORMAT,
                    "%s inferred, and this format specifier must be received %s (4.2)",
                    missed == 1 ? "a copy is" : "both copies are", needs_twice ? "twice" : "once");
}

void decoded_parse(struct decoded_line *decoded, enum dsc_edition edition, enum dsc_class equipment)
{
    if (decoded->line.alarm) {
        decoded->parsed = (struct dsc_parsed){ .status = DSC_STATUS_OK };
        return;
    }
    dsc_parse(&decoded->line.sequence, decoded->line.attributes.band, &decoded->parsed);
    if ((edition != DSC_EDITION_EITHER || equipment != DSC_CLASS_ANY) &&
        decoded->parsed.status != DSC_STATUS_DAMAGED)
        hold_to_narrower_rules(decoded, edition, equipment);
    if (decoded->omitted.fields != 0)
        forget_stand_ins(&decoded->parsed, &decoded->omitted);
    else if (dsc_inferred_of(&decoded->line.attributes, &decoded->line.sequence,
                             &decoded->inferred) &&
             dsc_format_is_inferred(&decoded->line.attributes, &decoded->line.sequence))
        mark_format_inferred(&decoded->parsed, &decoded->inferred);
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

bool decoded_has_symbols(const struct decoded_line *decoded)
{
    return !decoded->line.alarm && decoded->omitted.fields == 0;
}

dsc_symbol decoded_category(const struct decoded_line *decoded)
{
    const struct dsc_call *call = &decoded->parsed.call;
    if (decoded->line.alarm || (!call->category && dsc_type_is_distress(call->type)))
        return DSC_CATEGORY_DISTRESS;
    return call->category;
}

dsc_symbol decoded_second_code(const struct decoded_line *decoded)
{
    const struct dsc_call *call = &decoded->parsed.call;
    const bool distress = dsc_type_is_distress(call->type);
    if (!decoded_carries(decoded, distress ? DSC_FIELD_COMM : DSC_FIELD_TC2))
        return DSC_NO_INFORMATION;
    return (dsc_symbol)(distress ? call->comm : call->tc2);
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
    if (!identity.known)
        return NULL;
    const char *listed = decoded->names ? names_find(decoded->names, identity.mmsi) : NULL;
    const char *logged = decoded->logged_name[field];
    return listed || !logged || *logged == '\0' ? listed : logged;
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

bool decoded_inferred(const struct decoded_line *decoded, const struct dsc_span *span,
                      bool of_expansion)
{
    const size_t start = span->start + (of_expansion ? decoded->line.sequence.call.count : 0);
    return memchr(decoded->inferred.at + start, true, span->count) != NULL;
}

bool decoded_lost(const struct decoded_line *decoded, enum dsc_field field)
{
    struct dsc_span span;
    if (decoded->parsed.status != DSC_STATUS_DAMAGED || !find_span(decoded, field, &span))
        return false;
    return span.count < dsc_field_width(field) ||
           dsc_ecc(decoded->line.sequence.call.at + span.start, span.count) == DSC_LOST;
}
