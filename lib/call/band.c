#include "call/band.h"

#include "call/tables.h"
#include "link/frame.h"

bool dsc_working_is_position(const struct dsc_call *call)
{
    return call->position.known && dsc_layout_has(call, DSC_FIELD_WORKING);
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

size_t dsc_call_dots(const struct dsc_call *call)
{
    if (dsc_call_band(call) != DSC_BAND_HF)
        return DSC_DOTS_SHORT;
    if (call->category == DSC_CATEGORY_ACS)
        return DSC_DOTS_LONG;
    /* Those that need no scanning: the station addressed is waiting, or watches one frequency. */
    bool individual = call->format == DSC_FORMAT_INDIVIDUAL || call->format == DSC_FORMAT_AUTOMATIC;
    bool acknowledgement = call->eos == DSC_EOS_BQ || call->type == DSC_TYPE_PHONE_END_ACK;
    if ((individual && acknowledgement) || dsc_is_kind(call->to, DSC_KIND_COAST))
        return DSC_DOTS_SHORT;
    return DSC_DOTS_LONG;
}
