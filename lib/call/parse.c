#include "call/parse.h"

#include "call/classify.h"
#include "call/expansion.h"
#include "call/fields.h"
#include "call/validate.h"
#include "call/working.h"

const char *dsc_status_name(enum dsc_status status)
{
    static const char *const names[] = { "ok", "irregular", "damaged" };
    return names[status];
}

const struct dsc_span *dsc_span_of(const struct dsc_spans *spans, enum dsc_field field)
{
    for (size_t i = 0; i < spans->count; i++)
        if (spans->at[i].field == field)
            return &spans->at[i];
    return NULL;
}

void dsc_span_digits(const struct dsc_symbols *symbols, const struct dsc_span *span, char *digits)
{
    for (size_t i = 0; i < span->count; i++) {
        int64_t pair = dsc_digits_read(&symbols->at[span->start + i], 1);
        *digits++ = (char)(pair < 0 ? '?' : '0' + pair / 10);
        *digits++ = (char)(pair < 0 ? '?' : '0' + pair % 10);
    }
    *digits = '\0';
}

static size_t spans_end(const struct dsc_spans *spans)
{
    const struct dsc_span *last = spans->count ? &spans->at[spans->count - 1] : NULL;
    return last ? (size_t)last->start + last->count : 0;
}

static void add_span(struct dsc_spans *spans, enum dsc_field field, size_t count)
{
    struct dsc_span span = { field, 0, (uint8_t)spans_end(spans), (uint8_t)count };
    if (count > 0)
        spans->at[spans->count++] = span;
}

/* Whatever follows the last field: any extra symbols, the EOS and the ECC. */
static void add_closing_spans(struct dsc_spans *spans, size_t total)
{
    size_t left = total - spans_end(spans);
    add_span(spans, DSC_FIELD_EXTRA, left > 2 ? left - 2 : 0);
    add_span(spans, DSC_FIELD_EOS, left > 0);
    add_span(spans, DSC_FIELD_ECC, left > 1);
}

/* Empty for a field that the call ended before. */
static struct dsc_slice slice_of(const struct dsc_symbols *symbols, const struct dsc_span *span)
{
    return (struct dsc_slice){ symbols->at + (span ? span->start : 0), span ? span->count : 0 };
}

static size_t lost_in(struct dsc_slice symbols)
{
    size_t lost = 0;
    for (size_t i = 0; i < symbols.count; i++)
        lost += symbols.at[i] == DSC_LOST;
    return lost;
}

/* Where there is no EOS to stop at, a field of varying length leaves room for a lost one
 * and the ECC. */
static size_t room_in(struct dsc_slice rest, bool closed)
{
    if (closed || rest.count == 0)
        return rest.count;
    if (rest.count >= 2 && rest.at[rest.count - 2] == DSC_LOST)
        return rest.count - 2;
    return rest.count - dsc_is_eos(rest.at[rest.count - 1]);
}

/* A decoder that misses the EOS logs on: the ECC, the two closing copies of the EOS, and then only
 * lost symbols. The EOS is where the layout ends, not where the line does. */
static bool runs_past_its_end(const struct dsc_symbols *symbols, size_t eos)
{
    const size_t padding = eos + 4;
    if (symbols->count <= eos + 2 || symbols->at[eos] != DSC_LOST)
        return false;
    for (size_t i = padding; i < symbols->count; i++)
        if (symbols->at[i] != DSC_LOST)
            return false;
    return true;
}

static void read_fields(const struct dsc_symbols *symbols, const struct dsc_outline *outline,
                        struct dsc_parsed *parsed)
{
    struct dsc_call *call = &parsed->call;
    enum dsc_field fields[DSC_LAYOUT_MAX];
    size_t count = dsc_layout(call, fields);

