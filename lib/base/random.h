/* Seeded random numbers that are the same on every machine, so that a seed names a test vector. */
#ifndef DSC_BASE_RANDOM_H
#define DSC_BASE_RANDOM_H

#include <stdint.h>

/* Any value is a good seed: struct dsc_random random = { seed }; */
struct dsc_random {
    uint64_t state;
};

uint64_t dsc_random_bits(struct dsc_random *random);

/* From 0 to limit - 1. */
uint32_t dsc_random_below(struct dsc_random *random, uint32_t limit);

/* From 0 up to, but not including, 1. */
double dsc_random_unit(struct dsc_random *random);

/* Mean 0, variance 1. */
double dsc_random_gaussian(struct dsc_random *random);

#endif
