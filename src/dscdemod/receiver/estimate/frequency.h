/* Measures the two tones' frequencies on the bits that are known. */
#ifndef DSCDEMOD_ESTIMATE_FREQUENCY_H
#define DSCDEMOD_ESTIMATE_FREQUENCY_H

#include "dscdemod/receiver/estimate/observation.h"

/* From neighbouring bits of one tone: good to a hertz or two, whatever the transmitter. */
struct tone_frequencies frequency_within_runs(const struct observation *observation);

/* From bits up to a character apart, for a transmitter that keeps its phase. */
struct tone_frequencies frequency_within_characters(const struct observation *observation);

/* From bits several characters apart. It searches close to `rough`. */
struct tone_frequencies frequency_across_characters(const struct observation *observation,
                                                    struct tone_frequencies rough);

/* The centre of the two tones in the audio. */
double frequency_centre_hz(const struct track *track, struct tone_frequencies tones);

#endif
