#include "dscmod/keying.h"

#include "base/problem.h"
#include "call/band.h"
#include "call/parse.h"
#include "call/tables.h"
#include "link/alarm_signal.h"

#include <math.h>

static const double TONE_DEFAULT_S = 10;

/* M.493 1.3.2 */
static const double INDEX_DEFAULT = 2;

static const double VHF_FROM_KHZ = 30000;

static bool is_radio(const struct mod_options *options)
{
    return options->mix.medium != MEDIUM_AUDIO;
}

static bool is_placed(const struct mod_options *options, const struct dsc_attributes *attributes)
{
    return options->dial_hz.known && attributes->freq_khz.known;
}

static double from_dial_hz(const struct mod_options *options,
                           const struct dsc_attributes *attributes)
{
    return 1000 * attributes->freq_khz.value - options->dial_hz.value;
}

static enum dsc_band band_asked(const struct mod_options *options,
                                const struct dsc_attributes *attributes)
{
    if (options->band != DSC_BAND_UNKNOWN)
        return options->band;
    if (attributes->band != DSC_BAND_UNKNOWN || !options->dial_hz.known)
        return attributes->band;
    if (!attributes->freq_khz.known && options->dial_hz.value == 0)
        return DSC_BAND_UNKNOWN;
    const double khz =
        attributes->freq_khz.known ? attributes->freq_khz.value : options->dial_hz.value / 1000;
    return khz < VHF_FROM_KHZ ? DSC_BAND_HF : DSC_BAND_VHF;
}

/* Puts the tones where they belong: in audio as they are, on MF/HF above a suppressed carrier, and
 * on VHF into a carrier's phase. */
static void put_on_air(const struct mod_options *options, enum dsc_band band,
                       const struct dsc_attributes *attributes, struct burst *burst)
{
    if (!is_radio(options)) {
        burst->centre_hz += options->mistune_hz;
        return;
    }
    const double middle_hz = options->mix.medium == MEDIUM_IQ ? 0 : options->mix.rate_hz / 4.0;
    burst->carrier_hz =
        options->mistune_hz +
        (is_placed(options, attributes) ? from_dial_hz(options, attributes) : middle_hz);
    if (band != DSC_BAND_HF)
        burst->index = options->index.known ? options->index.value : INDEX_DEFAULT;
}

static void tune(const struct mod_options *options, enum dsc_band band,
                 const struct dsc_attributes *attributes, struct burst *burst)
{
    const struct dsc_modem *modem = dsc_modem(band);
    const bool hf = band == DSC_BAND_HF;
    bool inverted = attributes->inverted;
    if (options->centre_hz.known) {
        burst->centre_hz = options->centre_hz.value;
    } else if (hf && is_radio(options)) {
        burst->centre_hz = 0;
    } else if (hf && is_placed(options, attributes)) { /* as a sideband receiver would hear it */
        burst->centre_hz = fabs(from_dial_hz(options, attributes));
        inverted = from_dial_hz(options, attributes) < 0;
    } else {
        burst->centre_hz =
            attributes->centre_hz.known ? attributes->centre_hz.value : modem->centre_hz;
    }
    burst->baud = modem->baud * (1 + options->clock_error_ppm * 1e-6);
    burst->shift_hz = options->invert || inverted ? -modem->shift_hz : modem->shift_hz;
    burst->pre_emphasis = options->pre_emphasis && !hf;
}

/* The alarm is nothing but very slow dots. */
static void key_alarm(const struct mod_options *options, const struct dsc_attributes *attributes,
                      double length_s, struct transmission *transmission)
{
    *transmission = (struct transmission){
        .label = "alarm",
        .burst = { .content = BURST_DOTS,
                   .baud = 1000.0 / DSC_ALARM_TONE_MS * (1 + options->clock_error_ppm * 1e-6),
                   .centre_hz = (DSC_ALARM_HIGH_HZ + DSC_ALARM_LOW_HZ) / 2.0,
                   .shift_hz = DSC_ALARM_HIGH_HZ - DSC_ALARM_LOW_HZ,
                   .length_s = length_s },
    };
    put_on_air(options, band_asked(options, attributes), attributes, &transmission->burst);
}

void key_line(const struct mod_options *options, const struct dsc_symbol_line *line,
              struct transmission *transmission)
{
    if (line->alarm) {
        key_alarm(options, &line->attributes, DSC_ALARM_MIN_S, transmission);
        return;
    }
    struct dsc_parsed parsed;
    dsc_parse(&line->sequence, band_asked(options, &line->attributes), &parsed);
    parsed.call.band = dsc_call_band(&parsed.call) == DSC_BAND_HF ? DSC_BAND_HF : DSC_BAND_VHF;

