/* The radio path as the path detector sees it: a few rays, whose gains fade at random. */
#ifndef DSCDEMOD_ESTIMATE_PATH_H
#define DSCDEMOD_ESTIMATE_PATH_H

#include "dscdemod/receiver/estimate/observation.h"

enum {
    RAYS_MAX = 4,
    SPREADS = 8,
    CALM_SPREAD = 3, /* the widest under which the phase holds through a character */
    DOPPLER_TERMS_MAX = 8,
};

/* A Hermitian matrix with a row and a column for each ray. */
struct ray_matrix {
    float complex at[RAYS_MAX][RAYS_MAX];
};

struct path {
    size_t rays;
    float delay_bits[RAYS_MAX]; /* each is less than a bit either way */
    size_t spread;              /* which of the SPREADS Doppler spreads; 0 is the narrowest */
    struct tone_frequencies tones;
    float noise;                  /* the power in one sample */
    struct ray_matrix covariance; /* of the rays' gains, over the whole call */

    /* The rays or the spread are too wide for estimates that are made one bit at a time. */
    bool dispersive;
};

/* The ways in which a gain can vary during one character, for each Doppler spread. They are the
 * Karhunen-Loeve terms, each scaled so that its coefficient has the variance of the gain itself. */
struct doppler_terms {
    float shape[SPREADS][DOPPLER_TERMS_MAX][CHARACTER_SAMPLES];
    float energy[SPREADS][DOPPLER_TERMS_MAX];
};

void doppler_terms_init(struct doppler_terms *terms);

/* The sum of the diagonal. For a covariance, that is the power of all the rays. */
float ray_matrix_trace(const struct ray_matrix *matrix, size_t rays);

/* The power of the rays together, with their gains in phase or out of it as they are. */
float path_power(const struct path *path);

/* The Eb/N0 that a dispersive path shows, with its late rays as signal; 0 for a calm one. */
float path_eb_n0(const struct path *path);

/* Adds `weight` times the term to the sum. */
void ray_matrix_add(struct ray_matrix *sum, const struct ray_matrix *term, float weight);

/* Inverts a positive definite matrix in place, and returns the logarithm of its determinant. */
float ray_matrix_invert(struct ray_matrix *matrix, size_t rays);

#endif
