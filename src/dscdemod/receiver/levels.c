/*
 * The noise is read from the tone that is off, after taking out what leaks into it from the tone
 * that is on. That asks nothing of the signal's phase or steadiness, so all the detectors can use
 * one figure, and their likelihoods can be compared.
 */
#include "dscdemod/receiver/levels.h"

/* No signal fits a model to better than this, and a detector that believed so would be rash. */
#define CLEANEST_RATIO 100.0F

/* The weakest signal worth modelling: -6 dB. */
#define FAINTEST_RATIO 0.25F

struct tally {
    float count;
    float on;
    float off;
    float complex leak;
};

static void tally_bits(const struct observation *observation, bool inside_runs,
                       struct tally tallies[2])
{
    const int8_t *known = observation->guessed_bits;
    tallies[0] = tallies[1] = (struct tally){ 0 };
    for (size_t i = 1; i + 1 < observed_bits(observation); i++) {
        if (known[i] == UNKNOWN_BIT ||
            (inside_runs && (known[i - 1] != known[i] || known[i + 1] != known[i])))
            continue;
        const float complex on = observation->bits[i].tone[known[i]];
        const float complex off = observation->bits[i].tone[1 - known[i]];
        struct tally *tally = &tallies[known[i]];
        tally->count++;
        tally->on += power_of(on);
        tally->off += power_of(off);
        tally->leak += off * conjf(on);
    }
}

/* The channel filter leaves the two correlations a little more alike than they are in white noise,
 * so this share of the noise remains once the leak is gone. */
static float remaining_share(enum dsc_band band)
{
    return band == DSC_BAND_HF ? 0.93F : 0.70F;
}

static struct levels levels_of(const struct tally tallies[2], enum dsc_band band)
{
    struct levels levels = { .noise = TINY };
    for (size_t value = 0; value < 2; value++) {
        const struct tally *tally = &tallies[value];
        const float complex leak = tally->leak / sqrtf(tally->on + TINY);
        const float rest = fmaxf(0, tally->off - power_of(leak)) / remaining_share(band);
        levels.tone_noise[1 - value] = rest / fmaxf(1, tally->count - 1) + TINY;
        levels.noise += rest / fmaxf(1, tallies[0].count + tallies[1].count - 2);
    }
    for (size_t value = 0; value < 2; value++)
        levels.signal[value] =
            fmaxf(tallies[value].on / fmaxf(1, tallies[value].count) - levels.noise,
                  FAINTEST_RATIO * levels.noise);
    return levels;
}

void levels_measure(struct observation *observation)
{
    struct tally tallies[2];
    tally_bits(observation, false, tallies);
    struct levels levels = levels_of(tallies, observation->track.band);
    levels.noise = fmaxf(levels.noise, (levels.signal[0] + levels.signal[1]) / 2 / CLEANEST_RATIO);
    observation->levels = levels;
}

float levels_energy(const struct observation *observation, size_t place)
{
    /* How alike the two correlations are in noise, and so what is counted twice. */
    const float alike = observation->track.band == DSC_BAND_HF ? -0.16F : 0.5F;
    const struct bit *bits = observation->bits + place * DSC_CHARACTER_BITS;
    float energy = 0;
    for (size_t i = 0; i < DSC_CHARACTER_BITS; i++)
        energy += power_of(bits[i].tone[0]) + power_of(bits[i].tone[1]) -
                  2 * alike * crealf(bits[i].tone[0] * conjf(bits[i].tone[1]));
    return energy / (1 - alike * alike) / observation->levels.noise;
}

double levels_snr_db(const struct observation *observation)
{
    /* From 13 dB or so the blur at each change of tone outweighs the gain of having more bits. */
    const struct levels *rough = &observation->levels;
    const bool strong = rough->signal[0] + rough->signal[1] > 40 * rough->noise;
    struct tally tallies[2];
    tally_bits(observation, strong, tallies);
    const struct levels levels = levels_of(tallies, observation->track.band);
    const double ratio = (levels.signal[0] + levels.signal[1]) / 2 / levels.noise;
    return 10 * log10(ratio * dsc_modem(observation->track.band)->baud / DSC_SNR_BANDWIDTH_HZ);
}

int levels_best_tilt(const struct observation *observation)
{
    /* What one step does to the ratio: each tone's noise is read on its far side from the other. */
    const double step_db = 1.5;
    const float *noise = observation->levels.tone_noise;
    const double rise_db = 10 * log10((double)noise[0] / noise[1]);
    const double tilt =
        observation->track.tilt - (observation->track.inverted ? -rise_db : rise_db) / step_db;
    return (int)lround(fmax(TILT_LOWEST, fmin(TILT_HIGHEST, tilt)));
}