    add_span(&parsed->spans, DSC_FIELD_FORMAT, outline->body);
    for (size_t i = 0; i < count; i++) {
        size_t start = spans_end(&parsed->spans);
        struct dsc_slice rest = { symbols->at + start, outline->end - start };
        size_t width = dsc_field_width(fields[i]);
        if (width == 0) {
            rest.count = room_in(rest, outline->closed);
            width = fields[i] == DSC_FIELD_NUMBER ? rest.count : dsc_working_width(call, rest);
        }
        if (width < rest.count)
            rest.count = width;
        add_span(&parsed->spans, fields[i], rest.count);
        dsc_field_read(call, fields[i], rest);
    }
    const size_t end = spans_end(&parsed->spans);
    const bool overruns = count > 0 && !outline->closed && runs_past_its_end(symbols, end);
    add_closing_spans(&parsed->spans, overruns ? end + 2 : symbols->count);
    add_span(&parsed->spans, DSC_FIELD_EXTRA, symbols->count - spans_end(&parsed->spans));

    const struct dsc_span *eos = dsc_span_of(&parsed->spans, DSC_FIELD_EOS);
    if (eos && dsc_is_eos(symbols->at[eos->start]))
        call->eos = symbols->at[eos->start];
    if (call->type == DSC_TYPE_DISTRESS)
        call->category = DSC_CATEGORY_DISTRESS;
    if (call->type == DSC_TYPE_DISTRESS_ACK && dsc_same_station(call->from, call->casualty))
        call->type = DSC_TYPE_DISTRESS_CANCEL;
}

/* Keeps the symbols of a field when its members alone would not give them back. */
static void keep_if_odd(struct dsc_call *call, enum dsc_field field, struct dsc_slice received)
{
    struct dsc_symbols standard;
    standard.count = 0;
    dsc_field_write(call, field, &standard);
    bool same = standard.count == received.count;
    for (size_t i = 0; same && i < received.count; i++)
        same = standard.at[i] == received.at[i];
    /* A code of zero would pass for an absent one. */
    if (!same || (dsc_column_of(field) && !dsc_call_holds(call, field)))
        dsc_raw_put(&call->raw, field, received.at, received.count);
}

static void keep_odd_fields(const struct dsc_symbols *symbols, struct dsc_parsed *parsed)
{
    enum dsc_field fields[DSC_LAYOUT_MAX + 2];
    size_t count = dsc_layout(&parsed->call, fields);
    fields[count++] = DSC_FIELD_FORMAT;
    fields[count++] = DSC_FIELD_EXTRA;
    for (size_t i = 0; i < count; i++)
        keep_if_odd(&parsed->call, fields[i],
                    slice_of(symbols, dsc_span_of(&parsed->spans, fields[i])));
}

static void report_damage(const struct dsc_symbols *symbols, const struct dsc_outline *outline,
                          struct dsc_parsed *parsed)
{
    struct dsc_problems *problems = &parsed->problems;
    bool needs_twice =
        outline->format == DSC_FORMAT_DISTRESS || outline->format == DSC_FORMAT_ALL_SHIPS;
    for (size_t i = 0; i < parsed->spans.count; i++) {
        const struct dsc_span *span = &parsed->spans.at[i];
        size_t lost = lost_in(slice_of(symbols, span));
        if (i > 0 && span[-1].field == DSC_FIELD_ECC)
            break; /* what was logged after the call */
        if (lost && span->field == DSC_FIELD_FORMAT && needs_twice)
            dsc_problem_add(problems, DSC_REASON_FORMAT_ONCE, span->field,
                            "%s lost, and this format specifier must be received twice (4.2)",
                            lost == 1 ? "a copy is" : "both copies are");
        else if (lost)
            dsc_problem_add(problems, DSC_REASON_LOST, span->field, "%zu symbol%s lost", lost,
                            lost == 1 ? "" : "s");
    }
    if (problems->count > 0)
        return;
    if (!outline->closed) {
        dsc_problem_add(problems, DSC_REASON_LOST, DSC_FIELD_EOS,
                        "the call does not end in an EOS and an ECC (9)");
        return;
    }
    int sent = symbols->at[outline->end + 1];
    int computed =
        outline->format ^ dsc_ecc(symbols->at + outline->body, outline->end + 1 - outline->body);
    if (sent != computed)
        dsc_problem_add(problems, DSC_REASON_ECC, DSC_FIELD_ECC,
                        "received %d, but the symbols give %d (10.2)", sent, computed);
}

