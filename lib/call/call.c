#include "call/call.h"

#include "call/fields.h"
#include "call/tables.h"
#include "link/frame.h"

struct dsc_quantity dsc_quantity(int32_t value)
{
    return (struct dsc_quantity){ .known = true, .value = value };
}

struct dsc_quantity dsc_utc_minutes(int64_t utc_ms)
{
    const int64_t day_ms = 24 * 60 * 60 * 1000;
    return dsc_quantity((int32_t)((utc_ms % day_ms + day_ms) % day_ms / (60 * 1000)));
}

struct dsc_element dsc_frequency_hz(int32_t hz)
{
    return (struct dsc_element){ DSC_ELEMENT_FREQUENCY, hz };
}

struct dsc_element dsc_vhf_channel(int32_t channel)
{
    return (struct dsc_element){ DSC_ELEMENT_VHF_CHANNEL, channel };
}

bool dsc_type_is_distress(enum dsc_type type)
{
    return type >= DSC_TYPE_DISTRESS && type <= DSC_TYPE_DISTRESS_RELAY_ACK;
}

struct dsc_identity dsc_call_casualty(const struct dsc_call *call)
{
    return call->type == DSC_TYPE_DISTRESS ? call->from : call->casualty;
}

static bool is_kind(struct dsc_identity identity, enum dsc_station_kind kind)
{
    return identity.known && dsc_mmsi_kind(identity.mmsi) == kind;
}

static enum dsc_band band_of_mode(int mode)
{
    if (mode == DSC_TC1_FM || mode == DSC_TC1_DUPLEX)
        return DSC_BAND_VHF;
    if (mode == DSC_TC1_SSB || mode == DSC_TC1_FEC || mode == DSC_TC1_ARQ)
        return DSC_BAND_HF;
    return DSC_BAND_UNKNOWN;
}

/* The automatic service sends one element on VHF and two on MF/HF, even when they are empty. */
static bool has_two_raw_elements(const struct dsc_call *call, enum dsc_field field)
{
    return call->format == DSC_FORMAT_AUTOMATIC && dsc_raw_has(&call->raw, field) &&
           call->raw.of[field].count >= 2 * DSC_ELEMENT_SYMBOLS;
}

enum dsc_band dsc_call_band(const struct dsc_call *call)
{
    if (call->band)
        return call->band;
    enum dsc_element_kind kind = call->rx.kind ? call->rx.kind : call->tx.kind;
    if (kind)
        return kind == DSC_ELEMENT_VHF_CHANNEL ? DSC_BAND_VHF : DSC_BAND_HF;
    enum dsc_band band = band_of_mode(call->comm ? call->comm : call->tc1);
    if (band)
        return band;
    bool hf_only = call->type == DSC_TYPE_AREA || call->category == DSC_CATEGORY_ACS ||
                   dsc_working_is_position(call) || has_two_raw_elements(call, DSC_FIELD_WORKING) ||
                   has_two_raw_elements(call, DSC_FIELD_DURATION);
    return hf_only ? DSC_BAND_HF : DSC_BAND_UNKNOWN;
}

static void imply(struct dsc_call *call, enum dsc_field field, int symbol)
{
    const struct dsc_column *column = dsc_column_of(field);
    if (!dsc_call_code(call, column) && !dsc_raw_has(&call->raw, field))
        dsc_call_set_code(call, column, (dsc_symbol)symbol);
}

