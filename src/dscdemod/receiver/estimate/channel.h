/* One transmission filtered out of the history, and the matched filters for its bits. */
#ifndef DSCDEMOD_ESTIMATE_CHANNEL_H
#define DSCDEMOD_ESTIMATE_CHANNEL_H

#include "dscdemod/receiver/baseband/track.h"
#include "dscdemod/receiver/estimate/carrier.h"

/* The correlation with the tone of a 0 and of a 1. A tone of amplitude A gives A, with the phase
 * that it has in the middle of the bit. */
struct bit {
    float complex tone[2];
};

/* A character's waveform is given at four samples a bit, on either band. */
enum { BIT_SAMPLES = 4, CHARACTER_SAMPLES = BIT_SAMPLES * DSC_CHARACTER_BITS };

/* A filter for each fraction of a sample. Each tap stands twice, for the two parts of a sample. */
enum { RESAMPLER_PHASES = 32, RESAMPLER_TAPS = 16 };

struct resampler {
    float taps[RESAMPLER_PHASES][2 * RESAMPLER_TAPS];
};

struct channel {
    struct resampler hf_resampler;
    struct resampler vhf_resampler;
    struct filter hf_filter;
    struct filter vhf_filters[TILT_HIGHEST - TILT_LOWEST + 1];
    struct fft *carrier_spectrum;

    int64_t origin; /* the baseband sample of samples[0] */
    size_t step;    /* baseband samples to one of these */
    size_t count;
    size_t bit_samples;
    double tone_radians; /* the upper tone's advance in a sample */

    float complex samples[CHANNEL_SAMPLES]; /* centred on 0 Hz, on the upper sideband */
    struct bit sums[CHANNEL_SAMPLES + 1];   /* of the samples before each, turned by each tone */
};

/* NULL when out of memory. */
struct channel *channel_create(void);
void channel_destroy(struct channel *channel);

/* Bits count from the first of the phasing, so dots have negative numbers. */
void channel_cut(struct channel *channel, const struct history *history, const struct track *track,
                 int first_bit, size_t count);

/* Brings `sums` up to date after a change to `samples`. */
void channel_sum_tones(struct channel *channel);

void channel_bits(const struct channel *channel, const struct track *track, int first_bit,
                  size_t count, struct bit *bits);

/* The waveform of the character that begins at `first_bit`. White noise stays white in it. */
void channel_character(const struct channel *channel, const struct track *track, double first_bit,
                       float complex samples[CHARACTER_SAMPLES]);

/* Where a bit begins, as an index into `sums`. */
static inline double channel_place(const struct channel *channel, const struct track *track,
                                   double bit)
{
    const double sample = track->start - (double)channel->origin + bit * track->bit_length;
    return sample / (double)channel->step + 0.5;
}

#endif
