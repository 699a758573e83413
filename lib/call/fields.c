#include "call/fields.h"

#include "call/coordinates.h"
#include "call/expansion.h"
#include "call/tables.h"
#include "call/working.h"

#include <string.h>

enum { IDENTITY_SYMBOLS = 5, COORDINATE_SYMBOLS = 5, UTC_SYMBOLS = 2, UTC_UNKNOWN = 8888 };

/* 5.2; an unknown casualty is 126 five times (8.4.1). */
static void write_identity(struct dsc_identity identity, struct dsc_symbols *out)
{
    if (identity.known)
        dsc_digits_write(10 * (int64_t)identity.mmsi + identity.tenth_digit, IDENTITY_SYMBOLS, out);
    else
        dsc_filler_write(IDENTITY_SYMBOLS, out);
}

static const char *read_identity(struct dsc_identity *identity, const dsc_symbol *symbols)
{
    int64_t digits = dsc_digits_read(symbols, IDENTITY_SYMBOLS);
    *identity = (struct dsc_identity){ 0 };
    if (digits < 0)
        return dsc_is_filler(symbols, IDENTITY_SYMBOLS) ? NULL : "an identity is ten digits (5.2)";
    *identity = dsc_mmsi((uint32_t)(digits / 10));
    identity->tenth_digit = (uint8_t)(digits % 10);
    return NULL;
}

/* An odd count of digits is padded with a leading zero (Table 2). */
static void write_digit_string(const char *digits, struct dsc_symbols *out)
{
    if (strlen(digits) % 2)
        dsc_symbols_append(out, (dsc_symbol)(*digits++ - '0'));
    for (; *digits; digits += 2)
        dsc_symbols_append(out, (dsc_symbol)(10 * (digits[0] - '0') + digits[1] - '0'));
}

static bool read_digit_string(char *digits, size_t length, struct dsc_slice symbols)
{
    int64_t number = dsc_digits_read(symbols.at, symbols.count);
    digits[0] = '\0';
    if (number < 0)
        return false;
    digits[length] = '\0';
    for (; length > 0; number /= 10)
        digits[--length] = (char)('0' + number % 10);
    return true;
}

static void write_number(const char *number, struct dsc_symbols *out)
{
    if (!*number)
        return;
    dsc_symbols_append(out, strlen(number) % 2 ? DSC_NUMBER_ODD : DSC_NUMBER_EVEN);
    write_digit_string(number, out);
}

static const char *read_number(char *number, struct dsc_slice symbols)
{
    number[0] = '\0';
    if (symbols.count == 0)
        return NULL;
    if (symbols.at[0] != DSC_NUMBER_ODD && symbols.at[0] != DSC_NUMBER_EVEN)
        return "it must begin with 105 or 106 (8.3.3.1)";
    struct dsc_slice digits = { symbols.at + 1, symbols.count - 1 };
    if (digits.count == 0 || digits.count > DSC_NUMBER_DIGITS_MAX / 2)
        return "it must have 1 to 16 digits (8.3.3.1)";
    bool odd = symbols.at[0] == DSC_NUMBER_ODD;
    bool padded = odd && digits.at[0] < 10;
    if (!read_digit_string(number, 2 * digits.count - padded, digits))
        return "it holds a symbol that is not two digits (8.3.3.1)";
    return odd && !padded ? "105 marks an odd count of digits, so the first must be 0 (8.3.3.1)"
                          : NULL;
}

/* A refusal has "no information" for its time too (M.493-16 Annex 4, 3.2.1.2). */
static void write_utc(const struct dsc_call *call, struct dsc_symbols *out)
{
    const int32_t minutes = call->utc_minutes.value;
    if (call->utc_minutes.known)
        dsc_digits_write(minutes / 60 * 100 + minutes % 60, UTC_SYMBOLS, out);
    else if (call->position_refused)
        dsc_filler_write(UTC_SYMBOLS, out);
    else
        dsc_digits_write(UTC_UNKNOWN, UTC_SYMBOLS, out);
}

