/* The strength of the tones and of the noise, measured on the bits that are known. */
#ifndef DSCDEMOD_ESTIMATE_LEVELS_H
#define DSCDEMOD_ESTIMATE_LEVELS_H

#include "dscdemod/receiver/estimate/observation.h"

/* The levels that the detectors use, in which interference of any kind counts as noise. Bits that a
 * squelch or a blanker has cut are erased. */
void levels_measure(struct observation *observation);

/* The energy in a character's matched-filter outputs, over the noise. */
float levels_energy(const struct observation *observation, size_t place);

/* The SNR that is reported: the signal over the noise alone, in DSC_SNR_BANDWIDTH_HZ. */
double levels_snr_db(const struct observation *observation);

/* The tilt that would whiten the noise of a VHF channel. */
int levels_best_tilt(const struct observation *observation);

#endif
