#include "dscdemod/receiver/estimate/channel.h"

#include <stdlib.h>

/* 800 samples a second. The filter is flat over both tones' main lobes, to 200 Hz, and has shut
 * by the nearer tone of a call 500 Hz away. */
enum { HF_STEP = 6, HF_TAPS = 96 };
#define HF_HALF_WIDTH_HZ 290.0

struct channel *channel_create(void)
{
    struct channel *channel = calloc(1, sizeof *channel);
    if (!channel)
        return NULL;
    filter_design_lowpass(&channel->hf_filter, HF_TAPS, HF_HALF_WIDTH_HZ / BASEBAND_HZ);
    for (int tilt = TILT_LOWEST; tilt <= TILT_HIGHEST; tilt++)
        filter_design_voice(&channel->vhf_filters[tilt - TILT_LOWEST], (double)tilt / TILT_STEPS);
    channel->carrier_spectrum = fft_create(CARRIER_BINS, FFT_FORWARD);
    if (channel->carrier_spectrum)
        return channel;
    channel_destroy(channel);
    return NULL;
}

void channel_destroy(struct channel *channel)
{
    if (!channel)
        return;
    fft_destroy(channel->carrier_spectrum);
    free(channel);
}

void channel_sum_tones(struct channel *channel)
{
    const double complex advance = phasor(channel->tone_radians);
    double complex turn = 1;
    struct bit sum = { { 0, 0 } };
    channel->sums[0] = sum;
    for (size_t i = 0; i < channel->count; i++) {
        sum.tone[0] += channel->samples[i] * conjf((float complex)turn);
        sum.tone[1] += channel->samples[i] * (float complex)turn;
        channel->sums[i + 1] = sum;
        turn *= advance;
    }
}

void channel_cut(struct channel *channel, const struct history *history, const struct track *track,
                 int first_bit, size_t count)
{
    const struct dsc_modem *modem = dsc_modem(track->band);
    const bool hf = track->band == DSC_BAND_HF;
    channel->step = hf ? HF_STEP : 1;
    const double rate_hz = (double)BASEBAND_HZ / (double)channel->step;
    channel->bit_samples = (size_t)lround(rate_hz / modem->baud);
    channel->tone_radians = TURN * modem->shift_hz / 2 / rate_hz;
    channel->origin = llround(track->start + (first_bit - CHANNEL_MARGIN_BITS) * track->bit_length);
    channel->count =
        smaller((count + 2 * CHANNEL_MARGIN_BITS) * channel->bit_samples, CHANNEL_SAMPLES);

    struct filter tuned;
    if (hf)
        filter_shift(&channel->hf_filter, track->centre_hz / BASEBAND_HZ, &tuned);
    filter_run(hf ? &tuned : &channel->vhf_filters[track->tilt - TILT_LOWEST], history,
               channel->origin, channel->step, channel->count, channel->samples);
    shift_down(channel->samples, channel->count, TURN * track->centre_hz / rate_hz);
    if (track->inverted)
        for (size_t i = 0; i < channel->count; i++)
            channel->samples[i] = conjf(channel->samples[i]);

    if (hf) {
        const int64_t heard = (history->end - channel->origin) / HF_STEP;
        carriers_cancel(channel->carrier_spectrum, channel->samples,
                        heard > 0 ? smaller((size_t)heard, channel->count) : 0);
    }
    channel_sum_tones(channel);
}

static struct bit sum_before(const struct channel *channel, double place)
{
    const double inside = fmax(0, fmin(place, (double)channel->count - 1));
    const struct bit *sum = &channel->sums[(size_t)inside];
    const float part = (float)(inside - floor(inside));
    return (struct bit){ { sum[0].tone[0] + part * (sum[1].tone[0] - sum[0].tone[0]),
                           sum[0].tone[1] + part * (sum[1].tone[1] - sum[0].tone[1]) } };
}

void channel_bits(const struct channel *channel, const struct track *track, int first_bit,
                  size_t count, struct bit *bits)
{
    const double length = track->bit_length / (double)channel->step;
    const double first = channel_place(channel, track, first_bit);
    const double complex advance = phasor(channel->tone_radians * length);
    double complex turn = phasor(channel->tone_radians * (first - 0.5 + length / 2)) / length;
    struct bit before = sum_before(channel, first);
    for (size_t i = 0; i < count; i++) {
        const struct bit after = sum_before(channel, first + (double)(i + 1) * length);
        bits[i].tone[0] = (after.tone[0] - before.tone[0]) * (float complex)turn;
        bits[i].tone[1] = (after.tone[1] - before.tone[1]) * conjf((float complex)turn);
        before = after;
        turn *= advance;
    }
}
