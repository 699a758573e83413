#include "dscdemod/survey.h"

#include <inttypes.h>
#include <math.h>

enum {
    TONES_SHOWN = 4,
    TONE_FRAMES_MIN = 4,
    TONE_OVER_NOISE = 25, /* which noise alone reaches about once an hour */
    TONE_WIDTH_BINS = 2,
};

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
    if (frame->power[strongest] > TONE_OVER_NOISE * frame->median + 1e-12F)
        survey->tone_frames[strongest]++;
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

void survey_describe(const struct survey *survey, unsigned rate_hz, struct dsc_buffer *text)
{
    const double samples = fmax((double)survey->samples, 1);
    const double offset = survey->sum / samples;
    const double power = survey->sum_of_squares / samples - offset * offset;
    dsc_put_format(text, "%.1f s", (double)survey->samples / rate_hz);
    if (power < 1e-20) {
        dsc_put(text, " of silence: check the cable, the mixer and the squelch");
        return;
    }
    const double level_dbfs = 10 * log10(2 * power); /* a full-scale sine is 0, as in dscmod */
    const double clipped = (double)survey->clipped / samples;
    dsc_put_format(text, ", level %.1f dBFS, peak %.1f dBFS, %.1f%% clipped", level_dbfs,
                   20 * log10f(survey->peak), 100 * clipped);
    if (clipped > TOO_MUCH_CLIPPING)
        dsc_put(text, " (too loud: turn it down)");
    else if (level_dbfs < FAINT_DBFS)
        dsc_put(text, " (very faint: turn it up)");
    describe_tones(survey, text);
    dsc_put_format(text, "; calls %" PRIu64 ", near misses %" PRIu64, survey->calls,
                   survey->near_misses);
}
