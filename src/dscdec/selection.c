#include "dscdec/selection.h"

static bool matches(const struct selection *selection, enum criterion criterion,
                    const struct decoded_line *decoded)
{
    const struct dsc_call *call = &decoded->parsed.call;
    const struct stations *stations = &selection->stations;
    switch (criterion) {
    case BY_TYPE:
        return selection->bits >> (decoded->line.alarm ? ALARM_SIGNAL_BIT : (int)call->type) & 1;
    case BY_CATEGORY:
        return dsc_set_has(selection->bits, decoded_category(decoded));
    case BY_STATUS:
        return selection->bits >> decoded->parsed.status & 1;
    case BY_FROM:
        return stations_have(stations, call->from);
    case BY_TO:
        return stations_have(stations, call->to);
    default:
        return stations_have(stations, call->from) || stations_have(stations, call->to) ||
               stations_have(stations, call->casualty);
    }
}

static bool is_empty(const struct selection *selection)
{
    return selection->bits == 0 && selection->stations.count == 0;
}

/* A distress passes unless it is known to be far away, and a damaged position may be wrong. */
static bool is_within(double range_nm, const struct decoded_line *decoded,
                      const struct dsc_position *own)
{
    const struct dsc_call *call = &decoded->parsed.call;
    if (decoded_category(decoded) == DSC_CATEGORY_DISTRESS &&
        (!decoded->range_nm.known || decoded->parsed.status == DSC_STATUS_DAMAGED))
        return true;
    if (decoded->range_nm.known)
        return decoded->range_nm.value <= range_nm;
    return own->known && call->area.known && dsc_area_contains(&call->area, own);
}

bool filter_passes(const struct filter *filter, const struct decoded_line *decoded,
                   const struct dsc_position *own)
{
    for (enum criterion criterion = 0; criterion < CRITERION_COUNT; criterion++) {
        const struct selection *wanted = &filter->wanted[criterion];
        const struct selection *unwanted = &filter->unwanted[criterion];
        if ((!is_empty(wanted) && !matches(wanted, criterion, decoded)) ||
            (!is_empty(unwanted) && matches(unwanted, criterion, decoded)))
            return false;
    }
    return (!filter->needs_position || decoded->parsed.call.position.known) &&
           (!filter->needs_alarm || decoded->alarm == ALARM_SOUNDS) &&
           (!filter->within_nm.known || is_within(filter->within_nm.value, decoded, own));
}
