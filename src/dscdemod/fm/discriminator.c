#include "dscdemod/fm/discriminator.h"

void discriminator_tune(struct discriminator *discriminator, double carrier_hz)
{
    discriminator->carrier_hz = carrier_hz;
    if_filter_tune(&discriminator->filter, carrier_hz);
}

/* The argument of z in half turns, to 1 part in 200,000 (Abramowitz and Stegun 4.4.47). */
static inline float half_turns(float complex z)
{
    const float x = fabsf(crealf(z));
    const float y = fabsf(cimagf(z));
    const float t = fminf(x, y) / (fmaxf(x, y) + TINY);
    const float s = t * t;
    const float radians =
        t * (0.999866F + s * (-0.3302995F + s * (0.180141F + s * (-0.085133F + s * 0.0208351F))));
    const float octant = radians * (float)M_1_PI;
    const float quadrant = y > x ? 0.5F - octant : octant;
    return copysignf(crealf(z) < 0 ? 1 - quadrant : quadrant, cimagf(z));
}

VECTORISED static void discriminate(const float complex *samples, float complex untune,
                                    float *restrict audio)
{
    for (size_t i = 0; i < IF_TICK; i++)
        audio[i] = half_turns(samples[i + 1] * conjf(samples[i]) * untune);
}

void discriminator_run(const struct discriminator *discriminator, const struct history *radio,
                       int64_t first, float audio[IF_TICK])
{
    float complex samples[IF_TICK + 1];
    if_filter_run(&discriminator->filter, radio, first - 1, IF_TICK + 1, samples);
    discriminate(samples, (float complex)phasor(-TURN * discriminator->carrier_hz / IF_RATE_HZ),
                 audio);
}
