/*
 * Given its word, a character is the sum of a few known waveforms with Gaussian coefficients: one
 * for each Doppler term of each ray. With A holding those waveforms, K the covariance of their
 * coefficients and y the samples, all in units of the noise, the log-likelihood is
 *
 *     z' M^-1 z - log det M - log det K,    where z = A' y and M = A' A + K^-1.
 *
 * So a second ray is diversity and not interference, and the work grows only with what the path
 * needs: two unknowns on a calm one, and twenty on the worst.
 *
 * The equations are solved by elimination, from the last unknown to the first. The first few are
 * the rays' mean gains. Only their prior differs from one character to the next, so the others are
 * eliminated once for each word.
 */
#include "dscdemod/receiver/estimate/path_model.h"

/* A Doppler term that holds less energy than this, over the noise, is left out. */
#define LEAST_TERM_ENERGY 0.2F

/* Each ray is given this share of the whole power more, so that no covariance is singular. */
#define LOADING 0.004F

#define INLINE static inline __attribute__((always_inline))

/* These two add a times b, and a times the conjugate of b, to the sum. */
INLINE void add_product(struct complex_lanes *sum, const struct complex_lanes *a,
                        const struct complex_lanes *b)
{
    sum->real += a->real * b->real - a->imaginary * b->imaginary;
    sum->imaginary += a->imaginary * b->real + a->real * b->imaginary;
}

INLINE void add_conjugate_product(struct complex_lanes *sum, const struct complex_lanes *a,
                                  const struct complex_lanes *b)
{
    sum->real += a->real * b->real + a->imaginary * b->imaginary;
    sum->imaginary += a->imaginary * b->real - a->real * b->imaginary;
}

INLINE void add_scaled(struct complex_lanes *sum, const struct complex_lanes *a, float factor)
{
    sum->real += a->real * factor;
    sum->imaginary += a->imaginary * factor;
}

INLINE void add_constant(struct complex_lanes *sum, float complex value)
{
    sum->real += crealf(value);
    sum->imaginary += cimagf(value);
}

/* In each lane, the value that goes with that lane's bit. */
INLINE struct complex_lanes by_bit(const lanes *bit, const float complex values[2])
{
    return (struct complex_lanes){ crealf(values[0]) + *bit * crealf(values[1] - values[0]),
                                   cimagf(values[0]) + *bit * cimagf(values[1] - values[0]) };
}

/* It keeps two sums, so that one addition need not wait for the last. */
INLINE struct complex_lanes weighted_sum(const struct character_lanes *values, const float *weights)
{
    struct complex_lanes even = { 0 };
    struct complex_lanes odd = { 0 };
    for (size_t i = 0; i < CHARACTER_SAMPLES; i += 2) {
        add_scaled(&even, &values->at[i], weights[i]);
        add_scaled(&odd, &values->at[i + 1], weights[i + 1]);
    }
    add_scaled(&even, &odd, 1);
    return even;
}

INLINE struct character_lanes times_conjugate(const struct character_lanes *a,
                                              const struct character_lanes *b)
{
    struct character_lanes products;
    for (size_t i = 0; i < CHARACTER_SAMPLES; i++) {
        struct complex_lanes product = { 0 };
        add_conjugate_product(&product, &a->at[i], &b->at[i]);
        products.at[i] = product;
    }
    return products;
}

INLINE size_t row_start(size_t row)
{
    return row * (row + 1) / 2;
}

/* Eliminates the unknowns from `end` - 1 down to `first`. Each one's row is left for the
 * substitutions, with the reciprocal of its pivot on the diagonal. */
INLINE void eliminate(struct complex_lanes *equations, size_t first, size_t end,
                      lanes *log_determinant)
{
    for (size_t i = end; i-- > first;) {
        struct complex_lanes *row = equations + row_start(i);
        float pivot[LANES];
        float logarithm[LANES];
        memcpy(pivot, &row[i].real, sizeof pivot);
        for (size_t lane = 0; lane < LANES; lane++) {
            pivot[lane] = fmaxf(pivot[lane], 1e-9F);
            logarithm[lane] = fast_log(pivot[lane]);
        }
        *log_determinant += *(const lanes *)logarithm;
        row[i].real = 1 / *(const lanes *)pivot;
        for (size_t j = 0; j < i; j++) {
            const struct complex_lanes factor = { -row[j].real * row[i].real,
                                                  -row[j].imaginary * row[i].real };
            for (size_t k = 0; k <= j; k++)
                add_conjugate_product(&equations[row_start(j) + k], &row[k], &factor);
        }
    }
}