    *transmission = (struct transmission){
        .label = dsc_type_info(parsed.call.type)->name,
        .sequence = line->sequence,
    };
    struct burst *burst = &transmission->burst;
    burst->content = BURST_CALL;
    burst->dots = options->dots.known ? (size_t)options->dots.value : dsc_call_dots(&parsed.call);
    dsc_frame_build(&line->sequence, &burst->frame);
    corruption_mark(&options->corruption, &line->sequence, burst->corrupt);
    tune(options, parsed.call.band, &line->attributes, burst);
    put_on_air(options, parsed.call.band, &line->attributes, burst);
    burst->length_s = (double)burst_call_bits(burst) / burst->baud;
}

void key_test_signal(const struct mod_options *options, struct transmission *transmission)
{
    static const struct dsc_attributes none;
    const struct dsc_measure duration_s = options->duration_s;
    if (options->signal == SIGNAL_ALARM) {
        key_alarm(options, &none, duration_s.known ? duration_s.value : DSC_ALARM_MIN_S,
                  transmission);
        return;
    }
    *transmission = (struct transmission){ .label = "test signal" };
    struct burst *burst = &transmission->burst;
    burst->content = options->signal == SIGNAL_DOTS ? BURST_DOTS : BURST_STEADY;
    burst->length_s = duration_s.known ? duration_s.value : TONE_DEFAULT_S;
    tune(options, band_asked(options, &none), &none, burst);
    if (options->signal == SIGNAL_Y) /* a steady burst is all B */
        burst->shift_hz = -burst->shift_hz;
    if (options->signal == SIGNAL_TONE) {
        burst->centre_hz = options->tone_hz;
        burst->shift_hz = 0;
    }
    put_on_air(options, band_asked(options, &none), &none, burst);
}

bool key_slip(struct burst *burst, double slip_s, struct dsc_random *random,
              struct dsc_buffer *problem)
{
    if (slip_s == 0 || burst->content != BURST_CALL)
        return true;
    const double dots_s = (double)burst->dots / burst->baud;
    const double room_s = burst->length_s - dots_s - slip_s;
    if (room_s <= 0)
        return dsc_complain(problem,
                            "--slip is longer than the call, which lasts %.3f s after its dots",
                            burst->length_s - dots_s);
    burst->slip_at_s = dots_s + room_s * dsc_random_unit(random);
    burst->slip_s = slip_s;
    return true;
}

static bool tones_fit(const struct burst *burst, double half_rate_hz, struct dsc_buffer *problem)
{
    const double low_hz = burst->centre_hz - fabs(burst->shift_hz) / 2;
    const double high_hz = burst->centre_hz + fabs(burst->shift_hz) / 2;
    return (low_hz > 0 && high_hz < half_rate_hz) ||
           dsc_complain(problem, "a tone of %g Hz is not between 0 and half the sample rate, %g Hz",
                        low_hz > 0 ? high_hz : low_hz, half_rate_hz);
}

bool key_fits(const struct mod_options *options, const struct burst *burst,
              struct dsc_buffer *problem)
{
    const double top_hz = options->mix.rate_hz / 2.0;
    if (!is_radio(options))
        return tones_fit(burst, top_hz, problem);
    const double bottom_hz = options->mix.medium == MEDIUM_IQ ? -top_hz : 0;
    const double low_hz = burst_middle_hz(burst) - burst_half_width_hz(burst);
    const double high_hz = burst_middle_hz(burst) + burst_half_width_hz(burst);
    const double dial_hz = options->dial_hz.value;
    return (low_hz >= bottom_hz && high_hz <= top_hz) ||
           dsc_complain(problem,
                        "the signal, from %.9g to %.9g kHz, is not within the span, which is %.9g "
                        "to %.9g kHz",
                        (dial_hz + low_hz) / 1000, (dial_hz + high_hz) / 1000,
                        (dial_hz + bottom_hz) / 1000, (dial_hz + top_hz) / 1000);
}

/* A receiver may repair what a line has lost, so a category that is missing counts. */
bool key_is_alarming(const struct dsc_symbol_line *line)
{
    if (line->alarm)
        return true;
    const struct dsc_symbols *symbols = &line->sequence.call;
    struct dsc_parsed parsed;
    dsc_parse(&line->sequence, line->attributes.band, &parsed);
    const dsc_symbol category = parsed.call.category;
    return symbols->at[0] == DSC_FORMAT_DISTRESS ||
           (symbols->count > 1 && symbols->at[1] == DSC_FORMAT_DISTRESS) ||
           dsc_type_is_distress(parsed.call.type) || category == DSC_CATEGORY_DISTRESS ||
           category == DSC_CATEGORY_URGENCY ||
           (category == 0 && parsed.status == DSC_STATUS_DAMAGED);
}
