/* The receiver for one audio channel: samples in, calls out. It does no I/O. */
#ifndef DSCDEMOD_RECEIVER_H
#define DSCDEMOD_RECEIVER_H

#include "link/modem.h"
#include "link/sequence.h"

enum {
    RECEIVER_RATE_MIN_HZ = 6000,
    RECEIVER_RATE_MAX_HZ = 192000,
    RECEIVER_CENTRE_MIN_HZ = 300,
    RECEIVER_CENTRE_MAX_HZ = 3300,

    /* A receiver that starts a multiple of RECEIVER_GRID_S into a recording, and hears
     * RECEIVER_MEMORY_S before a call's start and after it, reports the call exactly as one that
     * hears the whole recording does. */
    RECEIVER_GRID_S = 32,
    RECEIVER_MEMORY_S = 64,
};

/* What describes the transmitter. Times are by the clock of whatever took the samples. */
struct measurements {
    bool made; /* they were asked for, and enough of the call was read */
    double baud;
    double shift_hz;
    unsigned dots; /* the dot bits that were heard, which a squelch may have cut short */

    /* Only radio input shows these. */
    bool has_offset;
    double offset_hz; /* the carrier's error */
    double index;     /* the modulation index on VHF; 0 if it is not known */
};

struct heard_call {
    struct dsc_sequence sequence; /* doubtful symbols are DSC_LOST; empty in a near miss */
    enum dsc_band band;
    double at_s;  /* the first dot, from the first sample fed; negative if the audio began later */
    double end_s; /* the end of the last bit */
    double snr_db;
    double centre_hz;
    bool inverted;
    unsigned repaired; /* symbols not received cleanly in both copies */
    /* Bit i is set if no copy supported symbol i, so that it came from the ECC or the prior. */
    uint64_t inferred_call;
    uint64_t inferred_expansion;
    struct measurements measured;
    double radio_hz; /* from radio input: the channel on VHF, the centre on MF/HF; else 0 */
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

struct receiver;

/* NULL when out of memory, or if a setting is outside the limits above or `on_call` is missing.
 * Nothing is allocated after this. Receivers share nothing, so each may have a thread of its own.
 */
struct receiver *receiver_create(const struct receiver_settings *settings);
void receiver_destroy(struct receiver *receiver);

/* Samples are finite, and full scale is 1. How they are split between calls changes nothing. */
void receiver_feed(struct receiver *receiver, const float *samples, size_t count);

/* The input has stalled: reports each call whose last bit is in. Feeding may go on after it. */
void receiver_stall(struct receiver *receiver);

/* The input has ended: reports whatever can be read of the calls still under way. Feeding may go
 * on after it, with another piece of audio. */
void receiver_finish(struct receiver *receiver);

/* The time of the next sample to be fed. receiver_finish() moves it on by a little silence. */
double receiver_time_s(const struct receiver *receiver);

#endif