/* Does to the right-hand side what eliminate() did to the equations, and adds the energy that those
 * unknowns explain. */
INLINE void substitute(const struct complex_lanes *equations, size_t first, size_t end,
                       struct complex_lanes *with, lanes *explained)
{
    for (size_t i = end; i-- > first;) {
        const struct complex_lanes *row = equations + row_start(i);
        const struct complex_lanes factor = { -with[i].real * row[i].real,
                                              -with[i].imaginary * row[i].real };
        *explained -= factor.real * with[i].real + factor.imaginary * with[i].imaginary;
        for (size_t j = 0; j < i; j++)
            add_conjugate_product(&with[j], &factor, &row[j]);
    }
}

struct gain_prior gain_prior_from(const struct ray_matrix *covariance, size_t rays, float noise)
{
    struct gain_prior prior = { .log_determinant = 0 };
    ray_matrix_add(&prior.precision, covariance, 1 / noise);
    const float loading = LOADING * ray_matrix_trace(&prior.precision, rays) + 1e-4F;
    for (size_t ray = 0; ray < rays; ray++)
        prior.precision.at[ray][ray] += loading;
    prior.log_determinant = ray_matrix_invert(&prior.precision, rays);
    return prior;
}

static float complex turn_by(double radians)
{
    return cosf((float)radians) + sinf((float)radians) * I;
}

/* Outside the character the bit is not known. The mean of its two waveforms is taken as signal, and
 * the power of their difference is added to `unknown`. */
static void trace_ray(struct path_model *model, const struct path *path, size_t ray, float *unknown)
{
    const double *radians = path->tones.radians;
    const float power = crealf(path->covariance.at[ray][ray]) / path->noise;
    const double first = 0.5 / BIT_SAMPLES - path->delay_bits[ray];
    float complex within_bit[BIT_SAMPLES][2];
    for (size_t i = 0; i < CHARACTER_SAMPLES; i++) {
        const double at = first + (double)i / BIT_SAMPLES;
        const double bit = fmax(0, fmin(floor(at), DSC_CHARACTER_BITS));
        float complex *turned = model->turned[ray][i];
        for (size_t value = 0; value < 2; value++) {
            if (i < BIT_SAMPLES)
                within_bit[i][value] = turn_by((at - floor(at)) * radians[value]);
            turned[value] = within_bit[i % BIT_SAMPLES][value];
        }
        model->bit[ray][i] = (uint8_t)bit;
        if (at < 0 || at >= DSC_CHARACTER_BITS) {
            turned[0] = turned[1] =
                (turn_by((at - bit) * radians[0]) + turn_by((at - bit) * radians[1])) / 2;
            unknown[i] += power * fmaxf(0, 1 - power_of(turned[0]));
        }
    }
}

void path_model_init(struct path_model *model, const struct doppler_terms *terms,
                     const struct path *path)
{
    const float ray_power =
        ray_matrix_trace(&path->covariance, path->rays) / path->noise / (float)path->rays;
    model->rays = path->rays;
    model->terms = 1;
    while (model->terms < smaller(DOPPLER_TERMS_MAX, UNKNOWNS_MAX / path->rays) &&
           terms->energy[path->spread][model->terms] * ray_power > LEAST_TERM_ENERGY)
        model->terms++;
    model->doppler = terms->shape[path->spread];
    model->usual = gain_prior_from(&path->covariance, path->rays, path->noise);
    model->noise = path->noise;
    for (size_t value = 0; value < 2; value++)
        model->turn[value] = turn_by(path->tones.radians[value]);

    float unknown[CHARACTER_SAMPLES] = { 0 };
    for (size_t ray = 0; ray < path->rays; ray++)
        trace_ray(model, path, ray, unknown);
    model->log_weights = 0;
    for (size_t i = 0; i < CHARACTER_SAMPLES; i++) {
        model->weight[i] = 1 / (1 + unknown[i]);
        if (unknown[i] > 0)
            model->log_weights += logf(model->weight[i]);
    }
    const float scale = 1 / sqrtf(path->noise);
    for (size_t term = 0; term < model->terms; term++)
        for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
            model->weighted[term][i] = scale * model->weight[i] * model->doppler[term][i];
}

