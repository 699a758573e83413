/* Measures the two tones' frequencies on the bits that are known. */
#ifndef DSCDEMOD_ESTIMATE_FREQUENCY_H
#define DSCDEMOD_ESTIMATE_FREQUENCY_H

#include "dscdemod/receiver/estimate/observation.h"

/* From neighbouring bits of one tone: good to a hertz or two, whatever the transmitter. */
struct tuning tuning_within_runs(const struct observation *observation);

/* From bits up to a character apart, for a transmitter that keeps its phase. */
struct tuning tuning_within_characters(const struct observation *observation);

/* From bits several characters apart, starting from the last. */
struct tuning tuning_across_characters(const struct observation *observation, struct tuning rough);

/* The centre of the two tones in the audio. */
double tuning_centre_hz(const struct track *track, struct tuning tuning);

#endif
