/*
 * Maximum likelihood, one parameter at a time: each ray's delay, the Doppler spread, the tuning and
 * the clock. The likelihood has a peak wherever a ray turns the two tones as the true one does,
 * which is every 0.59 bit on MF/HF. So a delay is sought over its whole range, and the other
 * parameters only uphill.
 */
#include "dscdemod/receiver/estimate/path_fit.h"

#include "decode/log_odds.h"
#include "dscdemod/receiver/estimate/path_gains.h"
#include "dscdemod/receiver/estimate/path_noise.h"

/* Two rays this far apart can give the two tones any gains, as a filter or a short delay does. */
#define CLOSE_RAYS_BITS 0.25F

/* A ray is sought this far either side of the middle. F.1487 has none more than 7 ms apart. */
#define FARTHEST_RAY_BITS 0.9F
#define RAY_STEP_BITS 0.1F

/* A further ray starts with this share of the power, and must raise the log-likelihood by this. */
#define NEW_RAY_SHARE 0.15F
#define NEW_RAY_LOG_ODDS 6.0

/* So must a wider spread, which takes longer to detect with; and a clock that is not as it was. */
#define WIDER_LOG_ODDS 1.5
#define ODD_CLOCK_LOG_ODDS 5.0

/* Where this share of the residue repeats, a ray is missing. Most VHF radios leave more than the
 * first by their filters alone, and those do no harm. */
#define REPEATING_SHARE 0.15F
#define VHF_REPEATING_SHARE 0.3F

/* With a shift further out than this share, the model would fit the tones of another channel. */
#define WORST_SHIFT_ERROR 0.27

/* A path is dispersive if its rays are further apart than this, or its spread is not calm. */
#define CALM_SPAN_BITS 0.35F

enum { SEARCH_ROUNDS = 4, CLIMB_STEPS = 6 };

struct search {
    struct path_fit *fit;
    const struct channel *channel;
    const struct observation *observation;
    double best; /* the log-likelihood of the path and the track as they stand */
};

void path_fit_init(struct path_fit *fit)
{
    doppler_terms_init(&fit->terms);
}

static void sample_character(const struct search *search, size_t place, float complex *samples)
{
    const struct track track =
        aligned_track(&search->fit->track, &search->observation->alignment, place);
    channel_character(search->channel, &track, (double)(place * DSC_CHARACTER_BITS), samples);
}

static void sample_known(const struct search *search)
{
    struct known_characters *known = &search->fit->known;
    for (size_t i = 0; i < known->count; i++) {
        float complex samples[CHARACTER_SAMPLES];
        sample_character(search, known->places[i], samples);
        for (size_t k = 0; k < CHARACTER_SAMPLES; k++) {
            known->samples[i / LANES].at[k].real[i % LANES] = crealf(samples[k]);
            known->samples[i / LANES].at[k].imaginary[i % LANES] = cimagf(samples[k]);
        }
    }
}

static void gather_known(const struct search *search)
{
    const struct observation *observation = search->observation;
    struct known_characters *known = &search->fit->known;
    known->count = 0;
    memset(known->symbols, 0, sizeof known->symbols);
    for (size_t place = 0; place < observation->characters; place++)
        if (observation->guess.at[place] != DSC_LOST) {
            known->places[known->count] = place;
            known->symbols[known->count++] = observation->guess.at[place];
        }
    if (known->count % LANES != 0)
        memset(&known->samples[known->count / LANES], 0, sizeof known->samples[0]);
    sample_known(search);
}

static double log_likelihood(const struct search *search, const struct path *path)
{
    const struct known_characters *known = &search->fit->known;
    struct path_model model;
    path_model_init(&model, &search->fit->terms, path);
    const size_t unknowns = model.rays * model.terms;
    search->fit->effort += (known->count / LANES + 2) * (unknowns * unknowns + 40);
    double sum = 0;
    for (size_t first = 0; first < known->count; first += LANES) {
        struct replicas replicas;
        struct correlation correlation;
        float each[LANES];
        path_replicate(&model, known->symbols + first, &replicas);
        path_correlate(&model, &replicas, &known->samples[first / LANES], &correlation);
        path_log_likelihoods(&model, &replicas, &correlation, &model.usual, each);
        for (size_t i = first; i < smaller(known->count, first + LANES); i++)
            sum += search->observation->llr_scale[known->places[i]] * each[i - first];
    }
    return sum;
}

static bool keep_if_better(struct search *search, const struct path *path, double log_prior)
{
    const double height = log_likelihood(search, path);
    if (height + log_prior <= search->best)
        return false;
    search->fit->path = *path;
    search->best = height;
    return true;
}

/* Moves one parameter by so many of its steps, and returns the log-likelihood there, or NEVER if
 * that is beyond its limits. */
typedef double mover(struct search *search, size_t which, double steps);