INLINE void modulate_words(const struct path_model *model, const dsc_symbol symbols[LANES],
                           struct replicas *replicas)
{
    lanes *bits = replicas->bits;
    struct complex_lanes *starts = replicas->starts;
    memset(bits, 0, sizeof replicas->bits);
    memset(starts, 0, sizeof replicas->starts);
    for (size_t lane = 0; lane < LANES; lane++) {
        const unsigned word = dsc_code_word(symbols[lane]);
        for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++)
            bits[bit][lane] = (float)(word >> bit & 1);
    }
    add_constant(&starts[0], 1);
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
        const struct complex_lanes turn = by_bit(&bits[bit], model->turn);
        add_product(&starts[bit + 1], &starts[bit], &turn);
    }
    for (size_t ray = 0; ray < model->rays; ray++)
        for (size_t i = 0; i < CHARACTER_SAMPLES; i++) {
            const size_t bit = model->bit[ray][i];
            const struct complex_lanes turned = by_bit(&bits[bit], model->turned[ray][i]);
            struct complex_lanes sample = { 0 };
            add_product(&sample, &starts[bit], &turned);
            replicas->ray[ray].at[i] = sample;
        }
}

/* Fills in the equations that tie the terms of one ray to those of another, or of the same. The
 * unknown for term t of ray r is number t * rays + r. */
INLINE void tie_rays(const struct path_model *model, size_t ray, size_t other,
                     struct replicas *replicas)
{
    const struct character_lanes overlap =
        times_conjugate(&replicas->ray[other], &replicas->ray[ray]);
    for (size_t term = 0; term < model->terms; term++)
        for (size_t lower = 0; lower <= term; lower++) {
            float weight[CHARACTER_SAMPLES];
            for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
                weight[i] = model->weight[i] * model->doppler[term][i] * model->doppler[lower][i];
            struct complex_lanes sum = weighted_sum(&overlap, weight);
            if (term == lower && term > 0)
                add_constant(&sum, model->usual.precision.at[ray][other]);
            struct complex_lanes *equations = replicas->equations + lower * model->rays;
            equations[row_start(term * model->rays + ray) + other] = sum;
            if (term != lower)
                equations[row_start(term * model->rays + other) + ray] =
                    (struct complex_lanes){ sum.real, -sum.imaginary };
        }
}

VECTORISED static void replicate_words(const struct path_model *model,
                                       const dsc_symbol symbols[LANES], struct replicas *replicas)
{
    modulate_words(model, symbols, replicas);
    for (size_t ray = 0; ray < model->rays; ray++)
        for (size_t other = 0; other <= ray; other++)
            tie_rays(model, ray, other, replicas);
    replicas->log_determinant =
        (lanes){ 0 } + (float)(model->terms - 1) * model->usual.log_determinant;
    eliminate(replicas->equations, model->rays, model->rays * model->terms,
              &replicas->log_determinant);
}

void path_replicate(const struct path_model *model, const dsc_symbol symbols[LANES],
                    struct replicas *replicas)
{
    replicate_words(model, symbols, replicas);
}

VECTORISED static void correlate_rays(const struct path_model *model,
                                      const struct replicas *replicas,
                                      const struct character_lanes *samples,
                                      struct correlation *restrict correlation)
{
    for (size_t ray = 0; ray < model->rays; ray++) {
        const struct character_lanes gain = times_conjugate(samples, &replicas->ray[ray]);
        for (size_t term = 0; term < model->terms; term++)
            correlation->with[term * model->rays + ray] =
                weighted_sum(&gain, model->weighted[term]);
    }

