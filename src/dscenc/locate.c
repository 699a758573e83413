#include "dscenc/locate.h"

#include "call/band.h"

enum need { NOT_WANTED, WELCOME, WORTH_A_WARNING, REQUIRED };

/* The position in an acknowledgement or a relay is somebody else's. */
static enum need need_of_own_position(const struct dsc_call *call, enum dsc_band band)
{
    if (call->type == DSC_TYPE_DISTRESS || call->type == DSC_TYPE_DISTRESS_CANCEL ||
        (call->type == DSC_TYPE_DISTRESS_RELAY && dsc_same_station(call->from, call->casualty)))
        return WORTH_A_WARNING;
    if (call->type == DSC_TYPE_POSITION_ACK)
        return REQUIRED;
    /* On MF/HF a ship gives its position so that the coast can choose a frequency (8.3.2.3.1). */
    bool request = call->type == DSC_TYPE_INDIVIDUAL || call->type == DSC_TYPE_PHONE;
    bool open =
        !call->rx.kind && !call->tx.kind && dsc_mmsi_kind(call->from.mmsi) != DSC_KIND_COAST;
    return request && open && band == DSC_BAND_HF ? WELCOME : NOT_WANTED;
}

static bool get_fix(struct encoder *encoder, enum need need, struct dsc_fix *fix)
{
    struct dsc_buffer problem = { 0 };
    const enum dsc_gpsd_state state =
        dsc_gpsd_fix(encoder->gpsd, encoder->gpsd_wait_ms, fix, &problem);
    encoder->gpsd_wait_ms = 0;
    const char *why = dsc_buffer_text(&problem);
    if (state == DSC_GPSD_DOUBTFUL) {
        dsc_warn_at(encoder->place, "%s; the call has it, so check it", why);
    } else if (state == DSC_GPSD_LOST) {
        dsc_warn_at(encoder->place, "%s; the call has the last fix and its time", why);
    } else if (state != DSC_GPSD_FIX && need == REQUIRED) {
        dsc_warn_at(encoder->place, "%s; this call needs a position", why);
        dsc_raise_exit_status(DSC_EXIT_FAILED);
    } else if (state != DSC_GPSD_FIX) {
        dsc_warn_at(encoder->place, "%s; the call goes out with its position unknown", why);
    }
    dsc_buffer_free(&problem);
    return state < DSC_GPSD_UNREACHABLE;
}

static bool take_own_position(struct encoder *encoder, struct dsc_description *description)
{
    struct dsc_call *call = &description->call;
    enum dsc_band band = call->band ? call->band : encoder->options->band;
    enum need need = need_of_own_position(call, band ? band : dsc_call_band(call));
    struct dsc_fix fix;
    if (need == NOT_WANTED)
        return true;
    if (!get_fix(encoder, need, &fix))
        return need != REQUIRED;
    call->position = dsc_position_at(fix.lat_deg, fix.lon_deg);
    if (dsc_layout_has(call, DSC_FIELD_UTC)) {
        call->utc_minutes = dsc_utc_minutes(fix.utc_ms);
        if (description->fine == DSC_FINE_IF_NEEDED)
            description->fine = DSC_FINE_ALWAYS;
    }
    return true;
}

/* The tables give an expansion only to the calls that have a position field of their own. */
static void settle_resolution(struct dsc_description *description)
{
    struct dsc_position *position = &description->call.position;
    if (!position->known)
        return;
    if (description->fine == DSC_FINE_IF_NEEDED)
        position->fine = dsc_layout_has(&description->call, DSC_FIELD_POSITION) &&
                         dsc_position_at(position->lat_deg, position->lon_deg).fine;
    else
        position->fine = description->fine == DSC_FINE_ALWAYS;
}

/* The ship's position by default (12.8); for a relay, that of the casualty. */
static bool find_centre(struct encoder *encoder, struct dsc_description *description)
{
    struct dsc_call *call = &description->call;
    struct dsc_fix fix;
    if (description->area_centre.known)
        return true;
    if (call->position.known) {
        description->area_centre = call->position;
        if (call->type == DSC_TYPE_AREA)
            call->position = (struct dsc_position){ 0 };
        return true;
    }
    if (!encoder->gpsd) {
        dsc_refuse(encoder->place, "area: missing; give area_lat, area_lon, area_height and "
                                   "area_width, or area_centre and area_range_nm, or --gpsd");
        return false;
    }
    if (!get_fix(encoder, REQUIRED, &fix))
        return false;
    description->area_centre = dsc_position_at(fix.lat_deg, fix.lon_deg);
    return true;
}

static bool settle_area(struct encoder *encoder, struct dsc_description *description)
{
    struct dsc_call *call = &description->call;
    struct dsc_measure range_nm = description->area_range_nm;
    bool needs_one = call->type == DSC_TYPE_AREA && !call->area.known &&
                     !dsc_raw_has(&call->raw, DSC_FIELD_AREA);
    if (!needs_one && !description->area_centre.known && !range_nm.known)
        return true;
    if (!find_centre(encoder, description))
        return false;

    call->area = dsc_area_around(&description->area_centre,
                                 range_nm.known ? range_nm.value : DSC_AREA_DEFAULT_RANGE_NM);
    return true;
}

bool enc_locate(struct encoder *encoder, struct dsc_description *description)
{
    if (encoder->gpsd && !description->position_given && !take_own_position(encoder, description))
        return false;
    settle_resolution(description);
    return settle_area(encoder, description);
}
