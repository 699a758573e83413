#include "dscdemod/tuner/clip_meter.h"

#include "dscdemod/tuner/channel_plan.h"

/* Looking at so few frames costs nothing at any rate. */
enum { PROBES_A_TICK = 128 };

static void touch(struct rail *rail, float value)
{
    if (value > rail->level)
        *rail = (struct rail){ .level = value };
    rail->hits += value == rail->level;
}

/* A converter with fewer bits than its samples clips below full scale. A clean signal that is
 * coarsely quantised also repeats its peak, so those rails need far more hits to be believed. */
static bool has_flat_tops(const struct clip_meter *meter)
{
    const size_t samples = PROBES_A_TICK * meter->channels;
    const float high = fmaxf(meter->top.level, meter->bottom.level);
    const float low = fminf(meter->top.level, meter->bottom.level);
    if (high >= 0.99F && high <= 1)
        return meter->top.hits + meter->bottom.hits > samples / 25;
    return low > 0.05F && low > 0.95F * high &&
           smaller(meter->top.hits, meter->bottom.hits) > samples / 6;
}

static uint64_t bit_of(uint64_t tick)
{
    return UINT64_C(1) << tick % 64;
}

void clip_meter_feed(struct clip_meter *meter, const float *samples, size_t frames)
{
    const double frames_a_probe = meter->rate_hz / (TUNER_TICKS_PER_S * PROBES_A_TICK);
    for (;;) {
        const uint64_t frame = (uint64_t)((double)meter->probes * frames_a_probe) - meter->frames;
        if (frame >= frames)
            break;
        for (size_t i = 0; i < meter->channels; i++) {
            touch(&meter->top, samples[frame * meter->channels + i]);
            touch(&meter->bottom, -samples[frame * meter->channels + i]);
        }
        const uint64_t bit = bit_of(meter->probes / PROBES_A_TICK);
        meter->verdicts &= ~bit;
        if (++meter->probes % PROBES_A_TICK == 0) {
            meter->verdicts |= has_flat_tops(meter) ? bit : 0;
            meter->top = meter->bottom = (struct rail){ 0 };
        }
    }
    meter->frames += frames;
}

bool clip_meter_clipped(const struct clip_meter *meter, uint64_t tick)
{
    return (meter->verdicts & bit_of(tick)) != 0;
}
