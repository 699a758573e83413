/* Fits a path to the characters of a transmission that are known. */
#ifndef DSCDEMOD_ESTIMATE_PATH_FIT_H
#define DSCDEMOD_ESTIMATE_PATH_FIT_H

#include "dscdemod/receiver/estimate/path_estimate.h"

void path_fit_init(struct path_fit *fit);

/* Starts from a calm path with these tones, on the observation's track. */
void path_fit_start(struct path_fit *fit, const struct observation *observation,
                    struct tone_frequencies tones);

/* Goes on from the fit's path and track. The rays' delays are changed only with `search`. */
void path_fit_run(struct path_fit *fit, const struct channel *channel,
                  const struct observation *observation, bool search);

#endif
