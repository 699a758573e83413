#include "call/validate.h"

#include "call/band.h"
#include "call/channel_rules.h"
#include "call/fields.h"
#include "call/row_rules.h"
#include "call/working.h"

#include <inttypes.h>
#include <math.h>

struct check {
    const struct dsc_call *call;
    const char *type;
    enum dsc_band band;
    uint32_t flawed; /* 1 << field for each whose symbols are malformed */
    struct dsc_problems *problems;
};

/* An expansion is judged apart from its call. */
static void check_raw_symbols(struct check *check)
{
    for (enum dsc_field field = DSC_FIELD_FORMAT; field < DSC_FIELD_EOS; field++) {
        if (!dsc_raw_has(&check->call->raw, field))
            continue;
        struct dsc_symbols symbols;
        const char *flaw = dsc_field_symbols(check->call, field, &symbols);
        if (field != DSC_FIELD_FORMAT && field != DSC_FIELD_EXTRA &&
            !dsc_layout_has(check->call, field))
            flaw = "the call takes no such field";
        if (!flaw)
            continue;
        check->flawed |= 1U << field;
        dsc_problem_add(check->problems,
                        field == DSC_FIELD_FORMAT  ? DSC_REASON_FORMAT_ONCE
                        : field == DSC_FIELD_EXTRA ? DSC_REASON_SURPLUS
                                                   : DSC_REASON_MALFORMED,
                        field, "%s", flaw);
    }
}

static bool is_required(const struct dsc_call *call, enum dsc_field field)
{
    switch (field) {
    case DSC_FIELD_TO:
    case DSC_FIELD_AREA:
    case DSC_FIELD_FROM:
    case DSC_FIELD_ATIS:
        return true;
    case DSC_FIELD_CASUALTY: /* only a relay may not know it (8.4.1) */
        return call->tc1 == DSC_TC1_DISTRESS_ACK;
    case DSC_FIELD_NUMBER: /* a coast station may not know its caller (M.689 3.1.4) */
        return call->type == DSC_TYPE_PHONE && dsc_mmsi_kind(call->from.mmsi) != DSC_KIND_COAST;
    default:
        return false;
    }
}

static bool has_place(const struct dsc_call *call, enum dsc_field field)
{
    if (field == DSC_FIELD_POSITION && dsc_working_is_position(call))
        return true;
    if (field == DSC_FIELD_CATEGORY && call->type == DSC_TYPE_DISTRESS)
        return true; /* the format specifier implies it (6.2) */
    return dsc_layout_has(call, field);
}

static void check_presence(const struct check *check)
{
    const struct dsc_call *call = check->call;
    for (enum dsc_field field = DSC_FIELD_TO; field <= DSC_FIELD_NUMBER; field++) {
        if (dsc_call_holds(call, field)) {
            if (!has_place(call, field))
                dsc_problem_add(check->problems, DSC_REASON_SURPLUS, field,
                                "this %s call takes no %s", check->type, dsc_field_words(field));
        } else if (is_required(call, field) && dsc_layout_has(call, field) &&
                   !(check->flawed >> field & 1)) {
            dsc_problem_add(check->problems, DSC_REASON_MISSING, field,
                            "missing; this %s call needs its %s", check->type,
                            dsc_field_words(field));
        }
    }
    if (call->position_refused && (call->type != DSC_TYPE_POSITION_ACK || call->position.known))
        dsc_problem_add(check->problems, DSC_REASON_SURPLUS, DSC_FIELD_POSITION,
                        "only a position-ack without a position can refuse one");
    if (dsc_working_is_position(call) && dsc_call_holds(call, DSC_FIELD_WORKING))
        dsc_problem_add(check->problems, DSC_REASON_SURPLUS, DSC_FIELD_WORKING,
                        "a call holds a position or a frequency, not both (8.3.2)");
}

static void check_tenth_digit(const struct check *check, enum dsc_field field,
                              struct dsc_identity identity)
{
    if (identity.tenth_digit)
        dsc_problem_add(check->problems, DSC_REASON_MALFORMED, field,
                        "the tenth digit is %d, not 0 (5.2)", identity.tenth_digit);
}

static void check_one_station(const struct check *check, enum dsc_field field,
                              struct dsc_identity identity)
{
    if (dsc_mmsi_kind(identity.mmsi) == DSC_KIND_GROUP)
        dsc_problem_add(check->problems, DSC_REASON_IDENTITY, field,
                        "%09" PRIu32 " is a group, where one station belongs (M.585)",
                        identity.mmsi);
}

/* An identity of no standard form breaks no rule of M.493, and shows as its kind. Nor does a call
 * to the own identity, which is how a ship tests one of its radios against another. */
static void check_identities(const struct check *check)
{
    const struct dsc_call *call = check->call;
    struct dsc_problems *problems = check->problems;
    check_tenth_digit(check, DSC_FIELD_TO, call->to);
    check_tenth_digit(check, DSC_FIELD_FROM, call->from);
    check_tenth_digit(check, DSC_FIELD_CASUALTY, call->casualty);

    /* Coast stations form groups too, under identities of their own kind. */
    enum dsc_station_kind to = dsc_mmsi_kind(call->to.mmsi);
    if (call->format == DSC_FORMAT_GROUP && to && to != DSC_KIND_GROUP && to != DSC_KIND_COAST)
        dsc_problem_add(problems, DSC_REASON_IDENTITY, DSC_FIELD_TO,
                        "a group's identity is 0 and a MID, such as 023212345 (M.585)");
    if (call->format != DSC_FORMAT_GROUP)
        check_one_station(check, DSC_FIELD_TO, call->to);
    check_one_station(check, DSC_FIELD_FROM, call->from);
    check_one_station(check, DSC_FIELD_CASUALTY, call->casualty);

    bool own_alert = dsc_same_station(call->from, call->casualty);
    if (call->type == DSC_TYPE_DISTRESS_ACK && own_alert)
        dsc_problem_add(problems, DSC_REASON_IDENTITY, DSC_FIELD_CASUALTY,
                        "an acknowledgement from the casualty itself is a distress-cancel");
    if (call->type == DSC_TYPE_DISTRESS_CANCEL && call->from.known && !own_alert)
        dsc_problem_add(problems, DSC_REASON_IDENTITY, DSC_FIELD_CASUALTY,
                        "only the casualty itself cancels its alert (Table 4.2)");
    if (call->atis[0] && call->atis[0] != '9')
        dsc_problem_add(problems, DSC_REASON_MALFORMED, DSC_FIELD_ATIS, "a code begins with 9");
}

