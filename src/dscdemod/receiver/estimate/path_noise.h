/* Measures what a path leaves unexplained in the known characters. */
#ifndef DSCDEMOD_ESTIMATE_PATH_NOISE_H
#define DSCDEMOD_ESTIMATE_PATH_NOISE_H

#include "dscdemod/receiver/estimate/path_estimate.h"

/* Sets the path's noise, the model that goes with it, and the fit's `repeated_share`. The model
 * must be that of the path beforehand too. */
void path_noise_measure(struct path_fit *fit, const struct observation *observation);

#endif
