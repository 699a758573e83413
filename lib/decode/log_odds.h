/* Arithmetic on the logarithms of probabilities and of odds. */
#ifndef DSC_DECODE_LOG_ODDS_H
#define DSC_DECODE_LOG_ODDS_H

#include <math.h>

/* Stands for the logarithm of 0, since the decoder is compiled on the promise of finite numbers. */
#define NEVER (-1e9)

static inline double share_of(double log_part, double log_whole)
{
    return log_part > log_whole - 30 ? exp(log_part - log_whole) : 0;
}

/* The logarithm of the sum of two numbers, from theirs. */
static inline double log_sum(double a, double b)
{
    return fmax(a, b) + log1p(share_of(fmin(a, b), fmax(a, b)));
}

#endif
