#include "call/call.h"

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
