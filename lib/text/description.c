#include "text/description.h"

#include "base/number.h"
#include "text/call_keys.h"
#include "text/position.h"

/* What only a description has, besides the keys of a call and the attributes of a line. */
enum shorthand { POSITION, AREA_CENTRE, AREA_RANGE, SHORTHAND_COUNT };

static const char *const shorthands[SHORTHAND_COUNT] = { "position", "area_centre",
                                                         "area_range_nm" };

/* What a decoder says about a call rather than of it. The first two show that one is speaking. */
enum { STATUS, SYMBOLS };
static const char *const remarks[] = { "status", "symbols", "problems", "snr", "repaired" };

enum { HALF_THE_GLOBE_NM = 180 * 60 };

/* The values by key, so that they can be read in an order that does not depend on the writer. */
struct values {
    const char *of_key[DSC_KEYS_MAX];
    const char *of_shorthand[SHORTHAND_COUNT];
};

static const char **slot_of(struct values *values, const char *name)
{
    const struct dsc_key *key = dsc_key_named(name, dsc_keys, dsc_key_count);
    return key ? &values->of_key[key - dsc_keys] : NULL;
}

static const char *value_of(const struct values *values, const char *name)
{
    return values->of_key[dsc_key_named(name, dsc_keys, dsc_key_count) - dsc_keys];
}

bool dsc_is_description_key(const char *name)
{
    return dsc_key_named(name, dsc_keys, dsc_key_count) ||
           dsc_name_index(name, shorthands, SHORTHAND_COUNT) >= 0 ||
           dsc_name_index(name, remarks, DSC_COUNT(remarks)) >= 0;
}

static bool complain_of_key(const char *typed, struct dsc_buffer *problem)
{
    if (dsc_same_name(typed, "freq") || dsc_same_name(typed, "frequency"))
        return dsc_complain(problem,
                            "'%s' is not a key; did you mean rx_khz, the working frequency? "
                            "(freq_khz is where the call itself is sent)",
                            typed);
    const char *names[DSC_PAIRS_MAX];
    size_t count = 0;
    for (size_t i = 0; i < SHORTHAND_COUNT; i++)
        names[count++] = shorthands[i];
    for (size_t i = 0; i < dsc_key_count; i++)
        names[count++] = dsc_keys[i].role == DSC_KEY_DERIVED ? NULL : dsc_keys[i].name;
    for (size_t i = 0; i < dsc_attribute_count; i++)
        names[count++] = dsc_attribute_keys[i].name;
    dsc_unknown_name(typed, "key", names, count, problem);
    return dsc_complain(problem, " (dsc-calls(5) lists the keys)");
}

static bool store(const char **slot, const struct dsc_pair *pair, struct dsc_buffer *problem)
{
    if (*slot || !pair->value) {
        dsc_put_format(problem, "%.40s: %s", pair->key,
                       *slot ? "given twice" : "expected one value, not an array or an object");
        return false;
    }
    *slot = pair->value;
    return true;
}

static bool take_remark(const struct dsc_pair *pair, struct dsc_description *description)
{
    int remark = dsc_name_index(pair->key, remarks, DSC_COUNT(remarks));
    if (remark == STATUS && pair->value)
        description->damaged = dsc_same_name(pair->value, "damaged");
    return remark >= 0;
}

static bool sort_other_pair(const struct dsc_pair *pair, struct values *values,
                            struct dsc_description *description, struct dsc_buffer *problem)
{
    int shorthand = dsc_name_index(pair->key, shorthands, SHORTHAND_COUNT);
    if (shorthand >= 0)
        return store(&values->of_shorthand[shorthand], pair, problem);
    const bool is_recording =
        description->from_decoder && pair->value && strcmp(pair->key, DSC_RECORDING_KEY) == 0;
    if (is_recording || dsc_is_attribute(pair->key)) {
        const char *value = NULL;
        if (!store(&value, pair, problem))
            return false;
        if (dsc_set_attribute(&description->attributes, pair->key, value, problem))
            return true;
        if (dsc_same_name(pair->key, "time") && strlen(value) <= strlen("14:05:00Z"))
            dsc_put(problem, "; for the time of a position, did you mean utc?");
        return false;
    }
    /* A decoder adds keys of its own, and passes on attributes that nobody knows. */
    return description->from_decoder || complain_of_key(pair->key, problem);
}

static bool sort_pairs(const struct dsc_pairs *pairs, struct values *values,
                       struct dsc_description *description, struct dsc_buffer *problem)
{
    for (size_t i = 0; i < pairs->count && !description->from_decoder; i++)
        description->from_decoder = dsc_name_index(pairs->at[i].key, remarks, SYMBOLS + 1) >= 0;
    for (const struct dsc_pair *pair = pairs->at; pair < pairs->at + pairs->count; pair++) {
        const char **slot = slot_of(values, pair->key);
        if (!slot && take_remark(pair, description))
            continue;
        if (!(slot ? store(slot, pair, problem)
                   : sort_other_pair(pair, values, description, problem)))
            return false;
    }
    return true;
}

