/* Where calls and traffic go: M.541 Annex 6, and Appendices 15, 17 and 18 of the Radio Regulations.
 * An MF/HF frequency is the assigned one, midway between the two tones. */
#ifndef DSC_CALL_BAND_PLAN_H
#define DSC_CALL_BAND_PLAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    DSC_MF_DISTRESS_HZ = 2187500,
    DSC_HF_8_DISTRESS_HZ = 8414500,
    DSC_MF_CALLING_HZ = 2177000, /* from coast stations, and between ships */
    DSC_MF_VOICE_HZ = 2182000,
    DSC_CHANNEL_16_HZ = 156800000,
    DSC_CHANNEL_70_HZ = 156525000,

    DSC_CALLING_STEP_HZ = 500,
    DSC_VHF_STEP_HZ = 25000,

    DSC_DISTRESS_FREQUENCY_COUNT = 6,
    DSC_ROUTINE_PAIR_COUNT = 9,
    DSC_CALLING_FREQUENCY_COUNT = 59,
};

/* For distress, urgency and safety on MF/HF; as an array's initialiser. */
#define DSC_DISTRESS_FREQUENCIES_HZ                                                                \
    DSC_MF_DISTRESS_HZ, 4207500, 6312000, DSC_HF_8_DISTRESS_HZ, 12577000, 16804500

/* The first choice for routine calls in each band (note 2). */
extern const struct dsc_frequency_pair {
    int32_t ship_hz, coast_hz;
} dsc_routine_pairs[DSC_ROUTINE_PAIR_COUNT];

/* Every DSC frequency, in rising order; channel 70 is the last. */
extern const int32_t dsc_calling_frequencies_hz[DSC_CALLING_FREQUENCY_COUNT];

bool dsc_is_calling_frequency(int32_t hz);

/* One of DSC_DISTRESS_FREQUENCIES_HZ. Channel 70 is not, as it takes routine calls too. */
bool dsc_is_distress_frequency(int32_t hz);

/* Where the traffic goes: channel 16, and those for telephony and telex on MF/HF. */
bool dsc_is_distress_traffic_frequency(int32_t hz);

/* The telephony frequency that goes with a DSC distress frequency; otherwise channel 16. */
int32_t dsc_voice_frequency_hz(int32_t distress_hz);

/* The other frequency of a first-choice pair, or the frequency itself when it has none. */
int32_t dsc_paired_frequency_hz(int32_t hz);

/* 1-28 and 60-88; or 1000 or 2000 more, for only the ship's or the coast's leg of a duplex one. */
bool dsc_is_vhf_channel(int channel);

/* The frequency on which a ship, or a coast station, sends on such a channel. */
int32_t dsc_vhf_channel_hz(int channel, bool from_coast);

/* The channel that has this frequency as one of its legs, or 0. */
int dsc_vhf_channel_at(int32_t hz);

#endif