static const char *read_utc(struct dsc_call *call, const dsc_symbol *symbols)
{
    int64_t hhmm = dsc_digits_read(symbols, UTC_SYMBOLS);
    call->utc_minutes = (struct dsc_quantity){ 0 };
    if (hhmm == UTC_UNKNOWN || (call->position_refused && dsc_is_filler(symbols, UTC_SYMBOLS)))
        return NULL;
    if (hhmm < 0 || hhmm / 100 > 23 || hhmm % 100 > 59)
        return "a time is 0000 to 2359, or 8888 when unknown (8.1.3)";
    call->utc_minutes = dsc_quantity((int32_t)(hhmm / 100 * 60 + hhmm % 100));
    return NULL;
}

static const char *read_position(struct dsc_call *call, const dsc_symbol *symbols)
{
    const char *flaw = dsc_coordinates_read(&call->position, symbols);
    call->position_refused =
        call->type == DSC_TYPE_POSITION_ACK && dsc_is_filler(symbols, COORDINATE_SYMBOLS);
    return call->position_refused ? NULL : flaw;
}

/* Of two copies that differ, the one already chosen stands. */
static const char *read_format(struct dsc_call *call, struct dsc_slice symbols)
{
    if (symbols.count == 0 || symbols.count > 2)
        return "the format specifier is sent twice (4.1)";
    if (call->format != symbols.at[symbols.count - 1])
        call->format = symbols.at[0];
    if (symbols.count == 2 && symbols.at[0] == symbols.at[1])
        return NULL;
    if (call->format == DSC_FORMAT_DISTRESS || call->format == DSC_FORMAT_ALL_SHIPS)
        return "this format specifier must be received twice (4.2)";
    return symbols.count == 2 ? "its two copies differ (4.1)" : NULL;
}

size_t dsc_field_width(enum dsc_field field)
{
    static const uint8_t widths[DSC_FIELD_COUNT] = {
        [DSC_FIELD_TO] = IDENTITY_SYMBOLS,
        [DSC_FIELD_AREA] = COORDINATE_SYMBOLS,
        [DSC_FIELD_CATEGORY] = 1,
        [DSC_FIELD_FROM] = IDENTITY_SYMBOLS,
        [DSC_FIELD_ATIS] = IDENTITY_SYMBOLS,
        [DSC_FIELD_TC1] = 1,
        [DSC_FIELD_TC2] = 1,
        [DSC_FIELD_CASUALTY] = IDENTITY_SYMBOLS,
        [DSC_FIELD_NATURE] = 1,
        [DSC_FIELD_POSITION] = COORDINATE_SYMBOLS,
        [DSC_FIELD_FILLER] = 1,
        [DSC_FIELD_UTC] = UTC_SYMBOLS,
        [DSC_FIELD_COMM] = 1,
        [DSC_FIELD_EOS] = 1,
    };
    return widths[field];
}

void dsc_field_write(const struct dsc_call *call, enum dsc_field field, struct dsc_symbols *out)
{
    switch (field) {
    case DSC_FIELD_FORMAT:
        dsc_symbols_append(out, call->format);
        dsc_symbols_append(out, call->format);
        break;
    case DSC_FIELD_TO:
        write_identity(call->to, out);
        break;
    case DSC_FIELD_FROM:
        write_identity(call->from, out);
        break;
    case DSC_FIELD_CASUALTY:
        write_identity(call->casualty, out);
        break;
    case DSC_FIELD_AREA:
        dsc_area_field_write(&call->area, out);
        break;
    case DSC_FIELD_ATIS:
        write_digit_string(call->atis, out);
        break;
    case DSC_FIELD_POSITION:
        if (call->position_refused)
            dsc_filler_write(COORDINATE_SYMBOLS, out);
        else
            dsc_coordinates_write(&call->position, out);
        break;
    case DSC_FIELD_FILLER:
        dsc_filler_write(1, out);
        break;
    case DSC_FIELD_UTC:
        write_utc(call, out);
        break;
    case DSC_FIELD_WORKING:
        dsc_working_write(call, out);
        break;
    case DSC_FIELD_DURATION:
        dsc_duration_write(call, out);
        break;
    case DSC_FIELD_NUMBER:
        write_number(call->number, out);
        break;
    case DSC_FIELD_EXPANSION:
        dsc_expansion_write(call, out);
        break;
    default:
        if (dsc_column_of(field))
            dsc_symbols_append(out, dsc_call_code(call, dsc_column_of(field)));
    }
}

