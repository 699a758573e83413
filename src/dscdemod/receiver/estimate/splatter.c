/*
 * Sidebands follow the strong call's bits, so they can pass for that call, or for another, behind a
 * very bad path. What gives them away is that their power comes and goes with the strong signal's
 * keying: it is there at each change of tone, or while the nearer tone is on.
 */
#include "dscdemod/receiver/estimate/splatter.h"

/* Even where the edge of the channel takes in one of its tones, the strong signal has this many
 * times the channel's power. */
#define SOURCE_RATIO 4.0F

/* Its frequency is this near to one of two tones for most of the time. */
#define KEYED_WITHIN_HZ 45.0F

/* A signal that a calm path explains this well is no sideband. */
#define CALM_REPEATED_SHARE 0.3F

/* Both signals are taken in half bits, over the part of the call that every call has. The filters
 * can make the sidebands seem up to a bit early or late. */
enum {
    FIRST = PHASING_CHARACTERS,
    CHARACTERS = 34,
    HALVES = 2 * CHARACTERS * DSC_CHARACTER_BITS,
    HALF_SAMPLES = BASEBAND_HZ / 200,
    REACH = 2,
    STRONG_HALVES = HALVES + 2 * REACH + 2,
};

static float correlation_of(const float *a, const float *b)
{
    float mean_a = 0;
    float mean_b = 0;
    for (size_t i = 0; i < HALVES; i++) {
        mean_a += a[i] / HALVES;
        mean_b += b[i] / HALVES;
    }
    double products = 0;
    double squares_a = TINY;
    double squares_b = TINY;
    for (size_t i = 0; i < HALVES; i++) {
        products += (double)(a[i] - mean_a) * (b[i] - mean_b);
        squares_a += (double)(a[i] - mean_a) * (a[i] - mean_a);
        squares_b += (double)(b[i] - mean_b) * (b[i] - mean_b);
    }
    return (float)(products / sqrt(squares_a * squares_b));
}

/* Gives 1 or -1 for the tone that the strongest signal has in each half bit. Returns its power, or
 * 0 unless it is alone and keyed. A steady carrier would seem to follow the weak call itself. */
static float follow_strongest(const struct track *track, const struct history *history,
                              float tones[STRONG_HALVES])
{
    float complex turns[STRONG_HALVES] = { 0 };
    float complex middle = 0;
    float power = 0;
    for (size_t half = 0; half < STRONG_HALVES; half++) {
        float complex samples[HALF_SAMPLES + 1];
        const double bits = ((double)half - REACH - 1) / 2;
        history_read(history, llround(track_time(track, FIRST) + bits * track->bit_length),
                     HALF_SAMPLES + 1, samples);
        for (size_t i = 0; i < HALF_SAMPLES; i++) {
            turns[half] += samples[i + 1] * conjf(samples[i]);
            power += power_of(samples[i]) / HALF_SAMPLES;
        }
        middle += turns[half] / (magnitude_of(turns[half]) + TINY);
    }
    const float swing_hz = (float)dsc_modem(DSC_BAND_HF)->shift_hz / 2;
    size_t keyed = 0;
    for (size_t half = 0; half < STRONG_HALVES; half++) {
        const float hz = cargf(turns[half] * conjf(middle) + TINY) * (float)(BASEBAND_HZ / TURN);
        tones[half] = copysignf(1, hz);
        keyed += fabsf(fabsf(hz) - swing_hz) < KEYED_WITHIN_HZ;
    }
    return 2 * keyed > STRONG_HALVES ? power / STRONG_HALVES : 0;
}

/* Gives the channel's amplitude in each half bit, and returns the mean power. Each character is
 * measured against its own level, which takes out the fading. */
static float follow_own(const struct path_fit *fit, float sizes[HALVES])
{
    float total = 0;
    for (size_t character = 0; character < CHARACTERS; character++) {
        const float complex *samples = fit->samples[FIRST + character];
        float energy = TINY;
        for (size_t i = 0; i < CHARACTER_SAMPLES; i++)
            energy += power_of(samples[i]);
        for (size_t i = 0; i < CHARACTER_SAMPLES; i += 2)
            *sizes++ = sqrtf((power_of(samples[i]) + power_of(samples[i + 1])) / energy);
        total += energy;
    }
    return total / (CHARACTERS * CHARACTER_SAMPLES);
}

double splatter_log_ratio(const struct path_fit *fit, size_t characters,
                          const struct history *history)
{
    if (fit->track.band != DSC_BAND_HF || characters < FIRST + CHARACTERS ||
        (!fit->path.dispersive && fit->repeated_share < CALM_REPEATED_SHARE))
        return 0;
    float sizes[HALVES];
    float tones[STRONG_HALVES];
    if (follow_strongest(&fit->track, history, tones) < SOURCE_RATIO * follow_own(fit, sizes))
        return 0;

    float changes[HALVES + 2 * REACH];
    for (size_t half = 0; half < DSC_COUNT(changes); half++)
        changes[half] = fabsf(tones[half + 2] - tones[half]);
    float most = 0;
    for (size_t lag = 0; lag <= 2 * REACH; lag++)
        most = fmaxf(most, fmaxf(correlation_of(sizes, changes + lag),
                                 fabsf(correlation_of(sizes, tones + 1 + lag))));
    /* The two halves of a bit are much alike, so they count as one measurement. */
    return HALVES / 2.0 * most * most;
}