static double move_ray(struct search *search, size_t ray, double steps)
{
    float *delay_bits = &search->fit->path.delay_bits[ray];
    *delay_bits += (float)steps * RAY_STEP_BITS / 2;
    return fabsf(*delay_bits) < 1 ? log_likelihood(search, &search->fit->path) : NEVER;
}

enum { TOGETHER, APART };

/* A step is 0.5 Hz on a calm MF/HF path, and more where the spread blurs the tones. */
static double move_tones(struct search *search, size_t way, double steps)
{
    struct path *path = &search->fit->path;
    const size_t blur = 1 + path->spread / 2;
    const double radians = steps * 0.03 * (double)blur;
    path->tones.radians[0] += radians;
    path->tones.radians[1] += way == APART ? -radians : radians;
    const double shift = (path->tones.radians[0] - path->tones.radians[1]) / TURN /
                         modulation_index(search->fit->track.band);
    return way == TOGETHER || fabs(shift - 1) < WORST_SHIFT_ERROR ? log_likelihood(search, path)
                                                                  : NEVER;
}

static double middle_bit(const struct known_characters *known)
{
    return (double)(known->places[0] + known->places[known->count - 1] + 1) * DSC_CHARACTER_BITS /
           2;
}

/* A step moves each end of the known characters by a tenth of a bit. */
static double move_clock(struct search *search, size_t unused, double steps)
{
    (void)unused;
    struct track *track = &search->fit->track;
    const double middle = middle_bit(&search->fit->known);
    const double change = steps * 0.1 / middle * BASEBAND_HZ / dsc_modem(track->band)->baud;
    track->start -= middle * change;
    track->bit_length += change;
    sample_known(search);
    return log_likelihood(search, &search->fit->path);
}

/* Goes uphill in whole steps, and then to the top of the parabola through the last three. */
static void climb(struct search *search, mover *move, size_t which)
{
    double behind = move(search, which, -1);
    double here = search->best;
    double direction = 1;
    double ahead = behind;
    if (behind > here) {
        direction = -1;
        behind = here;
    } else {
        ahead = move(search, which, 2);
    }
    for (int i = 0; i < CLIMB_STEPS && ahead > here; i++) {
        behind = here;
        here = ahead;
        ahead = move(search, which, direction);
    }
    const bool at_limit = fmin(behind, ahead) <= NEVER;
    search->best =
        move(search, which, direction * ((at_limit ? 0 : peak_offset(behind, here, ahead)) - 1));
}

static void choose_spread(struct search *search)
{
    struct path trial = search->fit->path;
    const size_t before = trial.spread;
    while (++trial.spread < SPREADS && keep_if_better(search, &trial, -WIDER_LOG_ODDS))
        continue;
    trial = search->fit->path;
    while (trial.spread > 0 && trial.spread-- <= before &&
           keep_if_better(search, &trial, WIDER_LOG_ODDS))
        continue;
}

static bool is_beside_another(const struct path *path, size_t ray)
{
    for (size_t other = 0; other < path->rays; other++)
        if (other != ray &&
            fabsf(path->delay_bits[other] - path->delay_bits[ray]) < RAY_STEP_BITS * 0.7F)
            return true;
    return false;
}

static void seek_ray(struct search *search, struct path trial, size_t ray, double log_prior)
{
    const int reach = (int)lroundf(FARTHEST_RAY_BITS / RAY_STEP_BITS);
    bool found = false;
    for (int i = -reach; i <= reach; i++) {
        trial.delay_bits[ray] = (float)i * RAY_STEP_BITS;
        if (is_beside_another(&trial, ray))
            continue;
        found |= keep_if_better(search, &trial, found ? 0 : log_prior);
    }
    if (ray < search->fit->path.rays)
        climb(search, move_ray, ray);
}

static bool add_ray(struct search *search)
{
    struct path trial = search->fit->path;
    const size_t ray = trial.rays++;
    trial.covariance.at[ray][ray] = NEW_RAY_SHARE * ray_matrix_trace(&trial.covariance, ray);
    seek_ray(search, trial, ray, -NEW_RAY_LOG_ODDS);
    return search->fit->path.rays > ray;
}

/* Moves the track to the middle of the rays, and returns how far apart the outermost are. */
static float centre_rays(struct search *search)
{
    struct path_fit *fit = search->fit;
    float earliest = 1;
    float latest = -1;
    for (size_t ray = 0; ray < fit->path.rays; ray++) {
        earliest = fminf(earliest, fit->path.delay_bits[ray]);
        latest = fmaxf(latest, fit->path.delay_bits[ray]);
    }
    for (size_t ray = 0; ray < fit->path.rays; ray++)
        fit->path.delay_bits[ray] -= (earliest + latest) / 2;
    fit->track.start += (earliest + latest) / 2 * fit->track.bit_length;
    sample_known(search);
    return latest - earliest;
}

