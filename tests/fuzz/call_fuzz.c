/* Any symbols, as a call: parsed, printed in every format, and encoded again from the JSON.
 *
 * The first byte holds the flags below. Each of the others is a symbol, EXPANSION_FOLLOWS, or else
 * a lost symbol. */
#include "call/complete.h"
#include "fuzz.h"

#include "base/utf8.h"
#include "call/encode.h"
#include "call/reply.h"
#include "dscdec/formats/formats.h"
#include "text/description.h"

enum {
    BAND_BITS = 3,
    MEND_CALL = 4, /* few inputs would pass the error check by chance */
    MEND_EXPANSION = 8,
    CLASS_SHIFT = 4,
    EXPANSION_FOLLOWS = 128,
};

static void mend(struct dsc_symbols *symbols, size_t first_checked)
{
    if (symbols->count < first_checked + 2)
        return;
    symbols->at[0] = symbols->at[first_checked];
    symbols->at[symbols->count - 1] =
        dsc_ecc(symbols->at + first_checked, symbols->count - first_checked - 1);
}

static struct dsc_sequence take_sequence(struct supply *supply, unsigned flags)
{
    struct dsc_sequence sequence = { 0 };
    struct dsc_symbols *part = &sequence.call;
    while (supply->left > 0) {
        const uint8_t byte = take_byte(supply);
        if (byte == EXPANSION_FOLLOWS)
            part = &sequence.expansion;
        else
            dsc_symbols_append(part, (dsc_symbol)(byte < DSC_SYMBOL_COUNT ? byte : DSC_LOST));
    }
    if (flags & MEND_CALL)
        mend(&sequence.call, 1);
    if (flags & MEND_EXPANSION)
        mend(&sequence.expansion, 0);
    return sequence;
}

/* For most formats one copy of the specifier is enough (M.493 4.2). */
static bool is_whole(const struct dsc_symbols *call)
{
    return dsc_call_intact(call) || dsc_ecc(call->at, call->count) == 0;
}

static void check_spans(const struct dsc_spans *spans, size_t symbol_count)
{
    size_t covered = 0;
    for (size_t i = 0; i < spans->count; i++) {
        REQUIRE(spans->at[i].start == covered);
        covered += spans->at[i].count;
    }
    REQUIRE(covered == symbol_count);
}

static void check_formats(const struct report *report)
{
    struct dsc_buffer out = { 0 };
    report_as_nmea(&out, report);
    REQUIRE(report->parsed.status != DSC_STATUS_DAMAGED || out.length == 0);
    report_as_text(&out, report, true);
    report_as_explanation(&out, report);
    report_as_csv(&out, report);
    REQUIRE(dsc_is_utf8(dsc_buffer_text(&out)) && strlen(out.data) == out.length);
    report_as_yadd(&out, report);
    dsc_buffer_free(&out);
}

/* dscdec --json | dscenc --force gives an intact call back, however irregular. */
static void check_round_trip(const struct report *report)
{
    const struct dsc_sequence *heard = &report->line.sequence;
    struct dsc_buffer json = { 0 };
    struct dsc_buffer problem = { 0 };
    struct dsc_pairs pairs;
    report_as_json(&json, report);
    char *text = exact_copy(dsc_buffer_text(&json));
    REQUIRE(dsc_pairs_from_json(text, &pairs, &problem));

    if (report->parsed.status != DSC_STATUS_DAMAGED) {
        struct dsc_description description;
        struct dsc_sequence again;
        REQUIRE(dsc_parse_description(&pairs, &description, &problem));
        dsc_call_complete(&description.call);
        REQUIRE(dsc_encode(&description.call, &again));
        REQUIRE(dsc_symbols_equal(&heard->call, &again.call));
        REQUIRE(report->parsed.expansion_status == DSC_STATUS_DAMAGED ||
                dsc_symbols_equal(&heard->expansion, &again.expansion));
    }
    free(text);
    dsc_buffer_free(&json);
    dsc_buffer_free(&problem);
}

static void check_reply(const struct dsc_call *request)
{
    struct dsc_call reply;
    struct dsc_sequence sequence;
    if (dsc_reply(request, &reply) && dsc_encode(&reply, &sequence))
        REQUIRE(dsc_call_intact(&sequence.call));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct supply supply = { data, size };
    const unsigned flags = take_byte(&supply);
    struct report report = { .line.sequence = take_sequence(&supply, flags) };
    const struct dsc_symbols *call = &report.line.sequence.call;
    if (call->count == 0)
        return 0;

    struct names *names = names_new();
    const struct dsc_position own = dsc_position_at(50, -1);
    report.names = names;
    report.line.attributes.band = (enum dsc_band)((flags & BAND_BITS) % (DSC_BAND_VHF + 1));
    report_parse(&report, (enum dsc_class)((flags >> CLASS_SHIFT) % DSC_CLASS_COUNT));
    report_locate(&report, &own);

    const struct dsc_parsed *parsed = &report.parsed;
    REQUIRE((parsed->status == DSC_STATUS_OK) == (parsed->problems.count == 0));
    REQUIRE(parsed->status != DSC_STATUS_OK || is_whole(call));
    check_spans(&parsed->spans, call->count);
    check_formats(&report);
    check_round_trip(&report);
    if (parsed->status == DSC_STATUS_OK)
        check_reply(&parsed->call);
    names_free(names);
    return 0;
}
