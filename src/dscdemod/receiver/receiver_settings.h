/* What a receiver listens to, and whom it tells. */
#ifndef DSCDEMOD_RECEIVER_SETTINGS_H
#define DSCDEMOD_RECEIVER_SETTINGS_H

#include "dscdemod/receiver/heard_call.h"
#include "dsp/history.h"

enum {
    RECEIVER_RATE_MIN_HZ = 6000,
    RECEIVER_RATE_MAX_HZ = 192000,
    RECEIVER_CENTRE_MIN_HZ = 300,
    RECEIVER_CENTRE_MAX_HZ = 3300,
    RECEIVER_FM_RATE_HZ = 24000,
};

/* The radio signal that coherent audio came from. Both are at RECEIVER_FM_RATE_HZ. */
struct fm_signal {
    const struct history *samples; /* with the carrier at 0 Hz */
    double origin;                 /* the sample that goes with the receiver's time 0 */
};

struct receiver_settings {
    unsigned rate_hz;
    enum dsc_band band; /* DSC_BAND_UNKNOWN for both */
    double centre_hz;   /* of an MF/HF signal; 0 for anywhere */
    bool measure;       /* fill in each call's measurements */
    /* For audio from a coherent FM demodulator; else NULL. It must outlive the receiver. */
    const struct fm_signal *fm_signal;

    /* Calls are reported as they end, so not always in the order in which they began. */
    void (*on_call)(void *context, const struct heard_call *call);
    /* Phasing was found, but too little after it to be of use. May be NULL. */
    void (*on_near_miss)(void *context, const struct heard_call *call);
    void *context;
};

#endif
