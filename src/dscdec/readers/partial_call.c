#include "dscdec/readers/partial_call.h"

#include "base/number.h"
#include "call/fields.h"
#include "call/working.h"

/* The parser takes symbol 0 for a code that is absent, and holds it against no row. */
enum { ABSENT_CODE = 0 };

dsc_symbol partial_code(const struct partial_call *call, enum dsc_field field)
{
    return (dsc_symbol)(call->of[field].count > 0 ? call->of[field].at[0] : DSC_LOST);
}

void partial_set_code(struct partial_call *call, enum dsc_field field, dsc_symbol symbol)
{
    call->of[field].count = 1;
    call->of[field].at[0] = symbol;
}

void partial_assume_code(struct partial_call *call, enum dsc_field field, dsc_symbol symbol)
{
    partial_set_code(call, field, symbol);
    call->omitted.fields |= 1U << field;
}

bool partial_add_digits(struct partial_call *call, enum dsc_field field, const char *digits)
{
    const size_t length = strlen(digits);
    if (length % 2 != 0 || strspn(digits, "0123456789~?") != length ||
        call->of[field].count + length / 2 > DSC_SYMBOLS_MAX)
        return false;
    for (; *digits != '\0'; digits += 2) {
        const bool whole = dsc_is_digit(digits[0]) && dsc_is_digit(digits[1]);
        const int pair = whole ? 10 * (digits[0] - '0') + digits[1] - '0' : DSC_LOST;
        dsc_symbols_append(&call->of[field], (dsc_symbol)pair);
    }
    return true;
}

bool partial_set_identity(struct partial_call *call, enum dsc_field field, const char *digits)
{
    char ten[FIELD_DIGITS + 1] = "";
    const size_t length = strlen(digits);
    if (length != DSC_MMSI_DIGITS && length != FIELD_DIGITS)
        return false;
    memcpy(ten, digits, length + 1);
    if (length == DSC_MMSI_DIGITS)
        ten[DSC_MMSI_DIGITS] = '0';
    call->of[field].count = 0;
    return partial_add_digits(call, field, ten);
}

void partial_pad_elements(struct partial_call *call)
{
    enum { VHF_CHANNEL_MARK = 90 }; /* Table 5 */
    struct dsc_symbols *working = &call->of[DSC_FIELD_WORKING];
    const bool vhf_telephone = partial_code(call, DSC_FIELD_FORMAT) == DSC_FORMAT_AUTOMATIC &&
                               partial_code(call, DSC_FIELD_WORKING) == VHF_CHANNEL_MARK;
    if (working->count <= DSC_LONG_ELEMENT_SYMBOLS && !vhf_telephone)
        dsc_filler_write(working->count, working);
}

bool partial_is_distress(const struct partial_call *call)
{
    const dsc_symbol format = partial_code(call, DSC_FIELD_FORMAT);
    const dsc_symbol tc1 = partial_code(call, DSC_FIELD_TC1);
    if (format == DSC_FORMAT_DISTRESS || format == DSC_FORMAT_AUTOMATIC)
        return format == DSC_FORMAT_DISTRESS;
    if (!dsc_code(DSC_FIRST_TELECOMMANDS, tc1))
        return partial_code(call, DSC_FIELD_CATEGORY) == DSC_CATEGORY_DISTRESS;
    return tc1 == DSC_TC1_DISTRESS_ACK || tc1 == DSC_TC1_DISTRESS_RELAY;
}

