#include "call/expansion.h"

#include <math.h>
#include <string.h>

enum { REQUEST = 110, VALUES_MAX = 6 };

/* A number among an item's data. One that is absent is sent as 126s. */
struct value {
    size_t offset; /* of its quantity in struct dsc_expansion */
    size_t symbols;
    int32_t most;
};

#define VALUE(member, symbols, most)                                                               \
    {                                                                                              \
        offsetof(struct dsc_expansion, member), symbols, most                                      \
    }

/* The position and the name are not plain numbers, and have functions of their own. */
static const struct value item_values[][VALUES_MAX + 1] = {
    [DSC_EXPAND_FIX - DSC_EXPAND_POSITION] = { VALUE(fix_source, 1, 99), VALUE(hdop_tenths, 1, 99),
                                               VALUE(datum, 1, 99) },
    [DSC_EXPAND_SPEED - DSC_EXPAND_POSITION] = { VALUE(speed_tenths_kn, 2, 9999) },
    [DSC_EXPAND_COURSE - DSC_EXPAND_POSITION] = { VALUE(course_tenths_deg, 2, 3600) },
    [DSC_EXPAND_AREA - DSC_EXPAND_POSITION] = { VALUE(area.lat, 2, 9999), VALUE(area.lon, 2, 9999),
                                                VALUE(area.height, 2, 9999),
                                                VALUE(area.width, 2, 9999),
                                                VALUE(area.speed_tenths_kn, 2, 9999),
                                                VALUE(area.course_tenths_deg, 2, 3600) },
    [DSC_EXPAND_PERSONS - DSC_EXPAND_POSITION] = { VALUE(persons, 2, 9999) },
};

static bool is_specifier(dsc_symbol symbol)
{
    return symbol >= DSC_EXPAND_POSITION && symbol <= DSC_EXPAND_PERSONS;
}

static bool write_values(const struct dsc_expansion *expansion, const struct value *values,
                         struct dsc_symbols *out)
{
    bool any = false;
    for (; values->symbols; values++) {
        struct dsc_quantity quantity;
        memcpy(&quantity, (const char *)expansion + values->offset, sizeof quantity);
        if (quantity.known)
            dsc_digits_write(quantity.value, values->symbols, out);
        else
            dsc_filler_write(values->symbols, out);
        any |= quantity.known;
    }
    return any;
}

static bool write_position(const struct dsc_position *position, struct dsc_symbols *out)
{
    dsc_digits_write(dsc_angle_steps(position->lat_deg) % DSC_STEPS_PER_MINUTE, 2, out);
    dsc_digits_write(dsc_angle_steps(position->lon_deg) % DSC_STEPS_PER_MINUTE, 2, out);
    return position->known && position->fine;
}

static bool write_name(const char *name, struct dsc_symbols *out)
{
    static const char alphabet[] = DSC_NAME_ALPHABET;
    for (const char *c = name; *c; c++)
        dsc_symbols_append(out, (dsc_symbol)(strchrnul(alphabet, *c) - alphabet));
    return name[0] != '\0';
}

/* False when the call has no such data, whatever was written. */
static bool write_data(const struct dsc_call *call, int specifier, struct dsc_symbols *out)
{
    if (specifier == DSC_EXPAND_POSITION)
        return write_position(&call->position, out);
    if (specifier == DSC_EXPAND_NAME)
        return write_name(call->expansion.name, out);
    return write_values(&call->expansion, item_values[specifier - DSC_EXPAND_POSITION], out);
}

void dsc_expansion_write(const struct dsc_call *call, struct dsc_symbols *out)
{
    for (int specifier = DSC_EXPAND_POSITION; specifier <= DSC_EXPAND_PERSONS; specifier++) {
        size_t start = out->count;
        dsc_symbols_append(out, (dsc_symbol)specifier);
        if (dsc_set_has(call->expansion.requested, specifier))
            dsc_symbols_append(out, REQUEST);
        else if (dsc_set_has(call->expansion.unavailable, specifier))
            dsc_symbols_append(out, DSC_NO_INFORMATION);
        else if (!write_data(call, specifier, out))
            out->count = start;
    }
}

