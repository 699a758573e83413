#include "dscdemod/receiver/estimate/channel.h"

#include <stdlib.h>

/* 800 samples a second. The filter is flat over both tones' main lobes, to 200 Hz, and has shut
 * by the nearer tone of a call 500 Hz away. */
enum { HF_STEP = 6, HF_TAPS = 96 };
#define HF_HALF_WIDTH_HZ 290.0

/* A root raised cosine, since that leaves the noise white at the lower rate. */
static void design_resampler(struct resampler *resampler, double decimation)
{
    const double roll_off = 0.3;
    for (size_t phase = 0; phase < RESAMPLER_PHASES; phase++)
        for (size_t tap = 0; tap < RESAMPLER_TAPS; tap++) {
            const double offset = (double)tap + 1 - RESAMPLER_TAPS / 2.0;
            const double x = (offset - ((double)phase + 0.5) / RESAMPLER_PHASES) / decimation;
            const double value = (1 - roll_off) * sinc((1 - roll_off) * x) +
                                 roll_off * (cos(M_PI * (x + 0.25)) * sinc(roll_off * x + 0.25) +
                                             cos(M_PI * (x - 0.25)) * sinc(roll_off * x - 0.25));
            resampler->taps[phase][2 * tap] = resampler->taps[phase][2 * tap + 1] =
                (float)(value / decimation);
        }
}

struct channel *channel_create(void)
{
    struct channel *channel = calloc(1, sizeof *channel);
    if (!channel)
        return NULL;
    design_resampler(&channel->hf_resampler, 2);
    design_resampler(&channel->vhf_resampler, 1);
    filter_design_lowpass(&channel->hf_filter, HF_TAPS, HF_HALF_WIDTH_HZ / BASEBAND_HZ);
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

/* Each is designed when it is first needed, since most never are. */
static const struct filter *vhf_filter(struct channel *channel, int tilt)
{
    struct filter *filter = &channel->vhf_filters[tilt - TILT_LOWEST];
    if (filter->taps == 0)
        filter_design_voice(filter, (double)tilt / TILT_STEPS);
    return filter;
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
    filter_run(hf ? &tuned : vhf_filter(channel, track->tilt), history, channel->origin,
               channel->step, channel->count, channel->samples);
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

VECTORISED static void resample_character(const struct resampler *resampler,
                                          const float complex *in, float first, float step,
                                          float complex *restrict out)
{
    for (int i = 0; i < CHARACTER_SAMPLES; i++) {
        const size_t at = (size_t)((first + (float)i * step) * RESAMPLER_PHASES);
        const lanes *taps = (const lanes *)resampler->taps[at % RESAMPLER_PHASES];
        const lanes *x = (const lanes *)(in + at / RESAMPLER_PHASES);
        const lanes sum = (x[0] * taps[0] + x[1] * taps[1]) + (x[2] * taps[2] + x[3] * taps[3]);
        const lanes half = sum + __builtin_shufflevector(sum, sum, 4, 5, 6, 7, 0, 1, 2, 3);
        out[i] = (half[0] + half[2]) + (half[1] + half[3]) * I;
    }
}

void channel_character(const struct channel *channel, const struct track *track, double first_bit,
                       float complex samples[CHARACTER_SAMPLES])
{
    const double step = track->bit_length / (double)channel->step / BIT_SAMPLES;
    const double middle = channel_place(channel, track, first_bit + 0.5 / BIT_SAMPLES) - 0.5;
    const double first = middle + 1 - RESAMPLER_TAPS / 2.0;
    if (first < 0 || first + CHARACTER_SAMPLES * step + RESAMPLER_TAPS > (double)channel->count) {
        memset(samples, 0, CHARACTER_SAMPLES * sizeof *samples);
        return;
    }
    resample_character(
        track->band == DSC_BAND_HF ? &channel->hf_resampler : &channel->vhf_resampler,
        channel->samples + (size_t)first, (float)(first - floor(first)), (float)step, samples);
}
