#include "dscdec/digest/heard.h"

#include "call/band_plan.h"
#include "dscdec/heard_time.h"

#include <math.h>

/* A measured frequency counts for the DSC frequency that it is nearest to, within half a step. */
static int32_t channel_of(const struct dsc_attributes *attributes)
{
    const double hz = 1000 * attributes->freq_khz.value;
    if (!attributes->freq_khz.known || hz < 100 || hz > 2e9)
        return -(int32_t)attributes->band;
    if (fabs(hz - DSC_CHANNEL_70_HZ) < DSC_VHF_STEP_HZ / 2.0)
        return DSC_CHANNEL_70_HZ;
    const int32_t on_step_hz = (int32_t)lround(hz / DSC_CALLING_STEP_HZ) * DSC_CALLING_STEP_HZ;
    return dsc_is_calling_frequency(on_step_hz) ? on_step_hz : (int32_t)lround(hz / 100) * 100;
}

struct dsc_heard heard_of(const struct decoded_line *decoded, uint64_t serial)
{
    const struct dsc_attributes *attributes = &decoded->line.attributes;
    struct dsc_heard heard = { .channel = channel_of(attributes),
                               .serial = serial,
                               .is_future = decoded->is_future };
    if (!attributes->has_time && attributes->source)
        heard.recording = (uint32_t)fingerprint_text(attributes->source);
    if (attributes->has_time) {
        heard.clock = DSC_HEARD_AT_UTC;
        heard.ms = attributes->time_ms;
    } else if (attributes->at_s.known) {
        heard.clock = DSC_HEARD_AT_OFFSET;
        heard.ms = llround(attributes->at_s.value * SECOND_MS);
    }
    return heard;
}

struct dsc_report report_of(const struct decoded_line *decoded, const struct dsc_heard *heard)
{
    if (decoded->line.alarm)
        return dsc_report_of_alarm_signal(heard);
    return dsc_report_of(&decoded->parsed, &decoded->line.sequence.call, decoded->omitted.fields,
                         heard);
}

int64_t periods_since_1970(int64_t utc_ms, int64_t period_ms)
{
    return utc_ms / period_ms - (utc_ms % period_ms < 0);
}
