#include "dsp/window.h"

#include <math.h>

static double bessel_i0(double x)
{
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-9 * sum; k++) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

double kaiser(double place, double beta)
{
    return fabs(place) < 1 ? bessel_i0(beta * sqrt(1 - place * place)) / bessel_i0(beta) : 0;
}

double kaiser_beta(double attenuation_db)
{
    return 0.1102 * (attenuation_db - 8.7);
}

double kaiser_edge_cycles(double attenuation_db)
{
    return (attenuation_db - 7.95) / 14.36;
}
