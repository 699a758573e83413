/* Any symbols, as a call: parsed, printed in every format, and encoded again from the JSON.
 *
 * The first byte holds the flags below. Each of the others is a symbol, EXPANSION_FOLLOWS, or else
 * a lost symbol. */
#include "fuzz.h"

#include "base/utf8.h"
#include "call/complete.h"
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

static void check_formats(const struct decoded_line *decoded)
{
    struct output output = { .colour = true };
    struct dsc_buffer *out = &output.text;
    nmea_format.write(&output, decoded);
    REQUIRE(decoded->parsed.status != DSC_STATUS_DAMAGED || out->length == 0);
    text_format.write(&output, decoded);
    explanation_format.write(&output, decoded);
    csv_format.write(&output, decoded);
    REQUIRE(dsc_is_utf8(dsc_buffer_text(out)) && strlen(out->data) == out->length);
    yadd_format.write(&output, decoded);
    dsc_buffer_free(out);
}

/* dscdec --json | dscenc --force gives an intact call back, however irregular. */
static void check_round_trip(const struct decoded_line *decoded)
{
    const struct dsc_sequence *heard = &decoded->line.sequence;
    struct output json = { 0 };
    struct dsc_buffer problem = { 0 };
    struct dsc_pairs pairs;
    json_format.write(&json, decoded);
    char *text = exact_copy(dsc_buffer_text(&json.text));
    REQUIRE(dsc_pairs_from_json(text, &pairs, &problem));

    if (decoded->parsed.status != DSC_STATUS_DAMAGED) {
        struct dsc_description description;
        struct dsc_sequence again;
        REQUIRE(dsc_parse_description(&pairs, &description, &problem));
        dsc_call_complete(&description.call);
        REQUIRE(dsc_encode(&description.call, &again));
        REQUIRE(dsc_symbols_equal(&heard->call, &again.call));
        REQUIRE(decoded->parsed.expansion_status == DSC_STATUS_DAMAGED ||
                dsc_symbols_equal(&heard->expansion, &again.expansion));
    }
    free(text);
    dsc_buffer_free(&json.text);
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
    struct decoded_line decoded = { .line.sequence = take_sequence(&supply, flags) };
    const struct dsc_symbols *call = &decoded.line.sequence.call;
    if (call->count == 0)
        return 0;

    struct names *names = names_create();
    const struct dsc_position own = dsc_position_at(50, -1);
    decoded.names = names;
    decoded.line.attributes.band = (enum dsc_band)((flags & BAND_BITS) % (DSC_BAND_VHF + 1));
    decoded_parse(&decoded, DSC_EDITION_EITHER,
                  (enum dsc_class)((flags >> CLASS_SHIFT) % DSC_CLASS_COUNT));
    decoded_locate(&decoded, &own);

    const struct dsc_parsed *parsed = &decoded.parsed;
    REQUIRE((parsed->status == DSC_STATUS_OK) == (parsed->problems.count == 0));
    REQUIRE(parsed->status != DSC_STATUS_OK || is_whole(call));
    check_spans(&parsed->spans, call->count);
    check_formats(&decoded);
    check_round_trip(&decoded);
    if (parsed->status == DSC_STATUS_OK)
        check_reply(&parsed->call);
    names_destroy(names);
    return 0;
}
