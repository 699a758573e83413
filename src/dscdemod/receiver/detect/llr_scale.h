/* Scales each character's LLRs down where the noise is not AWGN. */
#ifndef DSCDEMOD_DETECT_LLR_SCALE_H
#define DSCDEMOD_DETECT_LLR_SCALE_H

#include "dscdemod/receiver/detect/outliers.h"
#include "dscdemod/receiver/estimate/path_estimate.h"

/* Sets the scale from the energy that the last detection left unexplained. The evidence must be
 * that of the observation as it stands. The call has `span` characters. */
void llr_scale_measure(struct observation *observation, const struct path_fit *fit,
                       const struct evidence *evidence, size_t span);

/* Lowers every scale on a path that the detectors model badly. Call it after the channel's last
 * cut: de-emphasis hides the tones' imbalance until the noise has been whitened. */
void llr_scale_limit(struct observation *observation);

#endif
