/*
 * The last byte of a sample is its most significant, and favours some values; the first is as good
 * as random. If the last is random and another is not, the samples begin somewhere else.
 */
#include "samples/byte_step.h"

#include <math.h>
#include <string.h>

/* A byte may be lost at any time, so a block is looked at in each period. A fast stream has a
 * longer period, and so costs no more than a slow one. */
enum { BLOCK_SAMPLES = 4096, LEAST_PERIOD_SAMPLES = 8 * BLOCK_SAMPLES, PERIODS_A_SECOND = 20 };

/* How much likelier two of the bytes are to be of one class than random ones: from 1 to 16. */
static double sameness(const uint16_t counts[DSC_STEP_CLASSES])
{
    double pairs = 0;
    for (size_t value = 0; value < DSC_STEP_CLASSES; value++)
        pairs += counts[value] * (counts[value] - 1.0);
    return DSC_STEP_CLASSES * pairs / (BLOCK_SAMPLES * (BLOCK_SAMPLES - 1.0));
}

/* A byte that never changes is padding, and says nothing. */
static bool is_out_of_step(const struct dsc_byte_step *step)
{
    const size_t last = step->sample_bytes - 1;
    if (sameness(step->counts[last]) > 1.1)
        return false;
    for (size_t place = 0; place < last; place++) {
        const double same = sameness(step->counts[place]);
        if (same > 1.3 && same < 0.98 * DSC_STEP_CLASSES)
            return true;
    }
    return false;
}

bool dsc_byte_step_feed(struct dsc_byte_step *step, const uint8_t *bytes, size_t samples)
{
    const size_t period =
        (size_t)fmax(LEAST_PERIOD_SAMPLES, step->samples_a_second / PERIODS_A_SECOND);
    bool out_of_step = false;
    for (size_t i = 0; step->sample_bytes > 1 && i < samples; i++) {
        const size_t in_period = (size_t)((step->samples + i) % period);
        if (in_period >= BLOCK_SAMPLES) {
            i += period - in_period - 1;
            continue;
        }
        for (size_t place = 0; place < step->sample_bytes; place++)
            step->counts[place][bytes[i * step->sample_bytes + place] >> 4]++;
        if (in_period == BLOCK_SAMPLES - 1) {
            out_of_step = out_of_step || is_out_of_step(step);
            memset(step->counts, 0, sizeof step->counts);
        }
    }
    step->samples += samples;
    return out_of_step;
}
