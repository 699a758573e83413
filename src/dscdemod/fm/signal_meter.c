/*
 * The spectrum of angle modulation has the mean of the instantaneous frequency for its centroid,
 * and that frequency's variance for its second moment. Neither depends on a demodulator's being
 * above its threshold.
 */
#include "dscdemod/fm/signal_meter.h"

#include "link/frame.h"

/* Synthetic signals can have no noise at all. */
#define SNR_MIN_DB (-20.0)
#define SNR_MAX_DB 60.0

/* From here the noise moves the index by less than 2%. */
#define INDEX_SNR_DB 12.0

/* From here the fourth sidebands stand out of the noise, and are worth counting. */
#define WIDE_SNR_DB 22.0
#define NARROW_REACH_HZ 7000.0
#define WIDE_REACH_HZ 11000.0

/* The noise is also read before the carrier is likely to have come up. */
#define QUIET_FROM_S 0.3
#define QUIET_TO_S 0.1

enum { BAND_BINS = 10, BANDS = SPECTRUM_BINS / BAND_BINS };

struct moments {
    double power;
    double centroid_hz;
    double variance_hz2;
};

/* False if none of that time is in the history. */
static bool mean_spectrum(const struct analyser *analyser, const struct history *radio,
                          double from_s, double to_s, float *power)
{
    const double oldest = fmax(0, (double)radio->end - (double)radio->capacity);
    const int64_t end = (int64_t)fmin(to_s * FM_RATE_HZ, (double)radio->end);
    float frames = 0;
    memset(power, 0, SPECTRUM_BINS * sizeof *power);
    for (int64_t first = (int64_t)fmax(from_s * FM_RATE_HZ, oldest); first + SPECTRUM_BINS <= end;
         first += SPECTRUM_HOP) {
        struct spectrum unused;
        analyser_run(analyser, radio, first, &unused, power);
        frames++;
    }
    for (size_t bin = 0; bin < SPECTRUM_BINS; bin++)
        power[bin] /= fmaxf(1, frames);
    return frames > 0;
}

/* Nearer the edges than this, an SDR's own filter has begun to shut. */
static bool is_within(struct span span, double hz)
{
    return fabs(hz) <= FM_PASSBAND_HZ &&
           (span.width_hz == 0 || fabs(hz - span.middle_hz) <= 0.4 * span.width_hz);
}

/* In a bin: the level below which a third of the passband lies. */
static double noise_floor(const float *power, struct span span)
{
    float levels[BANDS] = { 0 };
    size_t count = 0;
    for (size_t first = 0; first < SPECTRUM_BINS; first += BAND_BINS) {
        const double hz = spectrum_hz((double)first + BAND_BINS / 2.0);
        if (!is_within(span, hz))
            continue;
        for (size_t bin = first; bin < first + BAND_BINS; bin++)
            levels[count] += power[bin] / BAND_BINS;
        count++;
    }
    return ranked(levels, count, count / 3) + TINY;
}

static struct moments moments_of(const float *power, double noise, struct span span,
                                 double middle_hz, double reach_hz)
{
    double sums[3] = { 0 };
    for (size_t bin = 0; bin < SPECTRUM_BINS; bin++) {
        const double hz = spectrum_hz((double)bin) - middle_hz;
        if (fabs(hz) > reach_hz)
            continue;
        const double excess =
            is_within(span, middle_hz + hz) ? power[bin] - noise : fmax(0, power[bin] - noise);
        sums[0] += excess;
        sums[1] += excess * hz;
        sums[2] += excess * hz * hz;
    }
    const double total = fmax(sums[0], TINY);
    const double mean_hz = fmax(-reach_hz, fmin(reach_hz, sums[1] / total));
    return (struct moments){ total, middle_hz + mean_hz, sums[2] / total - mean_hz * mean_hz };
}

/* The mean square of the subcarrier's frequency, which goes by the call's share of ones. */
static double tone_mean_square_hz2(const struct heard_call *call)
{
    const struct dsc_modem *modem = dsc_modem(DSC_BAND_VHF);
    const double swing_hz = (call->inverted ? -modem->shift_hz : modem->shift_hz) / 2;
    const size_t bits = dsc_bit_count(&call->sequence, DSC_DOTS_SHORT);
    struct dsc_frame frame;
    dsc_frame_build(&call->sequence, &frame);
    double sum = 0;
    for (size_t i = 0; i < bits; i++) {
        const double hz =
            modem->centre_hz + (dsc_frame_bit(&frame, DSC_DOTS_SHORT, i) ? -swing_hz : swing_hz);
        sum += hz * hz;
    }
    return sum / (double)bits;
}

void signal_meter_read(const struct analyser *analyser, const struct history *radio,
                       struct span span, double carrier_hz, struct heard_call *call)
{
    float power[SPECTRUM_BINS];
    float quiet[SPECTRUM_BINS];
    call->measured.has_offset = true;
    call->measured.offset_hz = carrier_hz;
    if (!mean_spectrum(analyser, radio, call->at_s, call->end_s, power))
        return;
    /* A strong signal, or any in a narrow recording, can cover the whole passband. */
    double noise = noise_floor(power, span);
    if (mean_spectrum(analyser, radio, call->at_s - QUIET_FROM_S, call->at_s - QUIET_TO_S, quiet) &&
        noise_floor(quiet, span) < 0.94 * noise)
        noise = noise_floor(quiet, span);

    struct moments moments = moments_of(power, noise, span, carrier_hz, NARROW_REACH_HZ);
    const double ratio = moments.power / noise * SPECTRUM_BIN_HZ / DSC_SNR_BANDWIDTH_HZ;
    call->snr_db = fmax(SNR_MIN_DB, fmin(SNR_MAX_DB, 10 * log10(ratio)));
    if (call->snr_db < INDEX_SNR_DB)
        return;
    moments = moments_of(power, noise, span, moments.centroid_hz,
                         call->snr_db < WIDE_SNR_DB ? NARROW_REACH_HZ : WIDE_REACH_HZ);
    call->measured.offset_hz = moments.centroid_hz;
    if (dsc_call_intact(&call->sequence.call))
        call->measured.index = sqrt(2 * fmax(0, moments.variance_hz2) / tone_mean_square_hz2(call));
}
