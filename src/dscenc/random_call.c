/* Each draw is a statement of its own: C leaves the order within an expression to the compiler,
 * and a seed must name the same calls everywhere. */
#include "dscenc/random_call.h"

#include "call/expansion.h"

#include <stdio.h>
#include <string.h>

struct dsc_choice enc_rows_for(enum dsc_type type, enum dsc_band band, enum dsc_class equipment)
{
    const struct dsc_choice all = dsc_choose(type, band);
    struct dsc_choice sent = { 0 };
    for (size_t i = 0; i < all.count; i++)
        if (!equipment || dsc_row_senders(all.rows[i], band) >> equipment & 1)
            sent.rows[sent.count++] = all.rows[i];
    return sent;
}

static int32_t between(struct dsc_random *random, int32_t least, int32_t most)
{
    return least + (int32_t)dsc_random_below(random, (uint32_t)(most - least + 1));
}

static bool one_in(struct dsc_random *random, uint32_t cases)
{
    return dsc_random_below(random, cases) == 0;
}

static dsc_symbol one_of(struct dsc_random *random, dsc_code_set set)
{
    if (!set)
        return 0;
    for (int32_t skip = between(random, 0, __builtin_popcount(set) - 1); skip > 0; skip--)
        set &= set - 1;
    return (dsc_symbol)(DSC_FIRST_COMMAND + __builtin_ctz(set));
}

static struct dsc_identity draw_identity(struct dsc_random *random, enum dsc_station_kind kind)
{
    uint32_t mid = 972;
    while (kind != DSC_KIND_MOB && !dsc_mid_country(mid))
        mid = (uint32_t)between(random, 201, 775);
    uint32_t serials = kind == DSC_KIND_COAST ? 10000 : kind == DSC_KIND_GROUP ? 100000 : 1000000;
    return dsc_mmsi(mid * serials + dsc_random_below(random, serials));
}

static struct dsc_identity draw_other(struct dsc_random *random, enum dsc_station_kind kind,
                                      struct dsc_identity taken)
{
    struct dsc_identity identity = taken;
    while (dsc_same_station(identity, taken))
        identity = draw_identity(random, kind);
    return identity;
}

static enum dsc_station_kind draw_sender(struct dsc_random *random, const struct dsc_row *row,
                                         enum dsc_class equipment)
{
    if (!equipment && row->senders)
        equipment = (enum dsc_class)(one_of(random, row->senders) - DSC_FIRST_COMMAND);
    if (equipment == DSC_CLASS_M)
        return DSC_KIND_MOB;
    return equipment == DSC_CLASS_COAST ? DSC_KIND_COAST : DSC_KIND_SHIP;
}

static void draw_stations(struct dsc_random *random, enum dsc_station_kind sender,
                          struct dsc_call *call)
{
    call->from = draw_identity(random, sender);
    if (dsc_layout_has(call, DSC_FIELD_TO)) {
        bool ashore =
            sender == DSC_KIND_SHIP && (call->format == DSC_FORMAT_AUTOMATIC || one_in(random, 2));
        enum dsc_station_kind kind = ashore ? DSC_KIND_COAST : DSC_KIND_SHIP;
        call->to = draw_other(random, call->format == DSC_FORMAT_GROUP ? DSC_KIND_GROUP : kind,
                              call->from);
    }
    if (!dsc_layout_has(call, DSC_FIELD_CASUALTY))
        return;
    bool overboard = call->nature == DSC_NATURE_MAN_OVERBOARD && call->comm == DSC_NO_INFORMATION;
    if (call->type == DSC_TYPE_DISTRESS_CANCEL || sender == DSC_KIND_MOB)
        call->casualty = call->from;
    else if (call->type == DSC_TYPE_DISTRESS_ACK || !one_in(random, 8))
        call->casualty = draw_other(random, overboard ? DSC_KIND_MOB : DSC_KIND_SHIP, call->from);
}

static double draw_angle(struct dsc_random *random, int32_t most_deg, bool fine)
{
    int32_t unit = fine ? 1 : DSC_STEPS_PER_MINUTE;
    int32_t most = most_deg * (DSC_STEPS_PER_DEGREE / unit);
    return (double)(between(random, -most, most) * unit) / DSC_STEPS_PER_DEGREE;
}

static struct dsc_position draw_position(struct dsc_random *random, bool fine)
{
    double lat_deg = draw_angle(random, 90, fine);
    return dsc_position_at(lat_deg, draw_angle(random, 180, fine));
}

