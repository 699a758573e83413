#include "call/working.h"

#include "call/band.h"
#include "call/coordinates.h"
#include "call/tables.h"

enum {
    SHORT = DSC_ELEMENT_SYMBOLS,
    LONG = DSC_LONG_ELEMENT_SYMBOLS,

    /* Table 5: the first digits say what an element is. */
    HF_CHANNEL_BASE = 300000,
    VHF_CHANNEL_BASE = 900000,
    VHF_CHANNEL_LIMIT = 10000,
    LONG_FREQUENCY_BASE = 40000000,
    LONG_FREQUENCY_LIMIT = 3000000,
};

static bool needs_10_hz(struct dsc_element element)
{
    return element.kind == DSC_ELEMENT_FREQUENCY && element.value % 100 != 0;
}

bool dsc_working_needs_10_hz(const struct dsc_call *call)
{
    return needs_10_hz(call->rx) || needs_10_hz(call->tx);
}

/* 8.3.2, Note 1 */
static bool has_one_element(const struct dsc_call *call)
{
    return call->format == DSC_FORMAT_AUTOMATIC && dsc_call_band(call) != DSC_BAND_HF;
}

static void write_element(struct dsc_element element, size_t width, struct dsc_symbols *out)
{
    switch (element.kind) {
    case DSC_ELEMENT_NONE:
        dsc_filler_write(width, out);
        break;
    case DSC_ELEMENT_FREQUENCY:
        dsc_digits_write(width == LONG ? LONG_FREQUENCY_BASE + element.value / 10
                                       : element.value / 100,
                         width, out);
        break;
    case DSC_ELEMENT_VHF_CHANNEL:
        dsc_digits_write(VHF_CHANNEL_BASE + element.value, SHORT, out);
        break;
    case DSC_ELEMENT_HF_CHANNEL:
        dsc_digits_write(HF_CHANNEL_BASE + element.value, SHORT, out);
        break;
    }
}

void dsc_working_write(const struct dsc_call *call, struct dsc_symbols *out)
{
    if (call->position.known) {
        dsc_symbols_append(out, DSC_POSITION_MARK);
        dsc_coordinates_write(&call->position, out);
        return;
    }
    size_t width = dsc_working_needs_10_hz(call) ? LONG : SHORT;
    write_element(call->rx, width, out);
    if (call->tx.kind || !has_one_element(call))
        write_element(call->tx, width, out);
}

static const char *read_element(struct dsc_element *element, const dsc_symbol *symbols,
                                size_t width)
{
    if (dsc_is_filler(symbols, width))
        return NULL;
    int32_t digits = (int32_t)dsc_digits_read(symbols, width);
    int32_t tens_of_hz = width == LONG ? digits - LONG_FREQUENCY_BASE : digits * 10;
    if (tens_of_hz == 0)
        return "a frequency of zero; an absent element is sent as 126 (8.3.2)";
    if (tens_of_hz > 0 && tens_of_hz < LONG_FREQUENCY_LIMIT)
        *element = dsc_frequency_hz(10 * tens_of_hz);
    else if (width == SHORT && digits / 100000 == HF_CHANNEL_BASE / 100000)
        *element = (struct dsc_element){ DSC_ELEMENT_HF_CHANNEL, digits - HF_CHANNEL_BASE };
    else if (width == SHORT && digits / VHF_CHANNEL_LIMIT == VHF_CHANNEL_BASE / VHF_CHANNEL_LIMIT)
        *element = dsc_vhf_channel(digits - VHF_CHANNEL_BASE);
    else
        return "an element is neither a frequency below 30 MHz nor a channel (Table 5)";
    return NULL;
}

static const char *check_element_count(const struct dsc_call *call, size_t count)
{
    bool automatic = call->format == DSC_FORMAT_AUTOMATIC;
    enum dsc_band band = dsc_call_band(call);
    if (count == 2)
        return automatic && band == DSC_BAND_VHF ? "it has one element on VHF (8.3.2)" : NULL;
    return automatic && band != DSC_BAND_HF ? NULL : "it has two elements (8.3.2)";
}

