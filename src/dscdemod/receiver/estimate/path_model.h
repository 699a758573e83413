/* The likelihood of a character's samples, given its word and the path. Each function works on
 * eight at once: eight words for one character, or eight characters with a word each. */
#ifndef DSCDEMOD_ESTIMATE_PATH_MODEL_H
#define DSCDEMOD_ESTIMATE_PATH_MODEL_H

#include "dscdemod/receiver/estimate/path.h"

/* There is one unknown for each Doppler term of each ray. */
enum { UNKNOWNS_MAX = 20 };

struct complex_lanes {
    lanes real;
    lanes imaginary;
};

static inline float complex complex_lane(const struct complex_lanes *values, size_t lane)
{
    return values->real[lane] + values->imaginary[lane] * I;
}

struct character_lanes {
    struct complex_lanes at[CHARACTER_SAMPLES];
};

/* What is expected of the rays' gains in one character, in units of the noise. */
struct gain_prior {
    struct ray_matrix precision; /* the inverse of their covariance */
    float log_determinant;       /* of that covariance */
};

struct path_model {
    size_t rays;
    size_t terms;
    const float (*doppler)[CHARACTER_SAMPLES];
    struct gain_prior usual;
    float complex turn[2]; /* over a whole bit of each value */

    /* A ray's sample lies in some bit, and has turned since that bit began. */
    uint8_t bit[RAYS_MAX][CHARACTER_SAMPLES];
    float complex turned[RAYS_MAX][CHARACTER_SAMPLES][2];

    /* A sample at either end counts for less, since some ray carries a neighbour's bit there. */
    float weight[CHARACTER_SAMPLES];
    float log_weights;
    float noise;
    /* The Doppler terms times those weights, over the amplitude of the noise. */
    float weighted[DOPPLER_TERMS_MAX][CHARACTER_SAMPLES];
};

/* What eight words would look like on each ray, and the normal equations that go with them. */
struct replicas {
    lanes bits[DSC_CHARACTER_BITS + 1];
    struct complex_lanes starts[DSC_CHARACTER_BITS + 1]; /* the phase at which each bit begins */
    struct character_lanes ray[RAYS_MAX];
    struct complex_lanes equations[UNKNOWNS_MAX * (UNKNOWNS_MAX + 1) / 2]; /* the lower triangle */
    lanes log_determinant;
};

/* What the samples say of each unknown. */
struct correlation {
    struct complex_lanes with[UNKNOWNS_MAX];
    lanes log_likelihood; /* all but the part that the gains' prior decides */
};

/* `covariance` is in the samples' own units. */
struct gain_prior gain_prior_from(const struct ray_matrix *covariance, size_t rays, float noise);

void path_model_init(struct path_model *model, const struct doppler_terms *terms,
                     const struct path *path);

void path_replicate(const struct path_model *model, const dsc_symbol symbols[LANES],
                    struct replicas *replicas);

void path_correlate(const struct path_model *model, const struct replicas *replicas,
                    const struct character_lanes *samples, struct correlation *correlation);

/* Weighs one character as every word. `words` holds the replicas of all of them, in order. */
void path_weigh_words(const struct path_model *model, const struct replicas *words,
                      const float complex samples[CHARACTER_SAMPLES],
                      const struct gain_prior *prior, float log_likelihoods[DSC_SYMBOL_COUNT]);

/* Each is against that of noise alone. */
void path_log_likelihoods(const struct path_model *model, const struct replicas *replicas,
                          const struct correlation *correlation, const struct gain_prior *prior,
                          float log_likelihoods[LANES]);

/* Takes the likeliest signal out of the samples, and leaves what the path does not explain. */
void path_subtract(const struct path_model *model, const struct replicas *replicas,
                   const struct correlation *correlation, struct character_lanes *samples);

/* What one lane's character says of the rays' gains: its log-likelihood for the gains g is
 * 2 Re(g' pull) - g' information g. */
struct gain_evidence {
    struct ray_matrix information;
    float complex pull[RAYS_MAX];
};

struct gain_evidence path_gain_evidence(const struct path_model *model,
                                        const struct replicas *replicas,
                                        const struct correlation *correlation, size_t lane);

#endif
