#include "call/identity.h"

#include "link/sequence.h"

#include <stdio.h>
#include <string.h>

/* clang-format off */
/* M.585. An identity is of the first kind whose range holds it. */
static const struct form {
    uint32_t first, last;
    uint32_t mid_scale; /* the place of the MID's last digit; 0 when it has no MID */
    const char *name, *words;
} forms[] = {
    [DSC_KIND_UNKNOWN]  = {         1,         0,       0, "unknown",  "no standard form" },
    [DSC_KIND_SHIP]     = { 200000000, 799999999, 1000000, "ship",     "ship" },
    [DSC_KIND_GROUP]    = {  20000000,  79999999,  100000, "group",    "group of ships" },
    [DSC_KIND_COAST]    = {   2000000,   7999999,   10000, "coast",    "coast station" },
    [DSC_KIND_AIRCRAFT] = { 111200000, 111799999,    1000, "aircraft", "SAR aircraft" },
    [DSC_KIND_HANDHELD] = { 820000000, 879999999,  100000, "handheld", "handheld radio" },
    [DSC_KIND_CRAFT]    = { 982000000, 987999999,   10000, "craft",    "ship's craft" },
    [DSC_KIND_AID]      = { 992000000, 997999999,   10000, "aid",      "aid to navigation" },
    [DSC_KIND_SART]     = { 970000000, 970999999,       0, "sart",     "AIS-SART" },
    [DSC_KIND_MOB]      = { 972000000, 972999999,       0, "mob",      "man overboard device" },
    [DSC_KIND_EPIRB]    = { 974000000, 974999999,       0, "epirb",    "EPIRB" },
};

/* The first letter of a call sign is not sent: it follows from the country. */
static const struct {
    uint16_t mid;
    char letter;
} call_sign_letters[] = {
    { 203, 'O' }, { 205, 'O' }, { 207, 'L' }, { 211, 'D' }, { 214, 'E' }, { 218, 'D' },
    { 226, 'F' }, { 227, 'F' }, { 228, 'F' }, { 238, '9' }, { 243, 'H' }, { 244, 'P' },
    { 245, 'P' }, { 246, 'P' }, { 253, 'L' }, { 261, 'S' }, { 262, '4' }, { 264, 'Y' },
    { 267, 'O' }, { 269, 'H' }, { 270, 'O' }, { 279, 'Y' },
};
/* clang-format on */

struct dsc_identity dsc_mmsi(uint32_t mmsi)
{
    return (struct dsc_identity){ .known = true, .mmsi = mmsi };
}

bool dsc_same_station(struct dsc_identity a, struct dsc_identity b)
{
    return a.known && b.known && a.mmsi == b.mmsi;
}

enum dsc_station_kind dsc_mmsi_kind(uint32_t mmsi)
{
    if (mmsi == DSC_ALL_COAST_STATIONS)
        return DSC_KIND_COAST;
    for (size_t kind = 0; kind < DSC_COUNT(forms); kind++)
        if (mmsi >= forms[kind].first && mmsi <= forms[kind].last)
            return (enum dsc_station_kind)kind;
    return DSC_KIND_UNKNOWN;
}

const char *dsc_kind_name(enum dsc_station_kind kind)
{
    return forms[kind].name;
}

const char *dsc_kind_words(enum dsc_station_kind kind)
{
    return forms[kind].words;
}

const struct dsc_country *dsc_mmsi_country(uint32_t mmsi)
{
    uint32_t scale = forms[dsc_mmsi_kind(mmsi)].mid_scale;
    return scale ? dsc_mid_country(mmsi / scale % 1000) : NULL;
}

static unsigned number_in(const char *digits, size_t count)
{
    unsigned number = 0;
    for (size_t i = 0; i < count; i++)
        number = 10 * number + (unsigned)(digits[i] - '0');
    return number;
}

/* A code is 9, the MID, the call sign's second letter (01 is A) and its four digits. */
const struct dsc_country *dsc_atis_country(const char *atis)
{
    bool has_mid = strlen(atis) == DSC_ATIS_DIGITS && atis[0] == '9';
    return has_mid ? dsc_mid_country(number_in(atis + 1, 3)) : NULL;
}

bool dsc_atis_call_sign(const char *atis, char call_sign[DSC_CALL_SIGN_SIZE])
{
    const struct dsc_country *country = dsc_atis_country(atis);
    unsigned letter = country ? number_in(atis + 4, 2) : 0;
    if (letter < 1 || letter > 26)
        return false;
    for (size_t i = 0; i < DSC_COUNT(call_sign_letters); i++) {
        if (call_sign_letters[i].mid == country->mid) {
            snprintf(call_sign, DSC_CALL_SIGN_SIZE, "%c%c%.4s", call_sign_letters[i].letter,
                     (int)('A' + letter - 1), atis + 6);
            return true;
        }
    }
    return false;
}

bool dsc_is_kind(struct dsc_identity identity, enum dsc_station_kind kind)
{
    return identity.known && dsc_mmsi_kind(identity.mmsi) == kind;
}