static const char *element_flaw(struct dsc_element element, enum dsc_band band)
{
    if (element.kind == DSC_ELEMENT_NONE)
        return NULL;
    if (element.kind != DSC_ELEMENT_VHF_CHANNEL) {
        if (band == DSC_BAND_VHF)
            return "a call on VHF names a VHF channel (Table 5)";
        return element.value == 0 ? "there is no channel or frequency 0 (Table 5)" : NULL;
    }
    if (band == DSC_BAND_HF)
        return "a call on MF/HF names a frequency, not a VHF channel (Table 5)";
    if (element.value % 1000 == 0 || element.value / 1000 > 2)
        return "a VHF channel is 1 to 999, or that plus 1000 or 2000 (8.3.2.2.2)";
    return NULL;
}

static bool is_off_the_globe(double lat_deg, double lon_deg)
{
    return fabs(lat_deg) > 90 || fabs(lon_deg) > 180;
}

static void check_ranges(const struct check *check)
{
    const struct dsc_call *call = check->call;
    const char *flaw = element_flaw(call->rx, check->band);
    if (!flaw)
        flaw = element_flaw(call->tx, check->band);
    if (!flaw && call->tx.kind == DSC_ELEMENT_VHF_CHANNEL && call->format == DSC_FORMAT_AUTOMATIC)
        flaw = "a telephone call on VHF names one channel (8.3.2)";
    if (!flaw && dsc_working_needs_10_hz(call) && call->tc1 == DSC_TC1_SSB)
        flaw = "telephony uses steps of 0.1 kHz; 0.01 kHz is for fec, arq or data (8.3.2.1)";
    if (flaw)
        dsc_problem_add(check->problems, DSC_REASON_MALFORMED, DSC_FIELD_WORKING, "%s", flaw);

    if (is_off_the_globe(call->position.lat_deg, call->position.lon_deg))
        dsc_problem_add(check->problems, DSC_REASON_MALFORMED, DSC_FIELD_POSITION,
                        "lat is -90 to 90 and lon is -180 to 180 (8.1.2)");
    const struct dsc_area *area = &call->area;
    if (is_off_the_globe(area->lat_deg, area->lon_deg))
        dsc_problem_add(check->problems, DSC_REASON_MALFORMED, DSC_FIELD_AREA,
                        "area_lat is -90 to 90 and area_lon is -180 to 180 (5.3)");
    if (area->known && area->lat_deg - area->height_deg < -90)
        dsc_problem_add(check->problems, DSC_REASON_MALFORMED, DSC_FIELD_AREA,
                        "it runs past the south pole (5.3)");
    if (area->known && ((area->height_deg == 0 && !call->expansion.area.height.value) ||
                        (area->width_deg == 0 && !call->expansion.area.width.value)))
        dsc_problem_add(check->problems, DSC_REASON_MALFORMED, DSC_FIELD_AREA,
                        "a side of zero leaves it empty (5.3)");
}

bool dsc_validate(const struct dsc_call *call, enum dsc_edition edition, enum dsc_class equipment,
                  struct dsc_problems *problems)
{
    size_t before = problems->count;
    struct check check = { call, dsc_type_info(call->type)->name, dsc_call_band(call), 0,
                           problems };
    if (call->type == DSC_TYPE_UNKNOWN) {
        dsc_problem_add(problems, DSC_REASON_UNASSIGNED, DSC_FIELD_FORMAT,
                        "symbol %d opens none of the calls of M.493 (4.1)", call->format);
        return false;
    }
    check_raw_symbols(&check);
    check_presence(&check);
    check_identities(&check);
    check_ranges(&check);
    dsc_check_rows(call, edition, equipment, problems);
    if (edition != DSC_EDITION_EITHER)
        dsc_check_working_channel(call, problems);
    return problems->count == before;
}

bool dsc_validate_frequency(const struct dsc_call *call, double sent_khz, enum dsc_edition edition,
                            enum dsc_class equipment, struct dsc_problems *problems)
{
    enum { HF_MIN_KHZ = 3000, HF_MAX_KHZ = 30000 };
    if (edition == DSC_EDITION_EITHER || equipment == DSC_CLASS_ANY || sent_khz < HF_MIN_KHZ ||
        sent_khz > HF_MAX_KHZ)
        return true;
    if (equipment == DSC_CLASS_B)
        dsc_problem_add(problems, DSC_REASON_CLASS, DSC_FIELD_NONE,
                        "class B is for MF and VHF, not HF (Annex 2, 3)");
    else if (call->type == DSC_TYPE_DISTRESS_ACK && equipment != DSC_CLASS_COAST)
        dsc_problem_add(problems, DSC_REASON_CLASS, DSC_FIELD_NONE,
                        "on HF only a coast station acknowledges an alert (Table 4.2)");
    else
        return true;
    return false;
}
