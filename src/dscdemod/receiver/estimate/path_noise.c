/*
 * The observation's levels count a late ray as noise, since it spills into the other tone. What is
 * left when the fitted signal has been subtracted is the true noise, and whatever else the model
 * does not describe. The two differ in that noise is fresh in each copy of a symbol, while a
 * distortion that follows the bits comes again.
 */
#include "dscdemod/receiver/estimate/path_noise.h"

#include "dscdemod/receiver/estimate/levels.h"

/* The residue's energy at the tone that is not being sent. Noise is measured there, and not over
 * the whole band, since a narrow filter leaves less of it at the edges. */
static float energy_beside(const struct path *path, dsc_symbol symbol, const float complex *rest)
{
    const unsigned word = dsc_code_word(symbol);
    const float complex turns[2] = { (float complex)phasor(path->tones.radians[1] / BIT_SAMPLES),
                                     (float complex)phasor(path->tones.radians[0] / BIT_SAMPLES) };
    float energy = 0;
    for (size_t bit = 0; bit < DSC_CHARACTER_BITS; bit++) {
        float complex sum = 0;
        for (size_t i = 0; i < BIT_SAMPLES; i++)
            sum = sum * turns[word >> bit & 1] + rest[bit * BIT_SAMPLES + i];
        energy += power_of(sum);
    }
    return energy;
}

static float complex inner_product(const float complex *a, const float complex *b)
{
    float complex sum = 0;
    for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
        sum += a[i] * conjf(b[i]);
    return sum;
}

/* The fit takes up some of the noise: all that lies along each unknown which the signal fills. */
static float fitted_dimensions(const struct path_fit *fit)
{
    const struct path *path = &fit->path;
    float sum = 0;
    for (size_t term = 0; term < fit->model.terms; term++)
        for (size_t ray = 0; ray < path->rays; ray++) {
            const float ratio = fit->terms.energy[path->spread][term] *
                                crealf(path->covariance.at[ray][ray]) / path->noise;
            sum += ratio / (1 + ratio);
        }
    return sum;
}

/* The copies' phases are not related, so each pair gives the square of its correlation. Pairs of
 * different symbols show what that comes to by chance, which depends on the noise's spectrum. A
 * residue that is well under the noise which the detectors assume can do no harm. */
static float repeated_share(const struct path_fit *fit, float complex rests[][CHARACTER_SAMPLES])
{
    const struct known_characters *known = &fit->known;
    const float least_energy = 0.7F * CHARACTER_SAMPLES * fit->path.noise;
    float sums[2] = { 0, 0 };   /* by whether the two are the same symbol */
    float counts[2] = { 1, 3 }; /* so that a few pairs count for little */
    for (size_t i = 0, later = 0; i < known->count; i++) {
        const size_t place = known->places[i] + DSC_RX_DELAY;
        while (later < known->count && known->places[later] < place)
            later++;
        if (later == known->count || known->places[later] != place)
            continue;
        const float energy =
            crealf(inner_product(rests[i], rests[i]) + inner_product(rests[later], rests[later])) /
            2;
        const bool same = known->symbols[i] == known->symbols[later];
        sums[same] += power_of(inner_product(rests[i], rests[later]) / fmaxf(least_energy, energy));
        counts[same]++;
    }
    return sqrtf(fmaxf(0, sums[1] / counts[1] - sums[0] / counts[0]));
}

void path_noise_measure(struct path_fit *fit, const struct observation *observation)
{
    const struct known_characters *known = &fit->known;
    float complex rests[READ_CHARACTERS][CHARACTER_SAMPLES];
    float energy = 0;
    for (size_t first = 0; first < known->count; first += LANES) {
        struct replicas replicas;
        struct correlation correlation;
        struct character_lanes rest = known->samples[first / LANES];
        path_replicate(&fit->model, known->symbols + first, &replicas);
        path_correlate(&fit->model, &replicas, &rest, &correlation);
        path_subtract(&fit->model, &replicas, &correlation, &rest);
        for (size_t i = first; i < smaller(known->count, first + LANES); i++) {
            for (size_t k = 0; k < CHARACTER_SAMPLES; k++)
                rests[i][k] = complex_lane(&rest.at[k], i - first);
            energy += energy_beside(&fit->path, known->symbols[i], rests[i]);
        }
    }
    fit->repeated_share = repeated_share(fit, rests);

    /* On a calm VHF path the observation's own figure stands, since it allows for the wide band. */
    if ((observation->track.band != DSC_BAND_HF && !fit->path.dispersive) || known->count == 0)
        return;
    const float noise = energy / (float)known->count / (CHARACTER_SAMPLES - fitted_dimensions(fit));
    const float signal = path_power(&fit->path);
    fit->path.noise =
        fminf(BIT_SAMPLES * observation->levels.noise,
              fmaxf(noise, BIT_SAMPLES * fmaxf(signal, mean_signal(&observation->levels)) /
                               CLEANEST_RATIO));
    path_model_init(&fit->model, &fit->terms, &fit->path);
}
