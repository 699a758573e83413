#include "call/band_plan.h"

enum {
    VHF_BASE_HZ = 156000000, /* channels 1-28 and 60-88 interleave upwards from here */
    VHF_DUPLEX_HZ = 4600000,
    VHF_HIGH_CHANNELS = 60,
    VHF_CHANNELS_PER_SERIES = 28,
    VHF_SHIP_LEG = 1000,
    VHF_COAST_LEG = 2000,
};

static const int32_t DISTRESS_HZ[DSC_DISTRESS_FREQUENCY_COUNT] = { DSC_DISTRESS_FREQUENCIES_HZ };

static const int32_t VOICE_HZ[DSC_DISTRESS_FREQUENCY_COUNT] = {
    DSC_MF_VOICE_HZ, 4125000, 6215000, 8291000, 12290000, 16420000,
};

static const int32_t TELEX_HZ[DSC_DISTRESS_FREQUENCY_COUNT] = {
    2174500, 4177500, 6268000, 8376500, 12520000, 16695000,
};

/* The MF pair is that of M.541 Annex 3, 4.1.2. */
const struct dsc_frequency_pair dsc_routine_pairs[] = {
    { 2189500, DSC_MF_CALLING_HZ }, { 4208000, 4219500 },   { 6312500, 6331000 },
    { 8415000, 8436500 },           { 12577500, 12657000 }, { 16805000, 16903000 },
    { 18898500, 19703500 },         { 22374500, 22444000 }, { 25208500, 26121000 },
};

/* clang-format off */
const int32_t dsc_calling_frequencies_hz[] = {
    /* MF: coast stations and ships; then coast stations, distress and ships. */
      455500,   458500,
     2177000,  2187500,  2189500,

    /* distress   ships                            coast stations */
     4207500,    4208000,  4208500,  4209000,      4219500,  4220000,  4220500,
     6312000,    6312500,  6313000,  6313500,      6331000,  6331500,  6332000,
     8414500,    8415000,  8415500,  8416000,      8436500,  8437000,  8437500,
    12577000,   12577500, 12578000, 12578500,     12657000, 12657500, 12658000,
    16804500,   16805000, 16805500, 16806000,     16903000, 16903500, 16904000,
                18898500, 18899000, 18899500,     19703500, 19704000, 19704500,
                22374500, 22375000, 22375500,     22444000, 22444500, 22445000,
                25208500, 25209000, 25209500,     26121000, 26121500, 26122000,

    DSC_CHANNEL_70_HZ,
};
/* clang-format on */

/* `count` when it is not there. */
static size_t index_of(int32_t hz, const int32_t *list_hz, size_t count)
{
    size_t i = 0;
    while (i < count && list_hz[i] != hz)
        i++;
    return i;
}

bool dsc_is_calling_frequency(int32_t hz)
{
    return index_of(hz, dsc_calling_frequencies_hz, DSC_CALLING_FREQUENCY_COUNT) <
           DSC_CALLING_FREQUENCY_COUNT;
}

bool dsc_is_distress_frequency(int32_t hz)
{
    return index_of(hz, DISTRESS_HZ, DSC_DISTRESS_FREQUENCY_COUNT) < DSC_DISTRESS_FREQUENCY_COUNT;
}

bool dsc_is_distress_traffic_frequency(int32_t hz)
{
    return hz == DSC_CHANNEL_16_HZ ||
           index_of(hz, VOICE_HZ, DSC_DISTRESS_FREQUENCY_COUNT) < DSC_DISTRESS_FREQUENCY_COUNT ||
           index_of(hz, TELEX_HZ, DSC_DISTRESS_FREQUENCY_COUNT) < DSC_DISTRESS_FREQUENCY_COUNT;
}

int32_t dsc_voice_frequency_hz(int32_t distress_hz)
{
    const size_t i = index_of(distress_hz, DISTRESS_HZ, DSC_DISTRESS_FREQUENCY_COUNT);
    return i < DSC_DISTRESS_FREQUENCY_COUNT ? VOICE_HZ[i] : DSC_CHANNEL_16_HZ;
}

int32_t dsc_paired_frequency_hz(int32_t hz)
{
    for (size_t i = 0; i < DSC_ROUTINE_PAIR_COUNT; i++) {
        if (hz == dsc_routine_pairs[i].ship_hz)
            return dsc_routine_pairs[i].coast_hz;
        if (hz == dsc_routine_pairs[i].coast_hz)
            return dsc_routine_pairs[i].ship_hz;
    }
    return hz;
}

static bool is_duplex(int channel)
{
    return (channel >= 1 && channel <= 5) || channel == 7 || (channel >= 18 && channel <= 28) ||
           (channel >= 60 && channel <= 66) || (channel >= 78 && channel <= 86);
}

bool dsc_is_vhf_channel(int channel)
{
    const int leg = channel / VHF_SHIP_LEG * VHF_SHIP_LEG;
    if (leg == VHF_SHIP_LEG || leg == VHF_COAST_LEG)
        return is_duplex(channel - leg) || channel == VHF_COAST_LEG + 6; /* Appendix 18 has 2006 */
    return (channel >= 1 && channel <= VHF_CHANNELS_PER_SERIES) ||
           (channel >= VHF_HIGH_CHANNELS && channel <= VHF_HIGH_CHANNELS + VHF_CHANNELS_PER_SERIES);
}

int32_t dsc_vhf_channel_hz(int channel, bool from_coast)
{
    const int number = channel % VHF_SHIP_LEG;
    const int leg = channel - number;
    const int steps =
        number < VHF_HIGH_CHANNELS ? 2 * number : 2 * (number - VHF_HIGH_CHANNELS) + 1;
    const bool upper_leg = leg == VHF_COAST_LEG || (leg == 0 && from_coast && is_duplex(number));
    return VHF_BASE_HZ + steps * DSC_VHF_STEP_HZ + (upper_leg ? VHF_DUPLEX_HZ : 0);
}

int dsc_vhf_channel_at(int32_t hz)
{
    if (hz <= VHF_BASE_HZ || hz >= VHF_BASE_HZ + 2 * VHF_DUPLEX_HZ)
        return 0;
    const int steps = (hz - VHF_BASE_HZ) % VHF_DUPLEX_HZ / DSC_VHF_STEP_HZ;
    if (steps > 2 * VHF_CHANNELS_PER_SERIES + 1)
        return 0;
    return steps / 2 + (steps % 2 ? VHF_HIGH_CHANNELS : 0);
}