static const char *read_values(struct dsc_expansion *expansion, const struct value *values,
                               struct dsc_slice data)
{
    size_t width = 0;
    for (const struct value *value = values; value->symbols; value++)
        width += value->symbols;
    if (data.count != width)
        return "an item has the wrong number of symbols";

    const char *flaw = NULL;
    for (; values->symbols; data.at += values++->symbols) {
        int64_t number = dsc_digits_read(data.at, values->symbols);
        struct dsc_quantity quantity = dsc_quantity((int32_t)number);
        if (number >= 0 && number <= values->most)
            memcpy((char *)expansion + values->offset, &quantity, sizeof quantity);
        else if (!dsc_is_filler(data.at, values->symbols))
            flaw = "a number is out of its range";
    }
    return flaw;
}

static double with_fraction(double degrees, int64_t fraction_steps)
{
    int64_t steps = dsc_angle_steps(degrees) / DSC_STEPS_PER_MINUTE * DSC_STEPS_PER_MINUTE;
    return copysign((double)(steps + fraction_steps) / DSC_STEPS_PER_DEGREE, degrees);
}

static const char *read_position(struct dsc_position *position, struct dsc_slice data)
{
    int64_t digits = data.count == 4 ? dsc_digits_read(data.at, 4) : -1;
    if (digits < 0)
        return "a finer position is eight digits";
    double lat_deg = with_fraction(position->lat_deg, digits / DSC_STEPS_PER_MINUTE);
    double lon_deg = with_fraction(position->lon_deg, digits % DSC_STEPS_PER_MINUTE);
    if (fabs(lat_deg) > 90 || fabs(lon_deg) > 180)
        return "the finer position is beyond 90 degrees of latitude or 180 of longitude";
    *position = (struct dsc_position){ position->known, true, lat_deg, lon_deg };
    return NULL;
}

static const char *read_name(char *name, struct dsc_slice data)
{
    static const char alphabet[] = DSC_NAME_ALPHABET;
    if (data.count == 0 || data.count > DSC_NAME_LENGTH_MAX)
        return "a name has 1 to 10 characters";
    for (size_t i = 0; i < data.count; i++)
        if ((size_t)data.at[i] >= strlen(alphabet) || alphabet[data.at[i]] < ' ')
            return "a name holds a symbol that is not a character";
    for (size_t i = 0; i < data.count; i++)
        name[i] = alphabet[data.at[i]];
    name[data.count] = '\0';
    return NULL;
}

static const char *read_item(struct dsc_call *call, dsc_symbol specifier, struct dsc_slice data)
{
    if (!is_specifier(specifier))
        return "an item begins with a symbol that is not a specifier";
    if (data.count == 1 && data.at[0] == REQUEST)
        call->expansion.requested |= DSC_SET(specifier);
    else if (data.count == 1 && data.at[0] == DSC_NO_INFORMATION)
        call->expansion.unavailable |= DSC_SET(specifier);
    else if (specifier == DSC_EXPAND_POSITION)
        return read_position(&call->position, data);
    else if (specifier == DSC_EXPAND_NAME)
        return read_name(call->expansion.name, data);
    else
        return read_values(&call->expansion, item_values[specifier - DSC_EXPAND_POSITION], data);
    return NULL;
}

size_t dsc_expansion_item_width(struct dsc_slice rest)
{
    size_t width = 1;
    while (width < rest.count && !is_specifier(rest.at[width]))
        width++;
    return width;
}

const char *dsc_expansion_read(struct dsc_call *call, struct dsc_slice symbols)
{
    call->expansion = (struct dsc_expansion){ 0 };
    call->position.fine = false;
    call->position.lat_deg = with_fraction(call->position.lat_deg, 0);
    call->position.lon_deg = with_fraction(call->position.lon_deg, 0);

    const char *first_flaw = NULL;
    if (symbols.count > 0 && dsc_is_eos(symbols.at[symbols.count - 1])) {
        first_flaw = "it does not end in the call's own EOS";
        symbols.count--;
    }
    while (symbols.count > 0) {
        size_t width = dsc_expansion_item_width(symbols);
        const char *flaw =
            read_item(call, symbols.at[0], (struct dsc_slice){ symbols.at + 1, width - 1 });
        first_flaw = first_flaw ? first_flaw : flaw;
        symbols = (struct dsc_slice){ symbols.at + width, symbols.count - width };
    }
    return first_flaw;
}
