/* The rates and widths of a VHF channel on its way through the FM receiver. */
#ifndef DSCDEMOD_FM_RADIO_H
#define DSCDEMOD_FM_RADIO_H

#include "dsp/maths.h"

enum {
    FM_RATE_HZ = 48000,
    FM_PASSBAND_HZ = 18000, /* either side of the channel */

    /* An SDR's crystal that is 60 ppm out, and a transmitter that is 10 ppm out the other way. */
    FM_CARRIER_REACH_HZ = 11000,

    /* Two signals this near share their sidebands, and only the stronger can be read. */
    FM_CAPTURE_HZ = 7000,

    /* The stages advance together by 20 ms. */
    FM_TICK = FM_RATE_HZ / 50,

    /* After the IF filter, which is centred on one carrier. */
    IF_DECIMATION = 2,
    IF_RATE_HZ = FM_RATE_HZ / IF_DECIMATION,
    IF_BIT = IF_RATE_HZ / 1200,
    IF_TICK = FM_TICK / IF_DECIMATION,
};

/* What the SDR took in, as seen from the channel. */
struct span {
    double middle_hz; /* its own 0 Hz, where it has a DC spike */
    double width_hz;  /* its sample rate; 0 if that is wide enough not to matter */
};

#endif
