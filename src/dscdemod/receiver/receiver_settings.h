/* What a receiver listens to, and whom it tells. */
#ifndef DSCDEMOD_RECEIVER_SETTINGS_H
#define DSCDEMOD_RECEIVER_SETTINGS_H

#include "dscdemod/receiver/heard_call.h"

enum {
    RECEIVER_RATE_MIN_HZ = 6000,
    RECEIVER_RATE_MAX_HZ = 192000,
    RECEIVER_CENTRE_MIN_HZ = 300,
    RECEIVER_CENTRE_MAX_HZ = 3300,
};

struct receiver_settings {
    unsigned rate_hz;
    enum dsc_band band; /* DSC_BAND_UNKNOWN for both */
    double centre_hz;   /* of an MF/HF signal; 0 for anywhere */
    bool measure;       /* fill in each call's measurements */
    /* Tried after the receiver's own (detect/detectors.h), and must outlive it. May be NULL. */
    const struct outside_detector *outside_detector;

    /* Calls are reported as they end, so not always in the order in which they began. */
    void (*on_call)(void *context, const struct heard_call *call);
    /* Phasing was found, but too little after it to be of use. May be NULL. */
    void (*on_near_miss)(void *context, const struct heard_call *call);
    void *context;
};

#endif
