/* Tells the keying sidebands of a strong signal, off in another channel, from a weak call. */
#ifndef DSCDEMOD_ESTIMATE_SPLATTER_H
#define DSCDEMOD_ESTIMATE_SPLATTER_H

#include "dscdemod/receiver/estimate/path_estimate.h"

/* The log-likelihood ratio for sidebands, which is 0 where nothing suggests them. The path was
 * fitted to an observation that was cut from this history. */
double splatter_log_ratio(const struct path_fit *fit, size_t characters,
                          const struct history *history);

#endif