static const char *read_fixed_width(struct dsc_call *call, enum dsc_field field,
                                    const dsc_symbol *symbols)
{
    switch (field) {
    case DSC_FIELD_TO:
        return read_identity(&call->to, symbols);
    case DSC_FIELD_FROM:
        return read_identity(&call->from, symbols);
    case DSC_FIELD_CASUALTY:
        return read_identity(&call->casualty, symbols);
    case DSC_FIELD_AREA:
        return dsc_area_field_read(&call->area, symbols);
    case DSC_FIELD_ATIS:
        return read_digit_string(call->atis, DSC_ATIS_DIGITS,
                                 (struct dsc_slice){ symbols, IDENTITY_SYMBOLS })
                   ? NULL
                   : "an ATIS code is ten digits";
    case DSC_FIELD_POSITION:
        return read_position(call, symbols);
    case DSC_FIELD_FILLER:
        return dsc_is_filler(symbols, 1) ? NULL : "126 must follow the position (8.3.2.3.3)";
    case DSC_FIELD_UTC:
        return read_utc(call, symbols);
    default:
        dsc_call_set_code(call, dsc_column_of(field),
                          (dsc_symbol)(symbols[0] > 0 ? symbols[0] : 0));
        return symbols[0] > 0 ? NULL : "symbol 0 is unassigned (Table 3)";
    }
}

const char *dsc_field_read(struct dsc_call *call, enum dsc_field field, struct dsc_slice symbols)
{
    static const dsc_symbol lost[] = { DSC_LOST, DSC_LOST, DSC_LOST, DSC_LOST, DSC_LOST };
    switch (field) {
    case DSC_FIELD_FORMAT:
        return read_format(call, symbols);
    case DSC_FIELD_WORKING:
        return dsc_working_read(call, symbols);
    case DSC_FIELD_DURATION:
        return dsc_duration_read(call, symbols);
    case DSC_FIELD_NUMBER:
        return read_number(call->number, symbols);
    case DSC_FIELD_EXTRA:
        return symbols.count ? "the call has no place for these symbols" : NULL;
    case DSC_FIELD_EXPANSION:
        return dsc_expansion_read(call, symbols);
    default:
        if (symbols.count == dsc_field_width(field))
            return read_fixed_width(call, field, symbols.at);
        read_fixed_width(call, field, lost);
        if (field == DSC_FIELD_UTC && call->position_refused && symbols.count == 0)
            return NULL; /* a refusal has no position whose time it could give */
        return symbols.count < dsc_field_width(field) ? "the call ends before it is complete"
                                                      : "it has too many symbols";
    }
}

const char *dsc_field_symbols(const struct dsc_call *call, enum dsc_field field,
                              struct dsc_symbols *symbols)
{
    symbols->count = 0;
    dsc_field_write(call, field, symbols);
    struct dsc_symbols raw;
    if (!dsc_raw_get(&call->raw, field, &raw))
        return NULL;

    struct dsc_call as_read = *call;
    struct dsc_symbols standard = { 0 };
    const char *flaw = dsc_field_read(&as_read, field, (struct dsc_slice){ raw.at, raw.count });
    dsc_field_write(&as_read, field, &standard);
    if (!dsc_symbols_equal(&standard, symbols))
        return NULL;
    *symbols = raw;
    return flaw;
}
