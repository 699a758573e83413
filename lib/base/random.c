#include "base/random.h"

#include <math.h>

/* SplitMix64 (Steele, Lea and Flood, 2014). */
uint64_t dsc_random_bits(struct dsc_random *random)
{
    uint64_t mixed = random->state += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return mixed ^ mixed >> 31;
}

uint32_t dsc_random_below(struct dsc_random *random, uint32_t limit)
{
    return (uint32_t)((dsc_random_bits(random) >> 32) * limit >> 32);
}

double dsc_random_unit(struct dsc_random *random)
{
    return (double)(dsc_random_bits(random) >> 11) * 0x1p-53;
}

/* Marsaglia's polar method. */
double dsc_random_gaussian(struct dsc_random *random)
{
    for (;;) {
        const double x = 2 * dsc_random_unit(random) - 1;
        const double y = 2 * dsc_random_unit(random) - 1;
        const double square = x * x + y * y;
        if (square > 0 && square < 1)
            return x * sqrt(-2 * log(square) / square);
    }
}
