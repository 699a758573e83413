/* Turns a detector's log-likelihoods into evidence that allows for outliers. */
#ifndef DSCDEMOD_DETECT_OUTLIERS_H
#define DSCDEMOD_DETECT_OUTLIERS_H

#include "decode/evidence.h"
#include "dscdemod/receiver/estimate/observation.h"

/* Fills in a character from each symbol's log-likelihood over that of noise alone. */
void evidence_set(struct evidence *evidence, const struct observation *observation, size_t place,
                  const float log_likelihood[DSC_SYMBOL_COUNT]);

#endif
