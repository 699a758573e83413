#include "traffic/report.h"

#include "base/least.h"

#include <math.h>
#include <string.h>

#define ALL_LOST "??????????"

enum dsc_role dsc_role_of(const struct dsc_call *call)
{
    switch (call->type) {
    case DSC_TYPE_DISTRESS:
        return DSC_ROLE_ALERT;
    case DSC_TYPE_DISTRESS_RELAY:
        return dsc_same_station(call->from, call->casualty) ? DSC_ROLE_ALERT : DSC_ROLE_RELAY;
    case DSC_TYPE_DISTRESS_RELAY_ACK:
        return dsc_same_station(call->to, call->casualty) ? DSC_ROLE_ACK : DSC_ROLE_RELAY;
    case DSC_TYPE_DISTRESS_ACK:
        return DSC_ROLE_ACK;
    case DSC_TYPE_DISTRESS_CANCEL:
        return DSC_ROLE_CANCEL;
    default:
        return DSC_ROLE_NONE;
    }
}

/* The ten digits of an identity or a position, with `?` for each that did not arrive. */
static void read_digits(const struct dsc_symbols *symbols, const struct dsc_span *span,
                        char digits[DSC_POSITION_DIGITS + 1])
{
    memcpy(digits, ALL_LOST, sizeof ALL_LOST);
    if (!span)
        return;
    struct dsc_span whole = *span;
    whole.count = (uint8_t)dsc_least(span->count, DSC_POSITION_DIGITS / 2);
    dsc_span_digits(symbols, &whole, digits);
    if (whole.count < DSC_POSITION_DIGITS / 2)
        digits[2 * whole.count] = '?';
}

static struct dsc_casualty read_casualty(const struct dsc_parsed *parsed,
                                         const struct dsc_symbols *symbols, uint32_t omitted)
{
    const bool damaged = parsed->status == DSC_STATUS_DAMAGED;
    const enum dsc_field field =
        parsed->call.type == DSC_TYPE_DISTRESS ? DSC_FIELD_FROM : DSC_FIELD_CASUALTY;
    const struct dsc_span *span = dsc_span_of(&parsed->spans, field);
    struct dsc_casualty casualty = { .identity = dsc_call_casualty(&parsed->call) };
    char digits[DSC_POSITION_DIGITS + 1];
    read_digits(symbols, span, digits);
    memcpy(casualty.digits, digits, DSC_MMSI_DIGITS);

    const bool arrived = span && span->count == DSC_POSITION_DIGITS / 2 &&
                         dsc_ecc(symbols->at + span->start, span->count) != DSC_LOST;
    if (casualty.identity.known)
        casualty.kind = damaged ? DSC_CASUALTY_DAMAGED : DSC_CASUALTY_KNOWN;
    else if (arrived)
        casualty.kind = DSC_CASUALTY_UNKNOWN;
    else if (damaged && !(omitted >> field & 1))
        casualty.kind = DSC_CASUALTY_DAMAGED;
    return casualty;
}

struct dsc_report dsc_report_of(const struct dsc_parsed *parsed, const struct dsc_symbols *symbols,
                                uint32_t omitted, const struct dsc_heard *heard)
{
    const struct dsc_call *call = &parsed->call;
    const struct dsc_expansion *expansion = &call->expansion;
    const bool damaged = parsed->status == DSC_STATUS_DAMAGED;
    struct dsc_report report = {
        .heard = *heard,
        .fix = { call->position, call->utc_minutes, damaged },
        .casualty = read_casualty(parsed, symbols, omitted),
        .particulars = { expansion->persons, expansion->speed_tenths_kn,
                         expansion->course_tenths_deg, "" },
        .from = call->from,
        .type = call->type,
        .role = dsc_role_of(call),
        .nature = call->nature,
        .damaged = damaged,
    };
    memcpy(report.particulars.name, expansion->name, sizeof expansion->name);
    read_digits(symbols, dsc_span_of(&parsed->spans, DSC_FIELD_POSITION), report.position_digits);
    return report;
}

struct dsc_report dsc_report_of_alarm_signal(const struct dsc_heard *heard)
{
    return (struct dsc_report){ .heard = *heard,
                                .casualty.digits = "?????????",
                                .position_digits = ALL_LOST,
                                .is_alarm_signal = true };
}

static bool same_minute(double a_deg, double b_deg)
{
    return !signbit(a_deg) == !signbit(b_deg) && dsc_angle_steps(a_deg) / DSC_STEPS_PER_MINUTE ==
                                                     dsc_angle_steps(b_deg) / DSC_STEPS_PER_MINUTE;
}

bool dsc_same_place(const struct dsc_position *a, const struct dsc_position *b)
{
    return a->known && b->known && same_minute(a->lat_deg, b->lat_deg) &&
           same_minute(a->lon_deg, b->lon_deg);
}

bool dsc_same_event(const struct dsc_call *a, const struct dsc_call *b)
{
    const struct dsc_identity casualty = dsc_call_casualty(a);
    return a->band == b->band && casualty.mmsi == dsc_call_casualty(b).mmsi &&
           a->nature == b->nature && (a->band != DSC_BAND_HF || a->comm == b->comm) &&
           (casualty.known || dsc_same_place(&a->position, &b->position) ||
            (!a->position.known && !b->position.known));
}
