#include "dscdec/formats/wording.h"

#include "text/position.h"

void word_origin(struct dsc_buffer *out, uint32_t mmsi)
{
    if (mmsi == DSC_ALL_COAST_STATIONS) {
        dsc_put(out, " (all coast stations)");
        return;
    }
    const enum dsc_station_kind kind = dsc_mmsi_kind(mmsi);
    const struct dsc_country *country = dsc_mmsi_country(mmsi);
    dsc_put(out, " (");
    if (kind != DSC_KIND_SHIP || !country) /* ships are the rule, and go without saying */
        dsc_put_format(out, "%s%s", dsc_kind_words(kind), country ? ", " : "");
    dsc_put(out, country ? country->name : "");
    dsc_put_char(out, ')');
}

void word_mmsi(struct dsc_buffer *out, uint32_t mmsi, const char *name)
{
    dsc_put_integer(out, mmsi, DSC_MMSI_DIGITS);
    if (name) {
        dsc_put_char(out, ' ');
        dsc_put_printable(out, name);
    }
    word_origin(out, mmsi);
}

void word_station(struct dsc_buffer *out, const struct decoded_line *decoded, enum dsc_field field)
{
    const struct dsc_identity identity = decoded_identity(decoded, field);
    char digits[FIELD_DIGITS + 1];
    if (identity.known) {
        word_mmsi(out, identity.mmsi, decoded_name(decoded, field));
    } else if (decoded_digits(decoded, field, digits)) {
        dsc_put_bytes(out, digits, DSC_MMSI_DIGITS);
    } else {
        const bool withheld = field == DSC_FIELD_CASUALTY && !decoded_lost(decoded, field) &&
                              dsc_span_of(&decoded->parsed.spans, field);
        dsc_put(out, withheld ? "unknown" : "?????????");
    }
}

void word_code(struct dsc_buffer *out, enum dsc_code_list list, dsc_symbol symbol)
{
    const struct dsc_code *code = dsc_code(list, symbol);
    if (code)
        dsc_put(out, code->words);
    else if (symbol == DSC_LOST)
        dsc_put(out, "lost");
    else
        dsc_put_format(out, "unassigned code %d", symbol);
}

void word_partial_position(struct dsc_buffer *out, const char *digits)
{
    const int quadrant = digits[0] >= '0' && digits[0] <= '3' ? digits[0] - '0' : 4;
    dsc_put_format(out, "%.2s°%.2s'%c %.3s°%.2s'%c", digits + 1, digits + 3, "NNSS?"[quadrant],
                   digits + 5, digits + 8, "EWEW?"[quadrant]);
}

static bool word_position(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const struct dsc_call *call = &decoded->parsed.call;
    char text[DSC_POSITION_TEXT_SIZE];
    if (call->position.known) {
        dsc_position_write(&call->position, text);
        dsc_put(out, text);
    } else if (decoded_position_remnant(decoded, text)) {
        word_partial_position(out, text);
    } else if (decoded_lost(decoded, DSC_FIELD_POSITION)) {
        dsc_put(out, "position lost");
    } else if (call->position_refused) {
        dsc_put(out, "position withheld");
    } else if (dsc_span_of(&decoded->parsed.spans, DSC_FIELD_POSITION)) {
        dsc_put(out, "position unknown");
    } else {
        return false;
    }
    return true;
}

void word_element(struct dsc_buffer *out, const char *prefix, struct dsc_element element)
{
    dsc_put(out, prefix);
    if (element.kind == DSC_ELEMENT_FREQUENCY) {
        dsc_put_decimal(out, element.value / 1000.0, 2);
        dsc_put(out, " kHz");
    } else if (element.kind == DSC_ELEMENT_HF_CHANNEL) {
        dsc_put_format(out, "MF/HF channel %d", (int)element.value);
    } else {
        dsc_put_format(out, "channel %02d", (int)element.value);
    }
}

static bool word_working(struct dsc_buffer *out, const struct dsc_call *call)
{
    const bool has_rx = call->rx.kind != DSC_ELEMENT_NONE;
    const bool has_tx = call->tx.kind != DSC_ELEMENT_NONE;
    const bool same = call->rx.kind == call->tx.kind && call->rx.value == call->tx.value;
    if (has_rx)
        word_element(out, has_tx && !same ? "receive " : "", call->rx);
    if (has_tx && !same)
        word_element(out, has_rx ? ", transmit " : "transmit ", call->tx);
    return has_rx || has_tx;
}

static bool word_atis(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    const char *atis = decoded->parsed.call.atis;
    char digits[FIELD_DIGITS + 1];
    if (*atis == '\0') {
        dsc_put(out, decoded_digits(decoded, DSC_FIELD_ATIS, digits) ? digits : "??????????");
        return true;
    }
    dsc_put(out, atis);
    const struct dsc_country *country = dsc_atis_country(atis);
    char call_sign[DSC_CALL_SIGN_SIZE];
    if (country && dsc_atis_call_sign(atis, call_sign))
        dsc_put_format(out, " (%s, perhaps %s)", country->name, call_sign);
    else if (country)
        dsc_put_format(out, " (%s)", country->name);
    return true;
}