const char *dsc_working_read(struct dsc_call *call, struct dsc_slice symbols)
{
    call->rx = call->tx = (struct dsc_element){ 0 };
    if (symbols.count == 2 * SHORT && symbols.at[0] == DSC_POSITION_MARK)
        return dsc_coordinates_read(&call->position, symbols.at + 1);
    call->position = (struct dsc_position){ 0 };

    if (symbols.count == 2 * SHORT && symbols.at[0] == DSC_LOST && call->band != DSC_BAND_VHF)
        return "it may be two elements or a position";

    size_t width = symbols.count == 2 * LONG ? LONG : SHORT;
    size_t count = symbols.count / width;
    const char *rx_flaw = count >= 1 ? read_element(&call->rx, symbols.at, width) : NULL;
    const char *tx_flaw = count >= 2 ? read_element(&call->tx, symbols.at + width, width) : NULL;
    if (count == 0 || count > 2 || symbols.count % width)
        return "an element is three or four symbols (8.3.2)";
    return rx_flaw ? rx_flaw : tx_flaw ? tx_flaw : check_element_count(call, count);
}

/* M.689 2.5.2, Report 1161 2.5.2: hours, minutes and seconds. */
void dsc_duration_write(const struct dsc_call *call, struct dsc_symbols *out)
{
    int32_t s = call->duration_s.value;
    if (call->duration_s.known)
        dsc_digits_write(s / 3600 * 10000 + s / 60 % 60 * 100 + s % 60, SHORT, out);
    else
        dsc_filler_write(SHORT, out);
    if (!has_one_element(call))
        dsc_filler_write(SHORT, out);
}

const char *dsc_duration_read(struct dsc_call *call, struct dsc_slice symbols)
{
    const dsc_symbol *hms = symbols.at;
    call->duration_s = (struct dsc_quantity){ 0 };
    if (symbols.count != SHORT && symbols.count != 2 * SHORT)
        return "a duration is three symbols on VHF and six on MF/HF";
    if (dsc_digits_read(hms, SHORT) >= 0 && hms[1] < 60 && hms[2] < 60)
        call->duration_s = dsc_quantity(3600 * hms[0] + 60 * hms[1] + hms[2]);
    else if (!dsc_is_filler(hms, SHORT))
        return "a duration is hours, minutes and seconds (M.689 2.5.2)";
    if (!dsc_is_filler(hms + SHORT, symbols.count - SHORT))
        return "126 three times must follow a duration (Report 1161 2.5.2)";
    return check_element_count(call, symbols.count / SHORT);
}

static bool opens_long_element(dsc_symbol symbol)
{
    return symbol / 10 == LONG_FREQUENCY_BASE / 10000000;
}

static bool has_long_elements(struct dsc_slice rest)
{
    if (rest.count < 2 * LONG)
        return false;
    /* Damage must not shift the digits, which would make another frequency of them. */
    if (rest.count == 2 * LONG && (rest.at[0] == DSC_LOST || dsc_is_filler(rest.at, 1)))
        return rest.at[2 * SHORT] < DSC_FIRST_COMMAND || dsc_is_filler(rest.at + 2 * SHORT, 1);
    if (dsc_is_filler(rest.at, LONG))
        return opens_long_element(rest.at[LONG]) || dsc_is_filler(rest.at, 2 * LONG);
    return opens_long_element(rest.at[0]);
}

size_t dsc_working_width(const struct dsc_call *call, struct dsc_slice rest)
{
    if (call->format == DSC_FORMAT_AUTOMATIC) {
        for (size_t i = 0; i < rest.count && i <= 2 * LONG; i++)
            if (rest.at[i] == DSC_NUMBER_ODD || rest.at[i] == DSC_NUMBER_EVEN)
                return i;
        /* There is no number, or its marker is lost. */
        if (has_one_element(call) && (rest.count != 2 * SHORT || rest.at[SHORT] == DSC_LOST))
            return SHORT;
    }
    return has_long_elements(rest) ? 2 * LONG : 2 * SHORT;
}