/* A type that has the same layout as the call. */
static enum dsc_type type_alike(const struct partial_call *call)
{
    const dsc_symbol format = partial_code(call, DSC_FIELD_FORMAT);
    const dsc_symbol tc1 = partial_code(call, DSC_FIELD_TC1);
    const dsc_symbol eos = partial_code(call, DSC_FIELD_EOS);
    if (format == DSC_FORMAT_DISTRESS)
        return DSC_TYPE_DISTRESS;
    if (format == DSC_FORMAT_ATIS)
        return DSC_TYPE_ATIS;
    if (format == DSC_FORMAT_AUTOMATIC)
        return tc1 == DSC_TC1_END_OF_CALL && eos != DSC_EOS_RQ ? DSC_TYPE_PHONE_END_ACK
                                                               : DSC_TYPE_PHONE;
    if (partial_is_distress(call))
        return DSC_TYPE_DISTRESS_RELAY;
    if (format == DSC_FORMAT_INDIVIDUAL && tc1 == DSC_TC1_POSITION && eos == DSC_EOS_BQ)
        return DSC_TYPE_POSITION_ACK;
    return DSC_TYPE_INDIVIDUAL;
}

static void append_all(struct dsc_symbols *out, const struct dsc_symbols *symbols)
{
    for (size_t i = 0; i < symbols->count; i++)
        dsc_symbols_append(out, symbols->at[i]);
}

/* False when a stand-in took its place. */
static bool append_field(struct dsc_symbols *out, const struct partial_call *call,
                         enum dsc_field field)
{
    if (call->of[field].count > 0) {
        append_all(out, &call->of[field]);
        return true;
    }
    if (field == DSC_FIELD_WORKING && call->of[DSC_FIELD_POSITION].count > 0) {
        dsc_symbols_append(out, DSC_POSITION_MARK);
        append_all(out, &call->of[DSC_FIELD_POSITION]);
        return true;
    }
    /* Two elements would mark a telephone call as one on MF/HF (8.3.2). */
    const size_t elements = partial_code(call, DSC_FIELD_FORMAT) == DSC_FORMAT_AUTOMATIC ? 1 : 2;
    if (field == DSC_FIELD_WORKING || field == DSC_FIELD_DURATION)
        dsc_filler_write(elements * DSC_ELEMENT_SYMBOLS, out);
    else if (dsc_column_of(field))
        dsc_symbols_append(out, ABSENT_CODE);
    else
        dsc_filler_write(dsc_field_width(field), out);
    return false;
}

static void close_symbols(struct dsc_symbols *symbols, size_t first, dsc_symbol eos)
{
    dsc_symbols_append(symbols, eos);
    dsc_symbols_append(symbols, dsc_ecc(symbols->at + first, symbols->count - first));
}

void partial_assemble(const struct partial_call *call, struct decoded_line *decoded)
{
    struct dsc_sequence *sequence = &decoded->line.sequence;
    const struct dsc_call alike = { .type = type_alike(call),
                                    .format = partial_code(call, DSC_FIELD_FORMAT) };
    enum dsc_field fields[DSC_LAYOUT_MAX];
    const size_t count = dsc_layout(&alike, fields);

    decoded->omitted = call->omitted;
    decoded->omitted.fields |= 1U << DSC_FIELD_ECC;
    sequence->call.count = sequence->expansion.count = 0;
    dsc_symbols_append(&sequence->call, alike.format);
    dsc_symbols_append(&sequence->call, alike.format);
    for (size_t i = 0; i < count; i++)
        if (!append_field(&sequence->call, call, fields[i]))
            decoded->omitted.fields |= 1U << fields[i];

    dsc_symbol eos = partial_code(call, DSC_FIELD_EOS);
    if (call->of[DSC_FIELD_EOS].count == 0) {
        const bool asks =
            alike.format == DSC_FORMAT_INDIVIDUAL || alike.format == DSC_FORMAT_AUTOMATIC;
        eos = asks ? DSC_EOS_RQ : DSC_EOS_END;
        decoded->omitted.fields |= 1U << DSC_FIELD_EOS;
    }
    close_symbols(&sequence->call, 1, eos);
    if (call->of[DSC_FIELD_EXPANSION].count > 0) {
        append_all(&sequence->expansion, &call->of[DSC_FIELD_EXPANSION]);
        close_symbols(&sequence->expansion, 0, eos);
    }
}
