#include "dscdemod/receiver/estimate/path.h"

/* Twice the deviation of a Gaussian Doppler spectrum, as ITU-R F.1487 counts it, in cycles a
 * character. On MF/HF that is 0.3 to 32 Hz. */
static const float spread_cycles[SPREADS] = { 0.03F, 0.07F, 0.15F, 0.3F, 0.55F, 1, 1.8F, 3.2F };

/* A term with less than this share of the first one's energy is lost in rounding. */
#define NEGLIGIBLE_SHARE 1e-5F

static float dot(const float *a, const float *b)
{
    float sum = 0;
    for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Finds the strongest eigenvector by power iteration, and takes it out of the matrix. A cosine with
 * as many half cycles as the term has is a close first guess. Returns the eigenvalue. */
static float take_term(float matrix[CHARACTER_SAMPLES][CHARACTER_SAMPLES], size_t term,
                       float shape[CHARACTER_SAMPLES])
{
    enum { ROUNDS = 8 };
    float energy = 0;
    for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
        shape[i] = cosf((float)M_PI * (float)term * ((float)i + 0.5F) / CHARACTER_SAMPLES);
    for (int round = 0; round < ROUNDS; round++) {
        float product[CHARACTER_SAMPLES];
        for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
            product[i] = dot(matrix[i], shape);
        energy = fmaxf(dot(product, shape), TINY);
        for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
            shape[i] = product[i] / sqrtf(energy);
    }
    for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
        for (size_t k = 0; k < CHARACTER_SAMPLES; k++)
            matrix[i][k] -= shape[i] * shape[k];
    return dot(shape, shape);
}

void doppler_terms_init(struct doppler_terms *terms)
{
    memset(terms, 0, sizeof *terms);
    for (size_t spread = 0; spread < SPREADS; spread++) {
        float by_lag[CHARACTER_SAMPLES];
        float coherence[CHARACTER_SAMPLES][CHARACTER_SAMPLES];
        for (size_t lag = 0; lag < CHARACTER_SAMPLES; lag++) {
            const float radians =
                (float)M_PI * spread_cycles[spread] * (float)lag / CHARACTER_SAMPLES;
            by_lag[lag] = expf(-fminf(radians * radians / 2, 30));
        }
        for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
            for (size_t k = 0; k < CHARACTER_SAMPLES; k++)
                coherence[i][k] = by_lag[larger(i, k) - smaller(i, k)];

        float left = CHARACTER_SAMPLES;
        for (size_t term = 0;
             term < DOPPLER_TERMS_MAX && left > NEGLIGIBLE_SHARE * CHARACTER_SAMPLES; term++) {
            terms->energy[spread][term] = take_term(coherence, term, terms->shape[spread][term]);
            left -= terms->energy[spread][term];
        }
    }
}

float ray_matrix_trace(const struct ray_matrix *matrix, size_t rays)
{
    float sum = 0;
    for (size_t i = 0; i < rays; i++)
        sum += crealf(matrix->at[i][i]);
    return sum;
}

/* A bit-long tone that is late by d is like the prompt one for 1 - d of its length, turned by its
 * frequency, and for about half of the rest. */
float path_power(const struct path *path)
{
    float power = 0;
    for (size_t i = 0; i < path->rays; i++)
        for (size_t k = 0; k < path->rays; k++) {
            const double apart = path->delay_bits[k] - path->delay_bits[i];
            const double complex likeness =
                (phasor(apart * path->tones.radians[0]) + phasor(apart * path->tones.radians[1])) /
                2 * fmax(0, 1 - fabs(apart) / 2);
            power += (float)creal(path->covariance.at[i][k] * likeness);
        }
    return fmaxf(power, 0);
}

float path_eb_n0(const struct path *path)
{
    return path->dispersive ? BIT_SAMPLES * path_power(path) / path->noise : 0;
}

void ray_matrix_add(struct ray_matrix *sum, const struct ray_matrix *term, float weight)
{
    for (size_t i = 0; i < RAYS_MAX; i++)
        for (size_t k = 0; k < RAYS_MAX; k++)
            sum->at[i][k] += weight * term->at[i][k];
}

/* This is Gauss-Jordan elimination. A positive definite matrix needs no exchange of rows. */
float ray_matrix_invert(struct ray_matrix *matrix, size_t rays)
{
    float log_determinant = 0;
    for (size_t pivot = 0; pivot < rays; pivot++) {
        float complex *row = matrix->at[pivot];
        const float size = fmaxf(crealf(row[pivot]), 1e-12F);
        log_determinant += fast_log(size);
        row[pivot] = 1;
        for (size_t k = 0; k < rays; k++)
            row[k] *= 1 / size;
        for (size_t i = 0; i < rays; i++) {
            if (i == pivot)
                continue;
            const float complex factor = matrix->at[i][pivot];
            matrix->at[i][pivot] = 0;
            for (size_t k = 0; k < rays; k++)
                matrix->at[i][k] -= factor * row[k];
        }
    }
    return log_determinant;
}
