#include "dscmod/keying.h"

#include "call/band.h"
#include "call/parse.h"
#include "link/alarm_signal.h"

#include <math.h>

static const double TONE_DEFAULT_S = 10;

static void tune(const struct mod_options *options, enum dsc_band band,
                 const struct dsc_attributes *attributes, struct burst *burst)
{
    const struct dsc_modem *modem = dsc_modem(band);
    burst->baud = modem->baud * (1 + options->clock_error_ppm * 1e-6);
    burst->centre_hz = options->centre_hz.known      ? options->centre_hz.value
                       : attributes->centre_hz.known ? attributes->centre_hz.value
                                                     : modem->centre_hz;
    burst->centre_hz += options->mistune_hz;
    burst->shift_hz = options->invert || attributes->inverted ? -modem->shift_hz : modem->shift_hz;
    burst->pre_emphasis = options->pre_emphasis && band != DSC_BAND_HF;
}

/* The alarm is nothing but very slow dots. */
static void key_alarm(const struct mod_options *options, double length_s, struct burst *burst)
{
    *burst = (struct burst){
        .content = BURST_DOTS,
        .baud = 1000.0 / DSC_ALARM_TONE_MS * (1 + options->clock_error_ppm * 1e-6),
        .centre_hz = (DSC_ALARM_HIGH_HZ + DSC_ALARM_LOW_HZ) / 2.0 + options->mistune_hz,
        .shift_hz = DSC_ALARM_HIGH_HZ - DSC_ALARM_LOW_HZ,
        .length_s = length_s,
    };
}

void key_line(const struct mod_options *options, const struct dsc_symbol_line *line,
              struct burst *burst)
{
    if (line->alarm) {
        key_alarm(options, DSC_ALARM_MIN_S, burst);
        return;
    }
    struct dsc_parsed parsed;
    dsc_parse(&line->sequence,
              options->band != DSC_BAND_UNKNOWN ? options->band : line->attributes.band, &parsed);
    parsed.call.band = dsc_call_band(&parsed.call) == DSC_BAND_HF ? DSC_BAND_HF : DSC_BAND_VHF;

    *burst = (struct burst){
        .content = BURST_CALL,
        .dots = options->dots.known ? (size_t)options->dots.value : dsc_call_dots(&parsed.call),
    };
    dsc_frame_build(&line->sequence, &burst->frame);
    corruption_mark(&options->corruption, &line->sequence, burst->corrupt);
    tune(options, parsed.call.band, &line->attributes, burst);
    burst->length_s = (double)burst_call_bits(burst) / burst->baud;
}

void key_test_signal(const struct mod_options *options, struct burst *burst)
{
    const struct dsc_measure duration_s = options->duration_s;
    if (options->signal == SIGNAL_ALARM) {
        key_alarm(options, duration_s.known ? duration_s.value : DSC_ALARM_MIN_S, burst);
        return;
    }
    *burst = (struct burst){
        .content = options->signal == SIGNAL_DOTS ? BURST_DOTS : BURST_STEADY,
        .length_s = duration_s.known ? duration_s.value : TONE_DEFAULT_S,
    };
    tune(options, options->band, &(struct dsc_attributes){ 0 }, burst);
    if (options->signal == SIGNAL_Y) /* a steady burst is all B */
        burst->shift_hz = -burst->shift_hz;
    if (options->signal == SIGNAL_TONE) {
        burst->centre_hz = options->tone_hz + options->mistune_hz;
        burst->shift_hz = 0;
    }
}

bool key_tones_fit(const struct burst *burst, unsigned rate_hz, struct dsc_buffer *problem)
{
    const double low_hz = burst->centre_hz - fabs(burst->shift_hz) / 2;
    const double high_hz = burst->centre_hz + fabs(burst->shift_hz) / 2;
    if (low_hz > 0 && high_hz < rate_hz / 2.0)
        return true;
    dsc_put_format(problem, "a tone of %g Hz is not between 0 and half the sample rate, %g Hz",
                   low_hz > 0 ? high_hz : low_hz, rate_hz / 2.0);
    return false;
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
