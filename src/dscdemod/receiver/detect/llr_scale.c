/*
 * An FM receiver near its threshold clicks, and static leaks past the blanker, so some characters
 * are much noisier than the rest. Taking each one's noise power as uncertain turns the Gaussian
 * likelihood into Student's, which to first order scales the log-likelihoods by the factor below.
 */
#include "dscdemod/receiver/detect/llr_scale.h"

/* A character has 20 complex measurements, and the call's noise level counts as this many more. */
#define OWN_MEASUREMENTS 20.0F
#define USUAL_MEASUREMENTS 12.0F

/* FM clicks follow the modulation, so part of them looks like signal and leaves nothing
 * unexplained. The sign of them is a flat noise spectrum under tones that are 4 dB or more apart.
 * Scaling the LLRs down by this much for each dB calibrates them at the FM threshold. */
#define BACKOFF_PER_DB 0.13F

/* Noise that falls with frequency has come through de-emphasis and an audio stage, which may clip
 * it together with the signal. The LLRs are scaled down this much more at 6 dB an octave. */
#define DEEMPHASIS_BACKOFF 0.35F

/* In units of the noise. */
static float energy_of(const struct path_fit *fit, size_t place)
{
    float energy = 0;
    for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
        energy += power_of(fit->samples[place][i]);
    return energy / fit->path.noise;
}

void llr_scale_measure(struct observation *observation, const struct path_fit *fit,
                       const struct evidence *evidence, size_t span)
{
    float unexplained[READ_CHARACTERS];
    for (size_t place = 0; place < observation->characters; place++) {
        const float explained = evidence->fit[place] + logf(DSC_SYMBOL_COUNT);
        unexplained[place] = fmaxf(1, energy_of(fit, place) - explained);
    }
    const size_t first = observation->track.first_character;
    const size_t count = smaller(span, observation->characters) - first;
    const float usual = ranked(unexplained + first, count, count / 2);
    for (size_t place = 0; place < observation->characters; place++) {
        const float noisiness = fmaxf(1, unexplained[place] / usual);
        observation->llr_scale[place] = (USUAL_MEASUREMENTS + OWN_MEASUREMENTS) /
                                        (USUAL_MEASUREMENTS + OWN_MEASUREMENTS * noisiness);
    }
}

static float largest_scale(const struct observation *observation)
{
    if (observation->track.band != DSC_BAND_VHF)
        return 1;
    const float *signal = observation->levels.signal;
    const float imbalance_db = fminf(5, fabsf(10 * log10f(signal[0] / signal[1])));
    const float deemphasis = fmaxf(0, (float)observation->track.tilt / TILT_STEPS);
    return 1 / (1 + BACKOFF_PER_DB * imbalance_db + DEEMPHASIS_BACKOFF * deemphasis * deemphasis);
}

void llr_scale_limit(struct observation *observation)
{
    const float most = largest_scale(observation);
    for (size_t place = 0; place < observation->characters; place++)
        observation->llr_scale[place] *= most;
}
