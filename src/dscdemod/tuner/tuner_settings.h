/* What a tuner is given, and what it is to listen for. */
#ifndef DSCDEMOD_TUNER_TUNER_SETTINGS_H
#define DSCDEMOD_TUNER_TUNER_SETTINGS_H

#include "base/buffer.h"
#include "dscdemod/receiver/receiver.h"

enum { TUNER_RATE_MIN_HZ = 4000, TUNER_RATE_MAX_HZ = 130000000, TUNER_LISTEN_MAX = 256 };

/* The mean power at a watched frequency, where that of a full-scale signal is 1. */
struct heard_level {
    enum dsc_band band;
    double radio_hz; /* 0 without a dial */
    double power;
};

typedef void level_handler(void *context, const struct heard_level *level);

struct tuner_settings {
    double rate_hz;
    bool real;          /* one number a sample, not I and Q */
    bool has_dial;      /* real samples begin at 0 Hz without one */
    double dial_hz;     /* the radio frequency that 0 Hz in the samples stands for */
    enum dsc_band band; /* DSC_BAND_UNKNOWN for both */

    /* With neither of these: every DSC frequency in the span, or else its middle. */
    const double *listen_hz;
    size_t listen_count;
    bool listen_all; /* every VHF marine channel in the span, and every DSC frequency */

    bool measure; /* as in the receiver's settings */

    /* A call's times count from the first sample fed. Its `radio_hz` is 0 without a dial, and its
     * `measured.offset_hz` counts from the nearest frequency that is watched. An MF/HF call has no
     * pitch, so its `centre_hz` is 0, unless there is no dial and it lies where an upper-sideband
     * receiver would hear it. */
    void (*on_call)(void *context, const struct heard_call *call);
    void (*on_near_miss)(void *context, const struct heard_call *call); /* may be NULL */
    /* The buffer was full, and this much live input was not heard. May be NULL. */
    void (*on_overflow)(void *context, double at_s, double length_s);
    /* The SDR has been overloaded from this time on, for longer than a spark lasts. May be NULL. */
    void (*on_clipping)(void *context, double at_s);
    level_handler *on_level; /* may be NULL, if tuner_report_levels() is never called */
    void *context;
};

#endif
