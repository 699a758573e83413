#include "dscmod/fading.h"

#include "base/count.h"
#include "base/number.h"
#include "base/spelling.h"

#include <math.h>
#include <string.h>

/* So close that straight lines between the knots lose no power to speak of. */
static const double KNOTS_PER_S_PER_HZ = 32;

/* The ten channels of F.1487 Annex 3, by latitude and conditions, and short names for four. */
static const struct channel_name {
    const char *name;
    struct fading_profile profile;
} CHANNELS[] = {
    { "low-quiet", { 0.0005, 0.5 } },   { "low-moderate", { 0.002, 1.5 } },
    { "low-disturbed", { 0.006, 10 } }, { "mid-quiet", { 0.0005, 0.1 } },
    { "mid-moderate", { 0.001, 0.5 } }, { "mid-disturbed", { 0.002, 1 } },
    { "mid-nvis", { 0.007, 1 } },       { "high-quiet", { 0.001, 0.5 } },
    { "high-moderate", { 0.003, 10 } }, { "high-disturbed", { 0.007, 30 } },
    { "good", { 0.0005, 0.1 } },        { "moderate", { 0.001, 0.5 } },
    { "poor", { 0.002, 1 } },           { "disturbed", { 0.006, 10 } },
};

bool fading_parse(const char *text, struct fading_profile *profile)
{
    for (size_t i = 0; i < DSC_COUNT(CHANNELS); i++)
        if (dsc_same_name(text, CHANNELS[i].name)) {
            *profile = CHANNELS[i].profile;
            return true;
        }
    char delay[32] = "";
    const size_t length = strcspn(text, ":");
    if (text[length] != ':' || length >= sizeof delay)
        return false;
    memcpy(delay, text, length);
    double delay_ms = 0;
    if (!dsc_parse_decimal(delay, &delay_ms) ||
        !dsc_parse_decimal(text + length + 1, &profile->spread_hz))
        return false;
    profile->delay_s = delay_ms / 1000;
    return delay_ms >= 0 && delay_ms <= 50 && profile->spread_hz >= 0.01 &&
           profile->spread_hz <= 100;
}

static void next_knot(struct fading_path *path)
{
    memmove(path->white + 1, path->white, sizeof path->white - sizeof *path->white);
    const double real = dsc_random_gaussian(&path->random);
    path->white[0] = real + I * dsc_random_gaussian(&path->random);
    path->before = path->after;
    path->after = 0;
    for (size_t i = 0; i < FADING_TAPS; i++)
        path->after += path->taps[i] * path->white[i];
}

void fading_init(struct fading_path *path, double spread_hz, unsigned rate_hz, uint64_t seed)
{
    *path = (struct fading_path){ .random = { seed },
                                  .step = KNOTS_PER_S_PER_HZ * spread_hz / rate_hz };
    /* A Gaussian power spectrum of deviation spread / 2 needs a Gaussian pulse this wide. */
    const double deviation_knots = KNOTS_PER_S_PER_HZ / (M_SQRT2 * M_PI);
    double energy = 0;
    for (int i = 0; i < FADING_TAPS; i++) {
        const double x = (i - (FADING_TAPS - 1) / 2.0) / deviation_knots;
        path->taps[i] = exp(-x * x / 2);
        energy += path->taps[i] * path->taps[i];
    }
    for (int i = 0; i < FADING_TAPS; i++)
        path->taps[i] /= sqrt(2 * FADING_PATHS * energy);
    for (int i = 0; i <= FADING_TAPS; i++)
        next_knot(path);
}

void fading_next(struct fading_path *path, float complex *gains, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        gains[i] = (float complex)(path->before + (path->after - path->before) * path->between);
        path->between += path->step;
        if (path->between >= 1) {
            path->between -= 1;
            next_knot(path);
        }
    }
}
