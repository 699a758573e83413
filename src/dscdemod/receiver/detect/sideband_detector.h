/* The likelihood of each symbol from the whole radio signal, for a receiver of coherent audio. */
#ifndef DSCDEMOD_DETECT_SIDEBAND_DETECTOR_H
#define DSCDEMOD_DETECT_SIDEBAND_DETECTOR_H

#include "dscdemod/receiver/detect/detectors.h"
#include "dscdemod/receiver/receiver_settings.h"

struct sideband_detector;

/* NULL when out of memory. */
struct sideband_detector *sideband_detector_create(void);
void sideband_detector_destroy(struct sideband_detector *detector);

/* Gives the modulation index that it found, or 0 if the audio is too strong to need its help. */
double detect_by_sidebands(struct sideband_detector *detector, const struct fm_signal *signal,
                           const struct code_words *words, const struct observation *observation,
                           struct tone_frequencies tones, struct likelihoods *likelihoods);

#endif