    /* The bits of the neighbours explain some of the energy at the ends. */
    lanes explained = model->log_weights - replicas->log_determinant;
    for (size_t edge = 0; edge < 2 * BIT_SAMPLES; edge++) {
        const size_t i = edge < BIT_SAMPLES ? edge : CHARACTER_SAMPLES - 2 * BIT_SAMPLES + edge;
        const struct complex_lanes *sample = &samples->at[i];
        explained += (sample->real * sample->real + sample->imaginary * sample->imaginary) *
                     ((1 - model->weight[i]) / model->noise);
    }
    substitute(replicas->equations, model->rays, model->rays * model->terms, correlation->with,
               &explained);
    correlation->log_likelihood = explained;
}

void path_correlate(const struct path_model *model, const struct replicas *replicas,
                    const struct character_lanes *samples, struct correlation *correlation)
{
    correlate_rays(model, replicas, samples, correlation);
}

/* What is left of the equations when only the rays' mean gains are unknown. */
struct mean_gains {
    struct complex_lanes equations[RAYS_MAX * (RAYS_MAX + 1) / 2];
    struct complex_lanes with[RAYS_MAX];
    lanes log_likelihood;
};

INLINE void solve_mean_gains(size_t rays, const struct replicas *replicas,
                             const struct correlation *correlation, const struct gain_prior *prior,
                             struct mean_gains *mean)
{
    for (size_t i = 0; i < rays; i++) {
        mean->with[i] = correlation->with[i];
        for (size_t k = 0; k <= i; k++) {
            mean->equations[row_start(i) + k] = replicas->equations[row_start(i) + k];
            add_constant(&mean->equations[row_start(i) + k], prior->precision.at[i][k]);
        }
    }
    lanes log_determinant = (lanes){ 0 } + prior->log_determinant;
    eliminate(mean->equations, 0, rays, &log_determinant);
    mean->log_likelihood = correlation->log_likelihood - log_determinant;
    substitute(mean->equations, 0, rays, mean->with, &mean->log_likelihood);
}

VECTORISED static void weigh_lanes(size_t rays, const struct replicas *replicas,
                                   const struct correlation *correlation,
                                   const struct gain_prior *prior, float *log_likelihoods)
{
    struct mean_gains mean;
    solve_mean_gains(rays, replicas, correlation, prior, &mean);
    *(lanes *)log_likelihoods = mean.log_likelihood;
}

void path_log_likelihoods(const struct path_model *model, const struct replicas *replicas,
                          const struct correlation *correlation, const struct gain_prior *prior,
                          float log_likelihoods[LANES])
{
    weigh_lanes(model->rays, replicas, correlation, prior, log_likelihoods);
}

/* Within a bit every word has one of two waveforms, whatever phase it has come to. So each unknown
 * is correlated with those two once, for all the words. */
struct bit_sums {
    float complex with[UNKNOWNS_MAX][DSC_CHARACTER_BITS + 1][2];
};

INLINE void sum_bits(const struct path_model *model, const float complex *samples,
                     struct bit_sums *sums)
{
    memset(sums->with, 0, model->rays * model->terms * sizeof sums->with[0]);
    for (size_t ray = 0; ray < model->rays; ray++)
        for (size_t i = 0; i < CHARACTER_SAMPLES; i++) {
            const float complex as_zero = samples[i] * conjf(model->turned[ray][i][0]);
            const float complex as_one = samples[i] * conjf(model->turned[ray][i][1]);
            for (size_t term = 0; term < model->terms; term++) {
                float complex *sum = sums->with[term * model->rays + ray][model->bit[ray][i]];
                sum[0] += model->weighted[term][i] * as_zero;
                sum[1] += model->weighted[term][i] * as_one;
            }
        }
}