static bool word_area(struct dsc_buffer *out, const struct decoded_line *decoded)
{
    char text[DSC_POSITION_TEXT_SIZE];
    if (decoded->parsed.call.area.known) {
        dsc_area_write(&decoded->parsed.call.area, text);
        dsc_put(out, text);
    } else {
        dsc_put(out, decoded_digits(decoded, DSC_FIELD_AREA, text) ? text : "??????????");
    }
    return true;
}

bool word_field(struct dsc_buffer *out, const struct decoded_line *decoded, enum dsc_field field)
{
    const struct dsc_call *call = &decoded->parsed.call;
    const int minutes = call->utc_minutes.value;
    const int seconds = call->duration_s.value;
    switch (field) {
    case DSC_FIELD_AREA:
        return word_area(out, decoded);
    case DSC_FIELD_ATIS:
        return word_atis(out, decoded);
    case DSC_FIELD_POSITION:
        return word_position(out, decoded);
    case DSC_FIELD_WORKING:
        return word_working(out, call);
    case DSC_FIELD_UTC:
        if (call->utc_minutes.known)
            dsc_put_format(out, "at %02d:%02d UTC", minutes / 60, minutes % 60);
        return call->utc_minutes.known;
    case DSC_FIELD_DURATION:
        if (call->duration_s.known)
            dsc_put_format(out, "chargeable time %d:%02d:%02d", seconds / 3600, seconds / 60 % 60,
                           seconds % 60);
        return call->duration_s.known;
    case DSC_FIELD_NUMBER:
        if (call->number[0] != '\0')
            dsc_put_format(out, "number %s", call->number);
        return call->number[0] != '\0';
    default:
        return false;
    }
}

/* Continues the list that began at `start`. */
static void word_quantity(struct dsc_buffer *out, size_t start, const char *label,
                          struct dsc_quantity quantity, double scale, const char *unit)
{
    if (!quantity.known)
        return;
    dsc_put_format(out, "%s%s ", out->length > start ? ", " : "", label);
    dsc_put_decimal(out, quantity.value / scale, 2);
    dsc_put(out, unit);
}

static void word_fix(struct dsc_buffer *out, const struct dsc_expansion *expansion)
{
    const size_t start = out->length;
    if (expansion->fix_source.known) {
        dsc_put(out, "fix: ");
        word_code(out, DSC_FIX_SOURCES, (dsc_symbol)expansion->fix_source.value);
    }
    word_quantity(out, start, "HDOP", expansion->hdop_tenths, 10, "");
    if (expansion->datum.known) {
        dsc_put(out, out->length > start ? ", " : "");
        word_code(out, DSC_DATUMS, (dsc_symbol)expansion->datum.value);
    }
}

static void word_finer_area(struct dsc_buffer *out, const struct dsc_expansion *expansion)
{
    const size_t start = out->length;
    word_quantity(out, start, "area latitude", expansion->area.lat, 100, "'");
    word_quantity(out, start, "area longitude", expansion->area.lon, 100, "'");
    word_quantity(out, start, "area height", expansion->area.height, 100, "'");
    word_quantity(out, start, "area width", expansion->area.width, 100, "'");
    word_quantity(out, start, "area speed", expansion->area.speed_tenths_kn, 10, " kn");
    word_quantity(out, start, "area course", expansion->area.course_tenths_deg, 10, "°");
}

bool word_expansion(struct dsc_buffer *out, const struct dsc_expansion *expansion,
                    dsc_symbol specifier)
{
    const size_t start = out->length;
    const bool requested = dsc_set_has(expansion->requested, specifier);
    if (requested || dsc_set_has(expansion->unavailable, specifier)) {
        word_code(out, DSC_SPECIFIERS, specifier);
        dsc_put(out, requested ? " requested" : " not available");
    } else if (specifier == DSC_EXPAND_FIX) {
        word_fix(out, expansion);
    } else if (specifier == DSC_EXPAND_SPEED) {
        word_quantity(out, start, "speed", expansion->speed_tenths_kn, 10, " kn");
    } else if (specifier == DSC_EXPAND_COURSE) {
        word_quantity(out, start, "course", expansion->course_tenths_deg, 10, "°");
    } else if (specifier == DSC_EXPAND_NAME && expansion->name[0] != '\0') {
        dsc_put_format(out, "name %s", expansion->name);
    } else if (specifier == DSC_EXPAND_AREA) {
        word_finer_area(out, expansion);
    } else if (specifier == DSC_EXPAND_PERSONS && expansion->persons.known) {
        dsc_put_format(out, "%d aboard", (int)expansion->persons.value);
    }
    return out->length > start;
}