static bool read_key(size_t key, const struct values *values, struct dsc_call *call,
                     struct dsc_buffer *problem)
{
    return dsc_key_read(&dsc_keys[key], values->of_key[key], call, problem) ||
           dsc_blame(problem, "%s: ", dsc_keys[key].name);
}

/* The type, which raw symbols are read by; then those; then the keys that may override them. */
static bool read_keys(const struct values *values, struct dsc_call *call,
                      struct dsc_buffer *problem)
{
    if (values->of_key[0] && !read_key(0, values, call, problem))
        return false;
    for (size_t key = 1; key < dsc_key_count; key++)
        if (values->of_key[key] && dsc_keys[key].role == DSC_KEY_RAW &&
            !read_key(key, values, call, problem))
            return false;

    call->position.fine &= call->position.known; /* a raw expansion had nothing to refine */

    bool elements_cleared = false;
    for (size_t key = 1; key < dsc_key_count; key++) {
        if (!values->of_key[key] || dsc_keys[key].role != DSC_KEY_FIELD)
            continue;
        if (dsc_keys[key].field == DSC_FIELD_WORKING && !elements_cleared) {
            call->rx = call->tx = (struct dsc_element){ 0 };
            elements_cleared = true;
        }
        if (!read_key(key, values, call, problem))
            return false;
    }
    return true;
}

/* Some keys mean nothing without their fellows. */
static bool all_or_none(const struct values *values, const char *const *names, size_t count,
                        struct dsc_buffer *problem)
{
    const char *given = NULL;
    const char *missing = NULL;
    for (size_t i = count; i-- > 0;)
        *(value_of(values, names[i]) ? &given : &missing) = names[i];
    if (given && missing)
        dsc_put_format(problem, "%s: missing; it goes with %s", missing, given);
    return !given || !missing;
}

static bool read_place(const struct values *values, enum shorthand shorthand,
                       struct dsc_position *position, struct dsc_buffer *problem)
{
    const char *text = values->of_shorthand[shorthand];
    return !text || dsc_position_read(text, position, problem) ||
           dsc_blame(problem, "%s: '%.60s': ", shorthands[shorthand], text);
}

static bool read_position(const struct values *values, struct dsc_description *description,
                          struct dsc_buffer *problem)
{
    static const char *const angles[] = { "lat", "lon" };
    struct dsc_position *position = &description->call.position;
    const char *text = values->of_shorthand[POSITION];
    if (value_of(values, "fine_position"))
        description->fine = position->fine ? DSC_FINE_ALWAYS : DSC_FINE_NEVER;
    description->position_given = text || position->known || description->call.position_refused ||
                                  dsc_raw_has(&description->call.raw, DSC_FIELD_POSITION);
    if (!text)
        return !position->known || all_or_none(values, angles, DSC_COUNT(angles), problem);
    if (!description->from_decoder && (value_of(values, "lat") || value_of(values, "lon"))) {
        dsc_put(problem, "position: give it or lat and lon, not both");
        return false;
    }
    *position = (struct dsc_position){ 0 };
    return dsc_same_name(text, "unknown") || read_place(values, POSITION, position, problem);
}

static bool read_area(const struct values *values, struct dsc_description *description,
                      struct dsc_buffer *problem)
{
    static const char *const box[] = { "area_lat", "area_lon", "area_height", "area_width" };
    const struct dsc_area *area = &description->call.area;
    const char *range = values->of_shorthand[AREA_RANGE];
    if (area->known || area->height_deg || area->width_deg) {
        if (!range && !values->of_shorthand[AREA_CENTRE])
            return all_or_none(values, box, DSC_COUNT(box), problem);
        dsc_put(problem, "area: give its corner and sides or its centre and range, not both");
        return false;
    }
    double range_nm = 0;
    if (range) {
        if (!dsc_parse_decimal(range, &range_nm) || range_nm <= 0 || range_nm > HALF_THE_GLOBE_NM) {
            dsc_put_format(problem, "%s: '%.40s': expected nautical miles, above 0 and up to %d",
                           shorthands[AREA_RANGE], range, HALF_THE_GLOBE_NM);
            return false;
        }
        description->area_range_nm = dsc_known(range_nm);
    }
    return read_place(values, AREA_CENTRE, &description->area_centre, problem);
}

bool dsc_parse_description(const struct dsc_pairs *pairs, struct dsc_description *description,
                           struct dsc_buffer *problem)
{
    struct values values = { 0 };
    *description = (struct dsc_description){ 0 };
    if (!sort_pairs(pairs, &values, description, problem))
        return false;

    const char *type = value_of(&values, "type");
    description->has_type = type != NULL;
    description->alarm = type && dsc_same_name(type, "alarm");
    if (description->alarm)
        return true;
    struct dsc_call *call = &description->call;
    call->band = description->attributes.band;
    if (!read_keys(&values, call, problem))
        return false;
    /* A decoder's casualty only repeats the sender here, so it follows when that is edited. */
    if (description->from_decoder && call->type == DSC_TYPE_DISTRESS_CANCEL)
        call->casualty.mmsi = call->from.mmsi;
    return read_position(&values, description, problem) && read_area(&values, description, problem);
}
