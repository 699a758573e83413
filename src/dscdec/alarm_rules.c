#include "dscdec/alarm_rules.h"

#include "call/band.h"

#include <math.h>

enum {
    ALARM_RANGE_NM = 500,                /* 12.1.6 */
    POLAR_LATITUDE_DEG = 70,             /* 12.1.6 */
    DUPLICATE_RELAY_MS = 60 * 60 * 1000, /* 12.1.8 */
};

static bool includes_coast_station(const struct stations *stations)
{
    for (size_t i = 0; i < stations->count; i++)
        if (dsc_mmsi_kind(stations->ranges[i].first) == DSC_KIND_COAST)
            return true;
    return false;
}

static bool is_addressed(const struct dsc_call *call, const struct stations *identities)
{
    return !call->to.known || stations_have(identities, call->to) ||
           (call->to.mmsi == DSC_ALL_COAST_STATIONS && includes_coast_station(identities));
}

static bool is_near_enough(const struct decoded_line *decoded, const struct dsc_position *own)
{
    const struct dsc_call *call = &decoded->parsed.call;
    if (!own->known || decoded->parsed.status == DSC_STATUS_DAMAGED)
        return true;
    if (call->area.known) /* 12.1.7: the sender has said whom it concerns */
        return dsc_area_contains(&call->area, own);
    if (!call->position.known || decoded_category(decoded) != DSC_CATEGORY_DISTRESS ||
        dsc_call_band(call) != DSC_BAND_HF)
        return true;
    return fabs(call->position.lat_deg) > POLAR_LATITUDE_DEG ||
           dsc_range_nm(own, &call->position) <= ALARM_RANGE_NM;
}

/* The same casualty and distress information (8.1), whoever relays it. The hour runs from the
 * relay that sounded the alarm. */
static bool is_duplicate_relay(const struct decoded_line *decoded, struct moment heard,
                               struct recent *relays)
{
    static const enum dsc_field compared[] = { DSC_FIELD_CASUALTY, DSC_FIELD_NATURE,
                                               DSC_FIELD_POSITION, DSC_FIELD_UTC, DSC_FIELD_COMM };
    const struct dsc_call *call = &decoded->parsed.call;
    if (call->type != DSC_TYPE_DISTRESS_RELAY || decoded->parsed.status == DSC_STATUS_DAMAGED ||
        (call->format != DSC_FORMAT_ALL_SHIPS && call->format != DSC_FORMAT_AREA))
        return false;

    uint64_t fingerprint = heard.timeline;
    for (size_t i = 0; i < DSC_COUNT(compared); i++) {
        const struct dsc_span *span = dsc_span_of(&decoded->parsed.spans, compared[i]);
        if (!span)
            return false;
        fingerprint = fingerprint_symbols(fingerprint, decoded->line.sequence.call.at + span->start,
                                          span->count);
    }
    if (recent_within(relays, fingerprint, heard, DUPLICATE_RELAY_MS))
        return true;
    recent_note(relays, fingerprint, heard.ms);
    return false;
}

enum alarm_verdict judge_alarm(const struct decoded_line *decoded, const struct own_ship *ship,
                               struct moment heard, struct recent *relays)
{
    const struct dsc_call *call = &decoded->parsed.call;
    const dsc_symbol category = decoded_category(decoded);
    const bool grave = category == DSC_CATEGORY_DISTRESS || category == DSC_CATEGORY_URGENCY;
    const bool sounds =
        grave && call->format != DSC_FORMAT_VTS && is_addressed(call, ship->identities) &&
        is_near_enough(decoded, &ship->position) && !is_duplicate_relay(decoded, heard, relays);
    return sounds ? ALARM_SOUNDS : ALARM_SILENT;
}
