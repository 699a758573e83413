/* The strength of the tones and of the noise, measured on the bits that are known. */
#ifndef DSCDEMOD_ESTIMATE_LEVELS_H
#define DSCDEMOD_ESTIMATE_LEVELS_H

#include "dscdemod/receiver/estimate/observation.h"

/* Eb/N0 is capped at 20 dB: no real signal fits a model better than that. */
#define CLEANEST_RATIO 100.0F

/* The levels that the detectors use, in which interference of any kind counts as noise. Bits that a
 * squelch or a blanker has cut are erased. */
void levels_measure(struct observation *observation);

/* The SNR that is reported: the signal over the noise alone, in DSC_SNR_BANDWIDTH_HZ. Eb/N0 is
 * known to be at least `least_ratio`. */
double levels_snr_db(const struct observation *observation, float least_ratio);

/* The tilt that would whiten the noise of a VHF channel. */
int levels_best_tilt(const struct observation *observation);

#endif
