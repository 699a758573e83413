/* The strength of the tones and of the noise, measured on the bits that are known. */
#ifndef DSCDEMOD_ESTIMATE_LEVELS_H
#define DSCDEMOD_ESTIMATE_LEVELS_H

#include "dscdemod/receiver/estimate/observation.h"

/* For the detectors: whatever disturbs a bit counts as noise. It also finds the gaps. */
void levels_measure(struct observation *observation);

/* All that a character's correlations hold, over the noise. */
float levels_energy(const struct observation *observation, size_t place);

/* For the user: the signal over the noise alone, in DSC_SNR_BANDWIDTH_HZ. */
double levels_snr_db(const struct observation *observation);

/* The tilt that would level the noise of a VHF channel. */
int levels_best_tilt(const struct observation *observation);

#endif