/* The defaults that depend on more than a row. */
static void imply_for_distress(struct dsc_call *call)
{
    if (call->type == DSC_TYPE_DISTRESS_CANCEL && !call->casualty.known)
        call->casualty = call->from;
    if (call->type == DSC_TYPE_DISTRESS_RELAY || call->type == DSC_TYPE_DISTRESS_RELAY_ACK) {
        if (call->to.known)
            imply(call, DSC_FIELD_FORMAT,
                  is_kind(call->to, DSC_KIND_GROUP) ? DSC_FORMAT_GROUP : DSC_FORMAT_INDIVIDUAL);
        if (call->area.known)
            imply(call, DSC_FIELD_FORMAT, DSC_FORMAT_AREA);
    }
    bool device = is_kind(dsc_call_casualty(call), DSC_KIND_MOB);
    imply(call, DSC_FIELD_NATURE, device ? DSC_NATURE_MAN_OVERBOARD : DSC_NATURE_UNDESIGNATED);
    if (device && call->nature == DSC_NATURE_MAN_OVERBOARD && call->band == DSC_BAND_VHF)
        imply(call, DSC_FIELD_COMM, DSC_NO_INFORMATION);
}

void dsc_call_complete(struct dsc_call *call)
{
    call->band = dsc_call_band(call) ? dsc_call_band(call) : DSC_BAND_VHF;
    if (dsc_type_is_distress(call->type))
        imply_for_distress(call);

    struct dsc_choice choice = dsc_choose(call->type, call->band);
    if (choice.count == 0)
        choice = dsc_choose(call->type, DSC_BAND_UNKNOWN);
    for (const struct dsc_column *column = dsc_columns; column < dsc_columns + DSC_COLUMN_COUNT;
         column++)
        dsc_choice_narrow(&choice, column, dsc_call_code(call, column));

    const struct dsc_column *tc1 = dsc_column_of(DSC_FIELD_TC1);
    if (!call->tc1 && dsc_working_needs_10_hz(call) && dsc_choice_narrow(&choice, tc1, DSC_TC1_FEC))
        imply(call, DSC_FIELD_TC1, DSC_TC1_FEC);

    for (size_t i = 0; i < DSC_COLUMN_COUNT && choice.count > 0; i++) {
        dsc_code_set set = dsc_row_set(choice.rows[0], &dsc_columns[i]);
        if (set)
            imply(call, dsc_columns[i].field, DSC_FIRST_COMMAND + __builtin_ctz(set));
    }
    imply(call, DSC_FIELD_EOS, DSC_EOS_END);
}

size_t dsc_call_dots(const struct dsc_call *call)
{
    if (dsc_call_band(call) != DSC_BAND_HF)
        return DSC_DOTS_SHORT;
    if (call->category == DSC_CATEGORY_ACS)
        return DSC_DOTS_LONG;
    /* Those that need no scanning: the station addressed is waiting, or watches one frequency. */
    bool individual = call->format == DSC_FORMAT_INDIVIDUAL || call->format == DSC_FORMAT_AUTOMATIC;
    bool acknowledgement = call->eos == DSC_EOS_BQ || call->type == DSC_TYPE_PHONE_END_ACK;
    if ((individual && acknowledgement) || is_kind(call->to, DSC_KIND_COAST))
        return DSC_DOTS_SHORT;
    return DSC_DOTS_LONG;
}

bool dsc_raw_has(const struct dsc_raw *raw, enum dsc_field field)
{
    return raw->fields >> field & 1;
}

bool dsc_raw_get(const struct dsc_raw *raw, enum dsc_field field, struct dsc_symbols *symbols)
{
    if (!dsc_raw_has(raw, field))
        return false;
    symbols->count = raw->of[field].count;
    for (size_t i = 0; i < symbols->count; i++)
        symbols->at[i] = raw->symbols[raw->of[field].start + i];
    return true;
}

bool dsc_raw_put(struct dsc_raw *raw, enum dsc_field field, const dsc_symbol *symbols, size_t count)
{
    if (count > DSC_SYMBOLS_MAX || raw->used + count > sizeof raw->symbols)
        return false;
    raw->fields |= 1U << field;
    raw->of[field].start = raw->used;
    raw->of[field].count = (uint8_t)count;
    for (size_t i = 0; i < count; i++)
        raw->symbols[raw->used++] = (uint8_t)symbols[i];
    return true;
}