VECTORISED static void weigh_all_words(const struct path_model *model, const struct replicas *words,
                                       const float complex *samples, const struct gain_prior *prior,
                                       float *log_likelihoods)
{
    const size_t unknowns = model->rays * model->terms;
    struct bit_sums sums;
    sum_bits(model, samples, &sums);
    float at_ends = model->log_weights;
    for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
        at_ends += power_of(samples[i]) * (1 - model->weight[i]) / model->noise;

    for (size_t first = 0; first < DSC_SYMBOL_COUNT; first += LANES, words++) {
        struct correlation correlation;
        for (size_t i = 0; i < unknowns; i++) {
            struct complex_lanes sum = { 0 };
            for (size_t bit = 0; bit <= DSC_CHARACTER_BITS; bit++) {
                const struct complex_lanes heard = by_bit(&words->bits[bit], sums.with[i][bit]);
                add_conjugate_product(&sum, &heard, &words->starts[bit]);
            }
            correlation.with[i] = sum;
        }
        correlation.log_likelihood = at_ends - words->log_determinant;
        substitute(words->equations, model->rays, unknowns, correlation.with,
                   &correlation.log_likelihood);
        struct mean_gains mean;
        /* Naming the usual count lets the compiler unroll the loops for it. */
        if (model->rays == 2)
            solve_mean_gains(2, words, &correlation, prior, &mean);
        else
            solve_mean_gains(model->rays, words, &correlation, prior, &mean);
        *(lanes *)(log_likelihoods + first) = mean.log_likelihood;
    }
}

void path_weigh_words(const struct path_model *model, const struct replicas *words,
                      const float complex samples[CHARACTER_SAMPLES],
                      const struct gain_prior *prior, float log_likelihoods[DSC_SYMBOL_COUNT])
{
    weigh_all_words(model, words, samples, prior, log_likelihoods);
}

VECTORISED static void subtract_rays(const struct path_model *model,
                                     const struct replicas *replicas,
                                     const struct correlation *correlation,
                                     struct character_lanes *samples)
{
    struct mean_gains mean;
    solve_mean_gains(model->rays, replicas, correlation, &model->usual, &mean);
    struct complex_lanes negated[UNKNOWNS_MAX]; /* each unknown's likeliest value, times -1 */
    for (size_t i = 0; i < model->rays * model->terms; i++) {
        const struct complex_lanes *row =
            (i < model->rays ? mean.equations : replicas->equations) + row_start(i);
        struct complex_lanes rest = i < model->rays ? mean.with[i] : correlation->with[i];
        for (size_t j = 0; j < i; j++)
            add_product(&rest, &row[j], &negated[j]);
        negated[i] =
            (struct complex_lanes){ -rest.real * row[i].real, -rest.imaginary * row[i].real };
    }
    const float scale = sqrtf(model->noise);
    for (size_t i = 0; i < CHARACTER_SAMPLES; i++) {
        struct complex_lanes rest = samples->at[i];
        for (size_t ray = 0; ray < model->rays; ray++) {
            struct complex_lanes gain = { 0 };
            for (size_t term = 0; term < model->terms; term++)
                add_scaled(&gain, &negated[term * model->rays + ray],
                           scale * model->doppler[term][i]);
            add_product(&rest, &gain, &replicas->ray[ray].at[i]);
        }
        samples->at[i] = (struct complex_lanes){ 0 };
        add_scaled(&samples->at[i], &rest, sqrtf(model->weight[i]));
    }
}

void path_subtract(const struct path_model *model, const struct replicas *replicas,
                   const struct correlation *correlation, struct character_lanes *samples)
{
    subtract_rays(model, replicas, correlation, samples);
}

struct gain_evidence path_gain_evidence(const struct path_model *model,
                                        const struct replicas *replicas,
                                        const struct correlation *correlation, size_t lane)
{
    struct gain_evidence evidence = { .pull = { 0 } };
    for (size_t i = 0; i < model->rays; i++) {
        evidence.pull[i] = complex_lane(&correlation->with[i], lane);
        for (size_t k = 0; k <= i; k++) {
            evidence.information.at[i][k] =
                complex_lane(&replicas->equations[row_start(i) + k], lane);
            evidence.information.at[k][i] = conjf(evidence.information.at[i][k]);
        }
    }
    return evidence;
}