static void split_expansion(const struct dsc_symbols *symbols, struct dsc_spans *spans)
{
    size_t count = symbols->count;
    bool closed =
        count >= 2 && (dsc_is_eos(symbols->at[count - 2]) || symbols->at[count - 2] == DSC_LOST);
    size_t end = closed ? count - 2 : count;
    size_t start = 0;
    while (start < end && spans->count < DSC_SPANS_MAX - 3) {
        size_t width =
            dsc_expansion_item_width((struct dsc_slice){ symbols->at + start, end - start });
        add_span(spans, DSC_FIELD_EXPANSION, width);
        if (dsc_code(DSC_SPECIFIERS, symbols->at[start]))
            spans->at[spans->count - 1].specifier = symbols->at[start];
        start += width;
    }
    add_closing_spans(spans, count);
}

/* Its EOS counts as part of it only when that is not the call's own, or could be mistaken. */
static struct dsc_slice expansion_data(const struct dsc_symbols *expansion, dsc_symbol call_eos)
{
    size_t eos = expansion->count - 2;
    bool plain =
        (!call_eos || expansion->at[eos] == call_eos) && !dsc_is_eos(expansion->at[eos - 1]);
    return (struct dsc_slice){ expansion->at, plain ? eos : eos + 1 };
}

static void read_expansion(const struct dsc_symbols *expansion, struct dsc_parsed *parsed)
{
    struct dsc_call *call = &parsed->call;
    split_expansion(expansion, &parsed->expansion_spans);
    if (!dsc_expansion_intact(expansion)) {
        parsed->expansion_status = DSC_STATUS_DAMAGED;
        parsed->expansion_problem = lost_in((struct dsc_slice){ expansion->at, expansion->count })
                                        ? "a symbol is lost"
                                        : "it does not end in an EOS and a matching ECC";
        return;
    }
    struct dsc_slice data = expansion_data(expansion, call->eos);
    parsed->expansion_problem = dsc_expansion_read(call, data);
    if (parsed->expansion_problem)
        parsed->expansion_status = DSC_STATUS_IRREGULAR;
    /* The tables give every alert its expansion, even with no position for it to refine. */
    if (!call->position.known)
        call->position = (struct dsc_position){ 0 };
    keep_if_odd(call, DSC_FIELD_EXPANSION, data);
}

void dsc_parse(const struct dsc_sequence *sequence, enum dsc_band band, struct dsc_parsed *parsed)
{
    struct dsc_outline outline = dsc_classify(&sequence->call);
    struct dsc_call *call = &parsed->call;
    *call = (struct dsc_call){ .type = outline.type, .band = band, .format = outline.format };
    parsed->problems.count = parsed->spans.count = parsed->expansion_spans.count = 0;
    parsed->expansion_status = DSC_STATUS_OK;
    parsed->expansion_problem = NULL;

    /* Only its fractions of a minute tell a true 00°00'N 000°00'W from a radio with no fix. */
    if (dsc_expansion_intact(&sequence->expansion))
        dsc_expansion_read(call, expansion_data(&sequence->expansion, 0));
    read_fields(&sequence->call, &outline, parsed);
    if (sequence->expansion.count > 0)
        read_expansion(&sequence->expansion, parsed);

    /* The rules are not applied to symbols that may never have been sent. */
    report_damage(&sequence->call, &outline, parsed);
    if (parsed->problems.count > 0) {
        parsed->status = DSC_STATUS_DAMAGED;
        return;
    }
    keep_odd_fields(&sequence->call, parsed);
    bool valid = dsc_validate(call, DSC_EDITION_EITHER, DSC_CLASS_ANY, &parsed->problems);
    parsed->status = valid ? DSC_STATUS_OK : DSC_STATUS_IRREGULAR;
}
