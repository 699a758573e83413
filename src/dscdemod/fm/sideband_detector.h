/* The odds of each symbol from the whole radio signal, for the receiver of coherent audio.
 */
#ifndef DSCDEMOD_FM_SIDEBAND_DETECTOR_H
#define DSCDEMOD_FM_SIDEBAND_DETECTOR_H

#include "dscdemod/receiver/detect/detectors.h"

struct sideband_detector;

/* NULL when out of memory. */
struct sideband_detector *sideband_detector_create(void);
void sideband_detector_destroy(struct sideband_detector *detector);

/* `signal` is the IF with the carrier at 0 Hz, and its sample `origin` goes with the audio's time
 * 0. Gives the modulation index that it found, or 0 if the audio is too strong to need its help. */
double detect_by_sidebands(struct sideband_detector *detector, const struct history *signal,
                           double origin, const struct code_words *words,
                           const struct observation *observation, struct tone_frequencies tones,
                           struct evidence *evidence);

#endif
