/*
 * One transmission as a function of time: two tones with one unbroken phase. The phase is worked
 * out from the bits sent so far, never accumulated, so timing is exact at any rate and length.
 */
#ifndef DSC_DSP_FSK_H
#define DSC_DSP_FSK_H

#include "link/frame.h"

#include <complex.h>

enum burst_content { BURST_CALL, BURST_DOTS, BURST_STEADY };

struct burst {
    enum burst_content content;
    struct dsc_frame frame;
    bool corrupt[DSC_FRAME_MAX]; /* characters whose first bit is sent wrong */
    size_t dots;

    double baud;
    double centre_hz;
    double shift_hz; /* negative on the other sideband */
    bool pre_emphasis;

    double start_s;
    double length_s; /* of the bits */
    double start_turns;
    double slip_at_s; /* from the start; the next `slip_s` of the burst are left out */
    double slip_s;

    /* As a radio signal, the tones lie this far from the carrier; or, with an index, they modulate
     * its phase by that many radians (M.493 1.3.2). */
    double carrier_hz;
    double index;

    /* Where rendering has got to. */
    size_t cursor_bit;
    size_t cursor_ones;
};

size_t burst_call_bits(const struct burst *burst);

/* True is Y. */
bool burst_bit(const struct burst *burst, size_t index);

/* When its last bit ends. */
double burst_end_s(const struct burst *burst);

/* When it has died away. */
double burst_silent_s(const struct burst *burst);

/* The phase after a call's last bit, for one that follows with no gap. */
double burst_end_turns(struct burst *burst);

/* Adds the burst, with a peak of 1, to `count` samples from `first_s` on. `gains`, if not NULL,
 * gives a fading path's gain for each of them. */
void burst_add(struct burst *burst, double first_s, unsigned rate_hz, const float complex *gains,
               float *samples, size_t count);

/* The same for the radio signal, as I and Q with an amplitude of 1. */
void burst_add_iq(struct burst *burst, double first_s, unsigned rate_hz, const float complex *gains,
                  float complex *samples, size_t count);

/* How far the radio signal reaches either side of its middle, by Carson's rule. */
double burst_half_width_hz(const struct burst *burst);

/* Its middle. */
double burst_middle_hz(const struct burst *burst);

#endif