static void draw_text(struct dsc_random *random, const char *alphabet, int32_t length, char *text)
{
    for (int32_t i = 0; i < length; i++)
        text[i] = alphabet[dsc_random_below(random, (uint32_t)strlen(alphabet))];
}

static void draw_area(struct dsc_random *random, struct dsc_area *area)
{
    area->known = true;
    area->height_deg = between(random, 1, 40);
    area->width_deg = between(random, 1, 60);
    area->lat_deg = between(random, area->height_deg - 90, 90);
    area->lon_deg = between(random, -180, 180);
}

static void draw_expansion(struct dsc_random *random, struct dsc_expansion *expansion)
{
    if (one_in(random, 2)) {
        expansion->fix_source = dsc_quantity(between(random, 0, 8));
        expansion->hdop_tenths = dsc_quantity(between(random, 5, 99));
        expansion->datum = dsc_quantity(between(random, 0, 2));
    }
    if (one_in(random, 2)) {
        expansion->speed_tenths_kn = dsc_quantity(between(random, 0, 400));
        expansion->course_tenths_deg = dsc_quantity(between(random, 0, 3599));
    }
    if (one_in(random, 2))
        draw_text(random, strchr(DSC_NAME_ALPHABET, 'A'), between(random, 1, DSC_NAME_LENGTH_MAX),
                  expansion->name);
    if (one_in(random, 2))
        expansion->persons = dsc_quantity(between(random, 1, 300));
}

static void draw_fix(struct dsc_random *random, struct dsc_call *call)
{
    if (one_in(random, 10)) {
        call->position_refused = call->type == DSC_TYPE_POSITION_ACK && one_in(random, 2);
        return;
    }
    call->position = draw_position(random, one_in(random, 2));
    call->utc_minutes = dsc_quantity(between(random, 0, 24 * 60 - 1));
    if (call->position.fine && one_in(random, 8))
        draw_expansion(random, &call->expansion);
}

static struct dsc_element draw_frequency(struct dsc_random *random, int32_t step_hz)
{
    return dsc_frequency_hz(step_hz * between(random, 1605000 / step_hz, 27500000 / step_hz));
}

static void draw_working(struct dsc_random *random, unsigned allowed, struct dsc_call *call)
{
    if (!allowed || one_in(random, 8))
        return;
    if (allowed & DSC_MAY_LOCATE) {
        call->position = draw_position(random, false);
    } else if (call->band == DSC_BAND_VHF) {
        int32_t channel = between(random, 1, 57); /* RR Appendix 18 has 1 to 28 and 60 to 88 */
        call->rx = dsc_vhf_channel(channel <= 28 ? channel : channel + 31);
    } else {
        bool telex = call->tc1 == DSC_TC1_FEC || call->tc1 == DSC_TC1_ARQ;
        int32_t step_hz = telex && one_in(random, 2) ? 10 : 100;
        call->rx = draw_frequency(random, step_hz);
        if (!one_in(random, 3))
            call->tx = draw_frequency(random, step_hz);
    }
}

struct dsc_call enc_random_call(struct dsc_random *random, enum dsc_type type, enum dsc_band band,
                                enum dsc_class equipment)
{
    const struct dsc_choice choice = enc_rows_for(type, band, equipment);
    const struct dsc_row *row = choice.rows[dsc_random_below(random, (uint32_t)choice.count)];
    struct dsc_call call = { .type = type, .band = band };
    for (size_t i = 0; i < DSC_COLUMN_COUNT; i++)
        dsc_call_set_code(&call, &dsc_columns[i],
                          one_of(random, dsc_row_set(row, &dsc_columns[i])));

    if (type == DSC_TYPE_ATIS) {
        uint32_t mmsi = draw_identity(random, DSC_KIND_SHIP).mmsi;
        snprintf(call.atis, sizeof call.atis, "9%09u", (unsigned)(mmsi % (DSC_MMSI_MAX + 1U)));
        return call;
    }
    draw_stations(random, draw_sender(random, row, equipment), &call);
    draw_working(random, row->working, &call);
    if (dsc_layout_has(&call, DSC_FIELD_AREA))
        draw_area(random, &call.area);
    if (dsc_layout_has(&call, DSC_FIELD_POSITION))
        draw_fix(random, &call);
    if (dsc_layout_has(&call, DSC_FIELD_DURATION) && !one_in(random, 8))
        call.duration_s = dsc_quantity(between(random, 0, 2 * 3600));
    if (dsc_layout_has(&call, DSC_FIELD_NUMBER))
        draw_text(random, "0123456789", between(random, 3, DSC_NUMBER_DIGITS_MAX), call.number);
    return call;
}
