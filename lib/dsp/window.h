/* The Kaiser window, and Kaiser's formulas for the low-pass filters made with it. */
#ifndef DSC_DSP_WINDOW_H
#define DSC_DSP_WINDOW_H

/* The window, for `place` from -1 to 1. */
double kaiser(double place, double beta);

/* The window's parameter for a stop band that is at least 50 dB down. */
double kaiser_beta(double attenuation_db);

/* The length of such a filter in seconds, times the width of its transition band in hertz. */
double kaiser_edge_cycles(double attenuation_db);

#endif