static void measure_noise(const struct search *search)
{
    struct path_fit *fit = search->fit;
    path_model_init(&fit->model, &fit->terms, &fit->path);
    path_noise_measure(fit, search->observation);
}

/* A gain's phase against the others' changes with its delay, so while the delays are being sought
 * only each ray's power is kept. */
static void measure_levels(struct search *search)
{
    struct path_fit *fit = search->fit;
    measure_noise(search);
    const struct ray_matrix measured = path_gains_covariance(fit, search->observation);
    for (size_t ray = 0; ray < fit->path.rays; ray++)
        fit->path.covariance.at[ray][ray] = measured.at[ray][ray];
    search->best = log_likelihood(search, &fit->path);
}

/* As the rays fade in turn, the bits seem to come early or late, which can mislead the estimate of
 * the clock that was made without them. */
static void try_nominal_clock(struct search *search)
{
    struct track *track = &search->fit->track;
    const struct track before = *track;
    track->bit_length = BASEBAND_HZ / dsc_modem(track->band)->baud;
    const double middle = middle_bit(&search->fit->known);
    if (fabs(before.bit_length - track->bit_length) * middle > 0.1 * track->bit_length) {
        track->start += middle * (before.bit_length - track->bit_length);
        sample_known(search);
        if (keep_if_better(search, &search->fit->path, 0))
            return;
    }
    *track = before;
    sample_known(search);
}

/* Most clocks are right, so one that is far out must earn its place. */
static void fit_clock(struct search *search)
{
    const struct track before = search->fit->track;
    const double height = search->best;
    climb(search, move_clock, 0);
    if (search->best > height + ODD_CLOCK_LOG_ODDS)
        return;
    search->fit->track = before;
    search->best = height;
    sample_known(search);
}

/* With only two rays, each may be on the wrong peak. A later one was placed by a search of its own.
 */
static void fit_delays(struct search *search, bool first_round)
{
    const struct path *path = &search->fit->path;
    for (size_t ray = 0; ray < path->rays; ray++)
        if (path->rays == 2 && (first_round || ray == 0))
            seek_ray(search, *path, ray, 0);
        else
            climb(search, move_ray, ray);
}

/* Each round fits every parameter, and may then add a ray. A calm path mostly needs only one. */
static void search_rays(struct search *search)
{
    struct path *path = &search->fit->path;
    if (!path->dispersive)
        try_nominal_clock(search);
    for (int round = 0; round < SEARCH_ROUNDS; round++) {
        fit_delays(search, round == 0);
        const float span_bits = centre_rays(search);
        measure_levels(search);
        choose_spread(search);
        climb(search, move_tones, TOGETHER);
        path->dispersive = span_bits > CALM_SPAN_BITS || path->spread > CALM_SPREAD;
        if (path->dispersive) {
            if (search->fit->known.count > OPENING_CHARACTERS)
                climb(search, move_tones, APART);
            fit_clock(search);
            if (round == 0)
                continue;
        } else if (search->fit->repeated_share < REPEATING_SHARE) {
            return;
        }
        if (round + 1 == SEARCH_ROUNDS || path->rays == RAYS_MAX || !add_ray(search))
            return;
    }
}

static void forget_phases(struct ray_matrix *covariance)
{
    for (size_t i = 0; i < RAYS_MAX; i++)
        for (size_t k = 0; k < RAYS_MAX; k++)
            if (i != k)
                covariance->at[i][k] = 0;
}

void path_fit_start(struct path_fit *fit, const struct observation *observation,
                    struct tone_frequencies tones)
{
    const float ray_power = mean_signal(&observation->levels) / 2;
    fit->track = observation->track;
    fit->path = (struct path){
        .rays = 2,
        .delay_bits = { -CLOSE_RAYS_BITS / 2, CLOSE_RAYS_BITS / 2 },
        .spread = 1,
        .tones = tones,
        .noise = BIT_SAMPLES * observation->levels.noise,
        .covariance = { { { ray_power }, { 0, ray_power } } },
    };
}

void path_fit_run(struct path_fit *fit, const struct channel *channel,
                  const struct observation *observation, bool search)
{
    struct search state = { fit, channel, observation, 0 };
    forget_phases(&fit->path.covariance);
    gather_known(&state);
    state.best = log_likelihood(&state, &fit->path);
    choose_spread(&state);
    measure_noise(&state);
    /* VHF has no sky wave, so there it takes a sign of distortion to start a search. */
    if (search && fit->known.count > 0 &&
        (fit->track.band == DSC_BAND_HF || fit->path.dispersive ||
         fit->repeated_share > VHF_REPEATING_SHARE)) {
        state.best = log_likelihood(&state, &fit->path);
        search_rays(&state);
        measure_noise(&state);
    }
    path_gains_follow(fit, observation);
    for (size_t place = 0; place < observation->characters; place++)
        sample_character(&state, place, fit->samples[place]);
}
