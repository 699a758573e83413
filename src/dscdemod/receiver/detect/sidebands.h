/* A transmission's bits, correlated with each sideband of each tone, and the modulation that they
 * show. */
#ifndef DSCDEMOD_DETECT_SIDEBANDS_H
#define DSCDEMOD_DETECT_SIDEBANDS_H

#include "dscdemod/receiver/detect/phase_trellis.h"
#include "dscdemod/receiver/receiver_settings.h"

/* The IF filter passes no more, and up to an index of 3 they have 99% of the power. */
enum { HIGHEST_SIDEBAND = 4, SIDEBANDS = 2 * HIGHEST_SIDEBAND + 1 };

enum { FM_BIT_SAMPLES = RECEIVER_FM_RATE_HZ / 1200 };

/* From the lowest up, as if the subcarrier's phase had been 0 at the start. */
struct by_sideband {
    float complex at[SIDEBANDS];
};

/* A correlation for each phase of the subcarrier at the start. */
struct correlations {
    by_phase real;
    by_phase imaginary;
};

struct sidebands {
    struct correlations turns[SIDEBANDS]; /* what undoes each phase in each sideband */

    struct tone_frequencies tones; /* of the subcarrier itself, not about its centre */
    struct by_sideband bits[READ_BITS][2];
    /* The sums over the guessed word's bits of each value. */
    struct by_sideband guessed[READ_CHARACTERS][2];

    double index[2];                  /* by the value of the bit: they differ with no emphasis */
    float bessel[2][SIDEBANDS];       /* each sideband's amplitude at that index */
    float amplitude[READ_CHARACTERS]; /* of the whole signal, about each character */
    float steadiness; /* how alike the carrier's phase is from one character to the next, up to 1 */
    /* A character's correlation as its neighbours foretell it, times their number. */
    float complex carrier[READ_CHARACTERS];
};

void sidebands_init(struct sidebands *sidebands);

/* `noise` is the power in one of the signal's samples, were the noise white. */
void sidebands_measure(struct sidebands *sidebands, const struct fm_signal *signal,
                       const struct observation *observation, struct tone_frequencies tones,
                       float noise);

/* Adds the correlation with the whole signal of a bit or bits of this value. */
void sidebands_combine(const struct sidebands *sidebands, const struct by_sideband *heard,
                       size_t value, struct correlations *sum);

#endif
