/* Arithmetic that the stages share, written so that it vectorises. */
#ifndef DSC_DSP_MATHS_H
#define DSC_DSP_MATHS_H

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* A static function so marked is built twice, and the loader picks AVX2 where there is one.
 * Elsewhere the same source becomes SSE2 or NEON. Clang 14 needs their names to be unique. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

enum { LANES = 8 };

/* Eight floats at any address. */
typedef float lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(4), may_alias));

#define TURN (2 * M_PI)

/* Keeps a divisor or the argument of a logarithm off zero in digital silence. */
#define TINY 1e-30F

static inline float power_of(float complex z)
{
    return crealf(z) * crealf(z) + cimagf(z) * cimagf(z);
}

static inline float magnitude_of(float complex z)
{
    return sqrtf(power_of(z));
}

static inline double complex phasor(double radians)
{
    return cos(radians) + sin(radians) * (double complex)I;
}

static inline double sinc(double x)
{
    return fabs(x) < 1e-9 ? 1 : sin(M_PI * x) / (M_PI * x);
}

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* e^x for x <= 0, to 2 parts in 10,000. It levels off at e^-40, so that the product of two
 * results is never a subnormal number, which is slow. */
static inline float fast_exp(float x)
{
    const float octaves = fmaxf(-40, fminf(x, 0)) * (float)M_LOG2E + 127;
    const int32_t whole = (int32_t)octaves;
    const float part = octaves - (float)whole;
    const int32_t bits = whole << 23;
    float scale;
    memcpy(&scale, &bits, sizeof scale);
    return scale * (1 + part * (0.695502F + part * (0.226270F + part * 0.078024F)));
}

/* log x for x > 0, to within 0.001. */
static inline float fast_log(float x)
{
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    const float part = (float)(bits & 0x7FFFFF) * 0x1p-23F;
    return (float)((bits >> 23) - 127) * (float)M_LN2 +
           part * (0.98746F + part * (-0.40841F + part * 0.11464F));
}

/* The value that has `rank` others below it. None is negative. For a few dozen, counting beats
 * sorting. */
static inline float ranked(const float *values, size_t count, size_t rank)
{
    float found = 0;
    for (size_t i = 0; i < count; i++) {
        unsigned below = 0;
        for (size_t j = 0; j < count; j++)
            below += values[j] < values[i];
        found = fmaxf(found, below <= rank ? values[i] : 0);
    }
    return found;
}

/* Where the parabola through three evenly spaced values peaks, from the middle one. */
static inline double peak_offset(double before, double middle, double after)
{
    const double bend = 2 * middle - before - after;
    return bend > 0 ? fmax(-1, fmin(1, (after - before) / (2 * bend))) : 0;
}

#endif
