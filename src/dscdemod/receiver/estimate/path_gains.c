/*
 * On a path that fades slowly, the characters nearby tell which rays are strong just now, and how
 * their phases stand to each other. That is their covariance. Their common phase is not used, since
 * one wrong guess would turn it. A character's own gains are left out of its prior, or it would
 * vouch for whatever had been guessed of it.
 */
#include "dscdemod/receiver/estimate/path_gains.h"

/* How the neighbours are weighed. The one that predicts the known characters best is taken. */
static const struct memory {
    float kept;  /* the share of a neighbour's weight that is left after each step away */
    float usual; /* the weight of the whole call's covariance */
} memories[] = { { 0.9F, 0.1F }, { 0.55F, 0.1F }, { 0.3F, 0.1F }, { 0.2F, 0.3F }, { 0, 1 } };

/* The rays are expected to fade independently, with the weight of this many characters, and of this
 * share of those that are not known. */
#define INDEPENDENT_WEIGHT 1.0F
#define UNKNOWN_WEIGHT 0.3F

static void gather_evidence(const struct path_fit *fit, struct gain_evidence *evidence)
{
    const struct known_characters *known = &fit->known;
    for (size_t first = 0; first < known->count; first += LANES) {
        struct replicas replicas;
        struct correlation correlation;
        path_replicate(&fit->model, known->symbols + first, &replicas);
        path_correlate(&fit->model, &replicas, &known->samples[first / LANES], &correlation);
        for (size_t i = first; i < smaller(known->count, first + LANES); i++)
            evidence[i] = path_gain_evidence(&fit->model, &replicas, &correlation, i - first);
    }
}

/* Gives the second moments of one character's gains under a prior, in units of the noise. Returns
 * the part of the character's log-likelihood that depends on that prior. */
static float posterior_moments(const struct gain_evidence *evidence, const struct gain_prior *prior,
                               size_t rays, struct ray_matrix *moments)
{
    *moments = evidence->information;
    ray_matrix_add(moments, &prior->precision, 1);
    float log_likelihood = -ray_matrix_invert(moments, rays) - prior->log_determinant;
    float complex mean[RAYS_MAX] = { 0 };
    for (size_t i = 0; i < rays; i++) {
        for (size_t k = 0; k < rays; k++)
            mean[i] += moments->at[i][k] * evidence->pull[k];
        log_likelihood += crealf(mean[i] * conjf(evidence->pull[i]));
    }
    for (size_t i = 0; i < rays; i++)
        for (size_t k = 0; k < rays; k++)
            moments->at[i][k] += mean[i] * conjf(mean[k]);
    return log_likelihood;
}

/* Two steps of expectation-maximisation. It leaves each known character's moments. */
static struct ray_matrix fit_covariance(const struct path_fit *fit,
                                        const struct observation *observation,
                                        const struct gain_evidence *evidence,
                                        struct ray_matrix *moments)
{
    const struct path *path = &fit->path;
    const size_t count = fit->known.count;
    const float weight =
        INDEPENDENT_WEIGHT + UNKNOWN_WEIGHT * (float)(observation->characters - count);
    struct ray_matrix covariance = path->covariance;
    for (int step = 0; step < 2; step++) {
        const struct gain_prior prior = gain_prior_from(&covariance, path->rays, path->noise);
        const float share = 1 / ((float)count + weight);
        covariance = (struct ray_matrix){ 0 };
        ray_matrix_add(&covariance, &path->covariance, weight * share);
        for (size_t i = 0; i < count; i++) {
            posterior_moments(&evidence[i], &prior, path->rays, &moments[i]);
            ray_matrix_add(&covariance, &moments[i], path->noise * share);
        }
    }
    return covariance;
}

struct ray_matrix path_gains_covariance(const struct path_fit *fit,
                                        const struct observation *observation)
{
    struct gain_evidence evidence[READ_CHARACTERS];
    struct ray_matrix moments[READ_CHARACTERS];
    gather_evidence(fit, evidence);
    return fit_covariance(fit, observation, evidence, moments);
}

struct weighted {
    struct ray_matrix sum;
    float weight;
};

static void pass_character(struct weighted *running, const struct ray_matrix *moments, float kept)
{
    struct weighted next = { .weight = kept * (running->weight + (moments ? 1.0F : 0.0F)) };
    ray_matrix_add(&next.sum, &running->sum, kept);
    if (moments)
        ray_matrix_add(&next.sum, moments, kept);
    *running = next;
}

/* `moments` has an entry for each place, which is NULL where the character is not known. */
static void set_priors(struct path_fit *fit, const struct ray_matrix *const *moments, size_t count,
                       struct memory memory)
{
    struct weighted before[READ_CHARACTERS];
    struct weighted running = { 0 };
    for (size_t place = 0; place < count; place++) {
        before[place] = running;
        pass_character(&running, moments[place], memory.kept);
    }
    running = (struct weighted){ 0 };
    for (size_t place = count; place-- > 0;) {
        struct ray_matrix *near = &before[place].sum;
        ray_matrix_add(near, &running.sum, 1);
        ray_matrix_add(near, &fit->path.covariance, memory.usual / fit->path.noise);
        fit->priors[place] = gain_prior_from(near, fit->path.rays,
                                             before[place].weight + running.weight + memory.usual);
        pass_character(&running, moments[place], memory.kept);
    }
}

void path_gains_follow(struct path_fit *fit, const struct observation *observation)
{
    const struct known_characters *known = &fit->known;
    struct gain_evidence evidence[READ_CHARACTERS];
    struct ray_matrix moments[READ_CHARACTERS];
    gather_evidence(fit, evidence);
    fit->path.covariance = fit_covariance(fit, observation, evidence, moments);
    path_model_init(&fit->model, &fit->terms, &fit->path);

    const struct ray_matrix *by_place[READ_CHARACTERS] = { 0 };
    for (size_t i = 0; i < known->count; i++)
        by_place[known->places[i]] = &moments[i];
    size_t best = 0;
    float highest = -1 / TINY;
    for (size_t memory = 0; memory < DSC_COUNT(memories); memory++) {
        set_priors(fit, by_place, observation->characters, memories[memory]);
        float height = 0;
        for (size_t i = 0; i < known->count; i++) {
            struct ray_matrix unused;
            height += posterior_moments(&evidence[i], &fit->priors[known->places[i]],
                                        fit->path.rays, &unused);
        }
        if (height < highest)
            break;
        highest = height;
        best = memory;
    }
    set_priors(fit, by_place, observation->characters, memories[best]);
}
