#include "dscmod/interference.h"

#include "link/modem.h"

#include <math.h>

/* A crash of lightning is a burst of noise of this length, and this far over the steady noise. */
static const double CRASH_MIN_S = 0.005, CRASH_MAX_S = 0.08;
static const double CRASH_MIN_DB = 15, CRASH_MAX_DB = 35;

static double amplitude(double db)
{
    return pow(10, db / 20);
}

static double between(struct dsc_random *random, double low, double high)
{
    return low + (high - low) * dsc_random_unit(random);
}

/* Crashes come independently of each other. */
static void plan_crash(struct interference *interference)
{
    const double wait_s = -log(1 - dsc_random_unit(&interference->static_random)) /
                          interference->settings.crashes_per_s;
    interference->next_crash += 1 + (uint64_t)(wait_s * interference->rate_hz);
}

void interference_init(struct interference *interference,
                       const struct interference_settings *settings, unsigned rate_hz, bool iq,
                       uint64_t seed)
{
    /* A real call's power is 1/2, and white noise spreads its own up to half the sample rate. In IQ
     * both are doubled, and I and Q share the noise. */
    const double power_at_0_db = (iq ? 1 : 0.5) * (rate_hz / 2.0) / DSC_SNR_BANDWIDTH_HZ;
    struct dsc_random seeds = { seed };
    *interference = (struct interference){
        .settings = *settings,
        .rate_hz = rate_hz,
        .parts = iq ? 2 : 1,
        .noise_deviation = sqrt(power_at_0_db) / amplitude(settings->snr_db),
    };
    interference->noise_random.state = dsc_random_bits(&seeds);
    interference->static_random.state = dsc_random_bits(&seeds);
    if (settings->crashes_per_s > 0)
        plan_crash(interference);
}

double interference_peak(const struct interference *interference)
{
    const struct interference_settings *settings = &interference->settings;
    double peak = settings->has_carrier ? amplitude(settings->carrier_db) : 0;
    if (settings->has_noise)
        peak += 5 * interference->noise_deviation;
    if (settings->crashes_per_s > 0)
        peak += 4 * interference->noise_deviation * amplitude(CRASH_MAX_DB);
    return peak;
}

static void add_static(struct interference *interference, float *samples, size_t frames)
{
    struct dsc_random *random = &interference->static_random;
    for (size_t i = 0; i < frames; i++) {
        const uint64_t now = interference->position + i;
        if (now == interference->next_crash) {
            const double length_s = between(random, CRASH_MIN_S, CRASH_MAX_S);
            interference->crash_end = now + (uint64_t)(length_s * interference->rate_hz);
            interference->crash_deviation = interference->noise_deviation *
                                            amplitude(between(random, CRASH_MIN_DB, CRASH_MAX_DB));
            plan_crash(interference);
        }
        for (size_t part = 0; part < interference->parts && now < interference->crash_end; part++)
            samples[i * interference->parts + part] +=
                (float)(interference->crash_deviation * dsc_random_gaussian(random));
    }
}

static void add_carrier(const struct interference *interference, float *samples, size_t frames)
{
    const double size = amplitude(interference->settings.carrier_db);
    const double turns_each = interference->settings.carrier_hz / interference->rate_hz;
    for (size_t i = 0; i < frames; i++) {
        const double turns = (double)(interference->position + i) * turns_each;
        const double angle = 2 * M_PI * (turns - floor(turns));
        if (interference->parts == 2)
            *samples++ += (float)(size * cos(angle));
        *samples++ += (float)(size * sin(angle));
    }
}

void interference_add(struct interference *interference, float *samples, size_t frames)
{
    if (interference->settings.has_noise)
        for (size_t i = 0; i < frames * interference->parts; i++)
            samples[i] += (float)(interference->noise_deviation *
                                  dsc_random_gaussian(&interference->noise_random));
    if (interference->settings.crashes_per_s > 0)
        add_static(interference, samples, frames);
    if (interference->settings.has_carrier)
        add_carrier(interference, samples, frames);
    interference->position += frames;
}
