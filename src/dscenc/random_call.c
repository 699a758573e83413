/* Each draw is a statement of its own: C leaves the order within an expression to the compiler,
 * and a seed must name the same calls everywhere. */
#include "dscenc/random_call.h"

#include "call/expansion.h"
#include "call/validate.h"

#include <stdio.h>
#include <string.h>

/* A telephone call is between a ship and a coast station. */
static dsc_class_set senders_for(const struct dsc_row *row, enum dsc_band band,
                                 const struct enc_wishes *wishes)
{
    const dsc_class_set coast = 1U << DSC_CLASS_COAST;
    const dsc_class_set senders = dsc_row_senders(row, wishes->edition, band);
    if (!wishes->receiver || row->format != DSC_SET(DSC_FORMAT_AUTOMATIC))
        return senders;
    return senders & (wishes->receiver == DSC_CLASS_COAST ? ~coast : coast);
}

struct dsc_choice enc_rows_for(enum dsc_type type, enum dsc_band band,
                               const struct enc_wishes *wishes)
{
    const struct dsc_choice all = dsc_choose_in(wishes->edition, type, band);
    struct dsc_choice fit = { .edition = wishes->edition };
    for (size_t i = 0; i < all.count; i++) {
        const struct dsc_row *row = all.rows[i];
        if ((!wishes->sender || senders_for(row, band, wishes) >> wishes->sender & 1) &&
            (!wishes->receiver ||
             dsc_row_receivers(row, wishes->edition, band) >> wishes->receiver & 1))
            fit.rows[fit.count++] = row;
    }
    return fit;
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

static enum dsc_station_kind kind_of(enum dsc_class equipment)
{
    if (equipment == DSC_CLASS_M)
        return DSC_KIND_MOB;
    return equipment == DSC_CLASS_COAST ? DSC_KIND_COAST : DSC_KIND_SHIP;
}

static enum dsc_station_kind draw_sender(struct dsc_random *random, const struct dsc_row *row,
                                         const struct enc_wishes *wishes)
{
    const dsc_class_set senders = senders_for(row, DSC_BAND_UNKNOWN, wishes);
    if (wishes->sender || !senders)
        return kind_of(wishes->sender);
    return kind_of((enum dsc_class)(one_of(random, senders) - DSC_FIRST_COMMAND));
}

static struct dsc_identity draw_addressee(struct dsc_random *random, enum dsc_station_kind sender,
                                          const struct enc_wishes *wishes,
                                          const struct dsc_call *call)
{
    const bool ashore =
        sender == DSC_KIND_SHIP && (call->format == DSC_FORMAT_AUTOMATIC || one_in(random, 2));
    if (call->format == DSC_FORMAT_GROUP)
        return wishes->group.known ? wishes->group : draw_other(random, DSC_KIND_GROUP, call->from);
    if (wishes->station.known)
        return wishes->station;
    if (wishes->receiver)
        return draw_other(random, kind_of(wishes->receiver), call->from);
    return draw_other(random, ashore ? DSC_KIND_COAST : DSC_KIND_SHIP, call->from);
}

static void draw_stations(struct dsc_random *random, enum dsc_station_kind sender,
                          const struct enc_wishes *wishes, struct dsc_call *call)
{
    call->from = draw_identity(random, sender);
    if (dsc_layout_has(call, DSC_FIELD_TO))
        call->to = draw_addressee(random, sender, wishes, call);
    if (!dsc_layout_has(call, DSC_FIELD_CASUALTY))
        return;
    bool overboard = call->nature == DSC_NATURE_MAN_OVERBOARD && call->comm == DSC_NO_INFORMATION;
    if (call->type == DSC_TYPE_DISTRESS_CANCEL || sender == DSC_KIND_MOB)
        call->casualty = call->from;
    else if (wishes->receiver == DSC_CLASS_M && (call->to.known || wishes->station.known) &&
             call->format != DSC_FORMAT_GROUP)
        call->casualty = call->to.known ? call->to : wishes->station;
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

static struct dsc_call draw_call(struct dsc_random *random, enum dsc_type type, enum dsc_band band,
                                 const struct enc_wishes *wishes)
{
    const struct dsc_choice choice = enc_rows_for(type, band, wishes);
    const struct dsc_row *row = choice.rows[dsc_random_below(random, (uint32_t)choice.count)];
    struct dsc_call call = { .type = type, .band = band };
    for (size_t i = 0; i < DSC_COLUMN_COUNT; i++)
        dsc_call_set_code(&call, &dsc_columns[i],
                          one_of(random, dsc_row_set(row, wishes->edition, &dsc_columns[i])));
    if (wishes->receiver == DSC_CLASS_M && call.nature)
        call.nature = DSC_NATURE_MAN_OVERBOARD;

    if (type == DSC_TYPE_ATIS) {
        uint32_t mmsi = draw_identity(random, DSC_KIND_SHIP).mmsi;
        snprintf(call.atis, sizeof call.atis, "9%09u", (unsigned)(mmsi % (DSC_MMSI_MAX + 1U)));
        return call;
    }
    draw_stations(random, draw_sender(random, row, wishes), wishes, &call);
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

/* A row says nothing of the rules on working channels, so a call that breaks one is drawn again. */
struct dsc_call enc_random_call(struct dsc_random *random, enum dsc_type type, enum dsc_band band,
                                const struct enc_wishes *wishes)
{
    enum { DRAWS_MAX = 1000 }; /* then the wishes cannot be met, and the validator says why */
    struct dsc_call call = draw_call(random, type, band, wishes);
    for (int draws = 1; draws < DRAWS_MAX && wishes->edition != DSC_EDITION_EITHER; draws++) {
        struct dsc_problems problems;
        problems.count = 0;
        if (dsc_validate(&call, wishes->edition, wishes->sender, &problems))
            break;
        call = draw_call(random, type, band, wishes);
    }
    return call;
}
