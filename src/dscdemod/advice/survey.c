#include "dscdemod/advice/survey.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    TONES_SHOWN = 4,
    TONE_FRAMES_MIN = 4,
    TONE_OVER_NOISE = 25, /* which noise alone reaches about once an hour */
    TONE_WIDTH_BINS = 2,
};

static const float TONE_SHARE = 0.4F;
static const float CLIPPING = 0.99F;
static const double TOO_MUCH_CLIPPING = 0.01;
static const double FAINT_DBFS = -60;

void survey_samples(struct survey *survey, const float *samples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const float size = fabsf(samples[i]);
        survey->sum += samples[i];
        survey->sum_of_squares += (double)size * size;
        survey->clipped += size >= CLIPPING;
        survey->peak = size > survey->peak ? size : survey->peak;
    }
    survey->samples += count;
}

void survey_frame(struct survey *survey, const struct sonogram_frame *frame)
{
    size_t strongest = 0;
    for (size_t bin = 0; bin < SONOGRAM_BINS; bin++)
        if (frame->power[bin] > frame->power[strongest])
            strongest = bin;
    /* Fast keying spreads a signal's power, and its highest peak is then no tone of it. */
    float near = 0;
    for (size_t bin = 0; bin < SONOGRAM_BINS; bin++)
        near += labs((long)bin - (long)strongest) <= TONE_WIDTH_BINS ? frame->power[bin] : 0;
    const float above_noise =
        (frame->mean - 2 * frame->median) * (SONOGRAM_BINS - SONOGRAM_LOWEST_BIN);
    if (frame->power[strongest] > TONE_OVER_NOISE * frame->median + 1e-12F &&
        near > TONE_SHARE * above_noise)
        survey->tone_frames[strongest]++;
}

void survey_call(struct survey *survey, const struct heard_call *call)
{
    const double shift_hz = dsc_modem(call->band)->shift_hz;
    survey->calls++;
    survey->call_tones_hz[0] = call->centre_hz - shift_hz / 2;
    survey->call_tones_hz[1] = call->centre_hz + shift_hz / 2;
    if (call->measured.has_offset) {
        survey->offsets++;
        survey->offset_sum_hz += call->measured.offset_hz;
        survey->offset_sum_ppm +=
            call->radio_hz > 0 ? 1e6 * call->measured.offset_hz / call->radio_hz : 0;
    }
}

double survey_power(const struct survey *survey)
{
    const double samples = fmax((double)survey->samples, 1);
    const double offset = survey->sum / samples;
    return 2 * (survey->sum_of_squares / samples - offset * offset);
}

double survey_clipped_share(const struct survey *survey)
{
    return (double)survey->clipped / fmax((double)survey->samples, 1);
}

/* Transmitters are good to a few ppm, so what the calls have in common is the receiver's error. An
 * oscillator that runs fast makes them seem low. */
bool survey_error_ppm(const struct survey *survey, double *ppm)
{
    if (survey->offset_sum_ppm == 0)
        return false;
    *ppm = -survey->offset_sum_ppm / (double)survey->offsets;
    return true;
}

void survey_near_miss(struct survey *survey, const struct heard_call *call, int64_t at_ms,
                      struct dsc_buffer *text)
{
    survey->near_misses++;
    dsc_put_format(text, "near miss at %.1f s: %s phasing at ", (double)at_ms / 1000,
                   dsc_band_name(call->band));
    if (call->radio_hz > 0)
        dsc_put_format(text, "%.1f kHz", call->radio_hz / 1000);
    else
        dsc_put_format(text, "%.0f Hz", call->centre_hz);
    dsc_put_format(text, ", %.0f dB, but no call to read", call->snr_db);
}

/* Takes the commonest tone, with its neighbours, out of `frames`. */
static uint64_t take_tone(uint64_t frames[SONOGRAM_BINS], int *tone_bin)
{
    *tone_bin = 0;
    for (int bin = 0; bin < SONOGRAM_BINS; bin++)
        if (frames[bin] > frames[*tone_bin])
            *tone_bin = bin;
    uint64_t total = 0;
    for (int bin = *tone_bin - TONE_WIDTH_BINS; bin <= *tone_bin + TONE_WIDTH_BINS; bin++) {
        if (bin >= 0 && bin < SONOGRAM_BINS) {
            total += frames[bin];
            frames[bin] = 0;
        }
    }
    return total;
}

static void describe_tones(const struct survey *survey, struct dsc_buffer *text)
{
    if (survey->calls > 0) {
        dsc_put_format(text, "; tones at %.0f and %.0f Hz in the last call",
                       survey->call_tones_hz[0], survey->call_tones_hz[1]);
        return;
    }
    uint64_t frames[SONOGRAM_BINS];
    memcpy(frames, survey->tone_frames, sizeof frames);
    int shown = 0;
    for (; shown < TONES_SHOWN; shown++) {
        int bin = 0;
        const uint64_t total = take_tone(frames, &bin);
        if (total < TONE_FRAMES_MIN)
            break;
        dsc_put_format(text, "%s %d Hz (%.1f s)", shown == 0 ? "; tones at" : ",",
                       bin * SONOGRAM_BIN_HZ, (double)total / SONOGRAM_FRAMES_PER_S);
    }
    if (shown == 0)
        dsc_put(text, "; no tones");
}

/* False for silence, after which there is no more to say. */
static bool describe_level(const struct survey *survey, double samples_per_s, const char *advice,
                           struct dsc_buffer *text)
{
    const double power = survey_power(survey);
    dsc_put_format(text, "%.1f s", (double)survey->samples / samples_per_s);
    if (power < 1e-20) {
        dsc_put_format(text, " of silence: check %s", advice);
        return false;
    }
    const double level_dbfs = 10 * log10(power);
    const double clipped = survey_clipped_share(survey);
    dsc_put_format(text, ", level %.1f dBFS, peak %.1f dBFS, %.1f%% clipped", level_dbfs,
                   20 * log10f(survey->peak), 100 * clipped);
    if (clipped > TOO_MUCH_CLIPPING)
        dsc_put(text, " (too loud: turn it down)");
    else if (level_dbfs < FAINT_DBFS)
        dsc_put(text, " (very faint: turn it up)");
    return true;
}

static void describe_counts(const struct survey *survey, struct dsc_buffer *text)
{
    dsc_put_format(text, "; calls %" PRIu64 ", near misses %" PRIu64, survey->calls,
                   survey->near_misses);
}

void survey_describe_audio(const struct survey *survey, unsigned rate_hz, struct dsc_buffer *text)
{
    if (!describe_level(survey, rate_hz, "the cable, the mixer and the squelch", text))
        return;
    describe_tones(survey, text);
    describe_counts(survey, text);
}

void survey_describe_radio(const struct survey *survey, const struct dsc_sample_facts *facts,
                           struct dsc_buffer *text)
{
    if (!describe_level(survey, facts->rate_hz * facts->channels, "the receiver and its gain",
                        text))
        return;
    if (survey->offsets > 0) {
        const double offset_hz = survey->offset_sum_hz / (double)survey->offsets;
        dsc_put_format(text, "; calls lie %.0f Hz %s", fabs(offset_hz),
                       offset_hz < 0 ? "low" : "high");
        double ppm = 0;
        if (survey_error_ppm(survey, &ppm))
            dsc_put_format(text, ", a frequency error of %+.1f ppm", ppm);
    }
    describe_counts(survey, text);
}
