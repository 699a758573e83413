#include "dscdemod/tuner/level_meter.h"

#include "call/band_plan.h"
#include "dsp/fft.h"

#include <stdlib.h>

/* A tick's spectrum has a bin every so many hertz. */
enum { BIN_HZ = TUNER_TICKS_PER_S };

/* An SDR's DC spike is there with no aerial, so the bins this near the dial are left out. */
enum { SPIKE_HZ = 2 * BIN_HZ };

/* What the channels of one band share. */
struct analyser {
    struct fft *fft;
    float *window;
};

struct level_meter {
    const struct channel_plan *plan;
    struct analyser hf, vhf;
    uint64_t ticks;
    double powers[]; /* summed over the ticks; each channel's bins lie where its samples do */
};

static struct analyser *analyser_of(struct level_meter *meter,
                                    const struct planned_channel *channel)
{
    return channel->band == DSC_BAND_HF ? &meter->hf : &meter->vhf;
}

/* A Hann window, scaled so that the powers of the bins add up to the mean power of the samples. */
static bool prepare(struct analyser *analyser, size_t length)
{
    if (analyser->fft)
        return true;
    analyser->fft = fft_create(length, FFT_FORWARD);
    analyser->window = malloc(length * sizeof *analyser->window);
    for (size_t i = 0; analyser->window && i < length; i++)
        analyser->window[i] =
            (float)((1 - cos(TURN * (double)i / (double)length)) / (sqrt(1.5) * (double)length));
    return analyser->fft && analyser->window;
}

struct level_meter *level_meter_create(const struct channel_plan *plan)
{
    struct level_meter *meter = calloc(1, sizeof *meter + plan->tick_length * sizeof(double));
    if (!meter)
        return NULL;
    meter->plan = plan;
    for (size_t i = 0; i < plan->channel_count; i++)
        if (!prepare(analyser_of(meter, &plan->channels[i]), plan->channels[i].tick_length)) {
            level_meter_destroy(meter);
            return NULL;
        }
    return meter;
}

void level_meter_destroy(struct level_meter *meter)
{
    if (!meter)
        return;
    fft_destroy(meter->hf.fft);
    fft_destroy(meter->vhf.fft);
    free(meter->hf.window);
    free(meter->vhf.window);
    free(meter);
}

void level_meter_feed(struct level_meter *meter, const float complex *tick)
{
    for (size_t i = 0; i < meter->plan->channel_count; i++) {
        const struct planned_channel *channel = &meter->plan->channels[i];
        const struct analyser *analyser = analyser_of(meter, channel);
        for (size_t n = 0; n < channel->tick_length; n++)
            analyser->fft->in[n] = tick[channel->tick_start + n] * analyser->window[n];
        fft_run(analyser->fft);
        for (size_t bin = 0; bin < channel->tick_length; bin++)
            meter->powers[channel->tick_start + bin] += power_of(analyser->fft->out[bin]);
    }
    meter->ticks++;
}

static const struct planned_channel *nearest_channel(const struct channel_plan *plan, double hz)
{
    const struct planned_channel *nearest = plan->channels;
    for (size_t i = 1; i < plan->channel_count; i++)
        if (fabs(plan->channels[i].centre_hz - hz) < fabs(nearest->centre_hz - hz))
            nearest = &plan->channels[i];
    return nearest;
}

/* The power from halfway to the next frequency below to halfway to the next above. */
static double power_at(const struct level_meter *meter, double hz)
{
    const struct channel_plan *plan = meter->plan;
    const struct planned_channel *channel = nearest_channel(plan, hz);
    const double step_hz = channel->band == DSC_BAND_HF ? DSC_CALLING_STEP_HZ : DSC_VHF_STEP_HZ;
    const double reach_hz = plan->middle_only ? channel->shape.pass_hz : step_hz / 2;
    const double length = (double)channel->tick_length;
    double power = 0;
    for (size_t bin = 0; bin < channel->tick_length; bin++) {
        const double bin_hz = channel->centre_hz + BIN_HZ * remainder((double)bin, length);
        if (fabs(bin_hz - hz) < reach_hz && fabs(bin_hz - plan->dial_hz) >= SPIKE_HZ)
            power += meter->powers[channel->tick_start + bin];
    }
    return power / (double)meter->ticks;
}

void level_meter_read(struct level_meter *meter, level_handler *on_level, void *context)
{
    const struct channel_plan *plan = meter->plan;
    for (size_t i = 0; meter->ticks > 0 && i < plan->watched_count; i++) {
        const struct watched *watched = &plan->watched[i];
        on_level(context, &(struct heard_level){ .band = watched->band,
                                                 .radio_hz = plan->has_dial ? watched->hz : 0,
                                                 .power = power_at(meter, watched->hz) });
    }
    memset(meter->powers, 0, plan->tick_length * sizeof *meter->powers);
    meter->ticks = 0;
}
