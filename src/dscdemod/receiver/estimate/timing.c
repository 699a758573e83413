/*
 * Maximum-likelihood timing. No loop tracks the clock: a straight line is fitted through the whole
 * transmission, so a fade or a crash cannot make it slip. It is noncoherent, since the tones'
 * magnitudes survive any transmitter and any path.
 */
#include "dscdemod/receiver/estimate/timing.h"

/* Transmitters keep within 30 ppm and most sound cards within 100; a program that rounds its bit
 * to whole samples can be out by most of 1%. */
#define USUAL_CLOCK_ERROR 150e-6
#define WORST_CLOCK_ERROR 0.01
#define ODD_CLOCK_LOG_ODDS (-8.0)

/* The search steps the clock by this many bits at the far end of the call, which costs little. */
#define CLOCK_STEP_BITS 0.2

VECTORISED static void bit_llrs(struct timing *timing, const struct channel *channel,
                                const struct levels *levels)
{
    const float low = sqrtf(levels->signal[1]);
    const float high = sqrtf(levels->signal[0]);
    const float signal = mean_signal(levels);
    /* The LLRs are clipped, so that neither a strong signal nor a burst of noise makes one bit
     * decisive. */
    const float sure = fminf(signal / levels->noise, 8);
    const float per_sample = 1 / (float)channel->bit_samples;
    const struct bit *before = channel->sums;
    const struct bit *after = channel->sums + channel->bit_samples;
    timing->count = channel->count - channel->bit_samples;
    for (size_t i = 0; i < timing->count; i++) {
        const float one = magnitude_of(after[i].tone[1] - before[i].tone[1]) * per_sample;
        const float zero = magnitude_of(after[i].tone[0] - before[i].tone[0]) * per_sample;
        const float contrast =
            (low * (one - low / 2) - high * (zero - high / 2) + 0.15F * (low * low - high * high)) /
            signal;
        timing->bit_llr[i] = sure * fmaxf(-1.5F, fminf(1.5F, contrast));
    }
}

void timing_prepare(struct timing *timing, const struct channel *channel,
                    const struct levels *levels)
{
    bit_llrs(timing, channel, levels);
}

struct trial {
    const struct timing *timing;
    const struct channel *channel;
    const struct observation *observation;
    double pivot_bit; /* the bit that a change of clock leaves in place */
    float unknown_weight;
};

static struct track moved(const struct trial *trial, double samples, double clock_error)
{
    struct track track = trial->observation->track;
    track.start += samples * (double)trial->channel->step;
    track.start -= trial->pivot_bit * track.bit_length * clock_error;
    track.bit_length *= 1 + clock_error;
    return track;
}

VECTORISED static float log_likelihood(const struct trial *trial, const struct track *track)
{
    const float first = (float)channel_place(trial->channel, track, 0);
    const float length = (float)(track->bit_length / (double)trial->channel->step);
    const float last = (float)(trial->timing->count - 2);
    const float *llrs = trial->timing->bit_llr;
    const int8_t *known = trial->observation->guessed_bits;
    const int count = (int)observed_bits(trial->observation);
    float sum = 0;
    for (int i = 0; i < count; i++) {
        const float place = fmaxf(0, fminf(first + (float)i * length, last));
        const int sample = (int)place;
        const float part = place - (float)sample;
        const float half = (llrs[sample] * (1 - part) + llrs[sample + 1] * part) / 2;
        /* An unknown bit gives log cosh, which this root follows closely enough. */
        const float unknown = trial->unknown_weight * sqrtf(half * half + 1);
        sum += known[i] == UNKNOWN_BIT ? unknown : half * (float)(2 * known[i] - 1);
    }
    return sum;
}

static double log_posterior(const struct trial *trial, double samples, double clock_error)
{
    const struct track track = moved(trial, samples, clock_error);
    const double error = track.bit_length * dsc_modem(track.band)->baud / BASEBAND_HZ - 1;
    const double usual = -0.5 * (error / USUAL_CLOCK_ERROR) * (error / USUAL_CLOCK_ERROR);
    return log_likelihood(trial, &track) + fmax(usual, ODD_CLOCK_LOG_ODDS);
}

/* Tries `reach` steps either way along one direction, and moves to the best. */
static struct track climb(const struct trial *trial, double samples, double clock_error, int reach)
{
    int best = 0;
    double highest = log_posterior(trial, 0, 0);
    for (int i = -reach; i <= reach; i++) {
        const double height = i == 0 ? highest : log_posterior(trial, i * samples, i * clock_error);
        if (height > highest) {
            highest = height;
            best = i;
        }
    }
    const double steps =
        best + peak_offset(log_posterior(trial, (best - 1) * samples, (best - 1) * clock_error),
                           highest,
                           log_posterior(trial, (best + 1) * samples, (best + 1) * clock_error));
    return moved(trial, steps * samples, steps * clock_error);
}

static double middle_of_known(const struct observation *observation)
{
    double sum = 0;
    double count = TINY;
    for (size_t i = 0; i < observation->characters; i++)
        if (observation->guess.at[i] != DSC_LOST) {
            sum += (double)i + 0.5;
            count++;
        }
    return sum / count * DSC_CHARACTER_BITS;
}

void timing_find_start(const struct timing *timing, const struct channel *channel,
                       struct observation *observation)
{
    const struct trial trial = { timing, channel, observation, 0, 0 };
    observation->track = climb(&trial, 1, 0, (int)channel->bit_samples);
}

void timing_find_clock(const struct timing *timing, const struct channel *channel,
                       struct observation *observation)
{
    const struct trial trial = { timing, channel, observation, middle_of_known(observation), 1 };
    const double step = CLOCK_STEP_BITS / fmax((double)observed_bits(observation), PHASING_BITS);
    observation->track = climb(&trial, 0, step, (int)(WORST_CLOCK_ERROR / step));
}

void timing_polish(const struct timing *timing, const struct channel *channel,
                   struct observation *observation)
{
    const struct trial trial = { timing, channel, observation, middle_of_known(observation), 0 };
    observation->track = climb(&trial, 1, 0, 2);
    observation->track = climb(&trial, 0, CLOCK_STEP_BITS / (double)observed_bits(observation), 4);
}
