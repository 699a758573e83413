/* The rays' gains, as the known characters show them. The fit's model must be that of its path. */
#ifndef DSCDEMOD_ESTIMATE_PATH_GAINS_H
#define DSCDEMOD_ESTIMATE_PATH_GAINS_H

#include "dscdemod/receiver/estimate/path_estimate.h"

/* Their covariance over the whole call. */
struct ray_matrix path_gains_covariance(const struct path_fit *fit,
                                        const struct observation *observation);

/* Sets that covariance, the model that goes with it, and each character's prior. */
void path_gains_follow(struct path_fit *fit, const struct observation *observation);

#endif
