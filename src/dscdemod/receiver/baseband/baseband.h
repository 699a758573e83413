/* The form in which the receiver keeps the audio. */
#ifndef DSCDEMOD_BASEBAND_BASEBAND_H
#define DSCDEMOD_BASEBAND_BASEBAND_H

#include "dsp/filter.h"

/* Complex samples of the audio's positive frequencies: four to a VHF bit, 48 to an MF/HF bit. */
enum { BASEBAND_HZ = 4800 };

/* The stages advance together by 20 ms, little beside the 0.3 s in which a call is due. */
enum { BLOCK = BASEBAND_HZ / 50 };

/* The band holds the main lobe of 1200 Bd on 1300 and 2100 Hz, and shuts out hum and DC. Its gain
 * goes as the frequency to the power `tilt`. */
static inline void filter_design_voice(struct filter *filter, double tilt)
{
    const double hz = 1.0 / BASEBAND_HZ;
    filter_design_tilted(filter, 400 * hz, 3200 * hz, 1700 * hz, tilt);
}

#endif
