/* Trusts each character by how much of its energy the last detection left unexplained. */
#ifndef DSCDEMOD_DETECT_LLR_SCALE_H
#define DSCDEMOD_DETECT_LLR_SCALE_H

#include "dscdemod/receiver/detect/evidence.h"

/* The evidence must be that of the observation as it stands. The call has `span` characters. */
void llr_scale_measure(struct observation *observation, const struct evidence *evidence,
                       size_t span);

/* Then lowers them all on a path that the detectors model badly. It needs the levels of the channel
 * as finally cut: de-emphasis hides the tones' imbalance until the noise has been levelled. */
void llr_scale_limit(struct observation *observation);

#endif
