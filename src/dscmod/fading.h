/* Watterson's sky-wave channel (ITU-R F.1487): two Rayleigh paths of equal power. */
#ifndef DSCMOD_FADING_H
#define DSCMOD_FADING_H

#include "base/random.h"

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

enum { FADING_PATHS = 2, FADING_TAPS = 49 };

struct fading_profile {
    double delay_s;   /* of the second path */
    double spread_hz; /* two sigma of the Gaussian Doppler spectrum; 0 for no fading */
};

#define FADING_EXPECTED                                                                            \
    "good, moderate, poor or disturbed; low-, mid- or high- before quiet, moderate or disturbed; " \
    "mid-nvis; or DELAY_MS:SPREAD_HZ, from 0:0.01 to 50:100"

/* False unless the text is one of those. */
bool fading_parse(const char *text, struct fading_profile *profile);

/* A gain is worked out at knots, and interpolated between them. */
struct fading_path {
    struct dsc_random random;
    double complex white[FADING_TAPS];
    double taps[FADING_TAPS];
    double complex before, after;
    double between; /* from 0 at the knot before to 1 at the next */
    double step;    /* of `between`, each sample */
};

void fading_init(struct fading_path *path, double spread_hz, unsigned rate_hz, uint64_t seed);

/* The next `count` gains. Their mean power is 1 / FADING_PATHS. */
void fading_next(struct fading_path *path, float complex *gains, size_t count);

#endif
