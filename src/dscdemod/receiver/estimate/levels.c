/*
 * The noise is read from the tone that is off, after taking out what leaks into it from the tone
 * that is on. That asks nothing of the signal's phase or steadiness, so all the detectors can use
 * one figure, and their likelihoods can be compared.
 */
#include "dscdemod/receiver/estimate/levels.h"

/* The known bits may lie in digital silence; the likelihoods of the rest must not overflow. */
#define LOUDEST_RATIO 1e7F

/* The weakest signal worth modelling: -6 dB. */
#define FAINTEST_RATIO 0.25F

/* Noise alone falls this low in both tones for one bit in sixty, and with a signal far less. */
#define SILENT_RATIO 0.2F

/* Synthetic audio can have no noise at all. */
#define SNR_MAX_DB 60.0

/* At four samples a bit, VHF's changes of tone alias, which no pattern of bits predicts. That is
 * 37 dB down, or 32 dB with pre-emphasis, and so begins to pass for noise at about 25 dB. */
#define ALIASING_SHOWS_RATIO 300.0F

/* For the least-squares fit of one correlation by a multiple of another. */
struct tally {
    float count;
    double on;
    double off;
    double complex leak;
};

static void add_to(struct tally *tally, const struct bit *bit, int value)
{
    tally->count++;
    tally->on += power_of(bit->tone[value]);
    tally->off += power_of(bit->tone[1 - value]);
    tally->leak += bit->tone[1 - value] * conjf(bit->tone[value]);
}

static float noise_of(const struct tally *tallies, size_t count, enum dsc_band band)
{
    /* The share of white noise that is left when the leak has gone. It is 1 - sinc^2 of the
     * modulation index, less what the channel's filter takes. */
    const double remaining = band == DSC_BAND_HF ? 0.92 : 0.67;
    double rest = 0;
    double measurements = 0;
    for (const struct tally *tally = tallies; tally < tallies + count; tally++) {
        rest += fmax(0, tally->off - creal(tally->leak * conj(tally->leak)) / (tally->on + TINY));
        measurements += fmaxf(0, tally->count - 1);
    }
    return (float)(rest / remaining / fmax(1, measurements)) + TINY;
}

/* A bit with much less power than the noise was cut by a squelch or a blanker, and is erased. */
static void clear_gaps(struct observation *observation)
{
    const float silent = SILENT_RATIO * observation->levels.noise;
    for (size_t place = 0; place < observation->characters; place++) {
        struct bit *bits = observation->bits + place * DSC_CHARACTER_BITS;
        unsigned present = 0;
        for (size_t i = 0; i < DSC_CHARACTER_BITS; i++) {
            if (power_of(bits[i].tone[0]) + power_of(bits[i].tone[1]) > silent)
                present++;
            else
                bits[i] = (struct bit){ { 0, 0 } };
        }
        observation->present[place] = (float)present / DSC_CHARACTER_BITS;
    }
}

static float loudest_bit(const struct observation *observation)
{
    float loudest = 0;
    for (size_t i = 0; i < observed_bits(observation); i++)
        for (size_t tone = 0; tone < 2; tone++)
            loudest = fmaxf(loudest, power_of(observation->bits[i].tone[tone]));
    return loudest;
}

void levels_measure(struct observation *observation)
{
    struct tally tallies[2] = { 0 };
    for (size_t i = 0; i < observed_bits(observation); i++)
        if (observation->guessed_bits[i] != UNKNOWN_BIT)
            add_to(&tallies[observation->guessed_bits[i]], &observation->bits[i],
                   observation->guessed_bits[i]);

    struct levels *levels = &observation->levels;
    const float noise = fmaxf(noise_of(tallies, 2, observation->track.band),
                              loudest_bit(observation) / LOUDEST_RATIO);
    for (size_t value = 0; value < 2; value++) {
        const float power = (float)tallies[value].on / fmaxf(1, tallies[value].count);
        levels->signal[value] = fmaxf(power - noise, FAINTEST_RATIO * noise);
        levels->tone_noise[1 - value] = noise_of(&tallies[value], 1, observation->track.band);
    }
    levels->noise = fmaxf(noise, mean_signal(levels) / CLEANEST_RATIO);
    levels->true_noise = levels->noise;
    clear_gaps(observation);
}

/* From 13 dB or so, intersymbol interference begins to show beside the noise. */
static bool is_strong(const struct levels *levels)
{
    return mean_signal(levels) > 20 * levels->noise;
}

/* Intersymbol interference is the same whenever a bit has the same neighbours, so fitting the leak
 * for each pattern of three bits takes it out. That uses every bit. But if the phase jumps at each
 * change of tone, only the bits inside runs are clean. */
static float noise_without_isi(const struct observation *observation)
{
    struct tally tallies[BIT_PATTERNS] = { 0 };
    for (size_t i = 1; i + 1 < observed_bits(observation); i++) {
        const int pattern = guessed_pattern(observation, i);
        if (pattern != UNKNOWN_BIT)
            add_to(&tallies[pattern], &observation->bits[i], observation->guessed_bits[i]);
    }
    const struct tally inside_runs[] = { tallies[0], tallies[BIT_PATTERNS - 1] };
    const enum dsc_band band = observation->track.band;
    const float in_all_bits = noise_of(tallies, BIT_PATTERNS, band);
    const float in_runs = noise_of(inside_runs, 2, band);
    if (band == DSC_BAND_VHF &&
        mean_signal(&observation->levels) > ALIASING_SHOWS_RATIO * in_all_bits)
        return in_runs;
    return fminf(in_all_bits, 1.25F * in_runs);
}

double levels_snr_db(const struct observation *observation, float least_ratio)
{
    const double ratio =
        fmaxf(least_ratio, mean_signal(&observation->levels) / noise_without_isi(observation));
    const double baud = dsc_modem(observation->track.band)->baud;
    return fmin(SNR_MAX_DB, 10 * log10(ratio * baud / DSC_SNR_BANDWIDTH_HZ));
}

int levels_best_tilt(const struct observation *observation)
{
    /* What one step does to the ratio: each tone's noise is read on its far side from the other. */
    const double step_db = 1.5;
    const float *noise = observation->levels.tone_noise;
    if (is_strong(&observation->levels)) /* what passes for noise is the signal's own ISI */
        return observation->track.tilt;
    const double rise_db = 10 * log10((double)noise[0] / noise[1]);
    const double tilt =
        observation->track.tilt - (observation->track.inverted ? -rise_db : rise_db) / step_db;
    return (int)lround(fmax(TILT_LOWEST, fmin(TILT_HIGHEST, tilt)));
}
