#include "dscmod/fading.h"

#include <math.h>
#include <string.h>

/* So close that straight lines between the knots lose no power to speak of. */
static const double KNOTS_PER_S_PER_HZ = 32;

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
