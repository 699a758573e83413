/* The receiver for one VHF channel: complex baseband in, calls out. It does no I/O. */
#ifndef DSCDEMOD_FM_FM_RECEIVER_H
#define DSCDEMOD_FM_FM_RECEIVER_H

#include "dscdemod/fm/radio.h"
#include "dscdemod/receiver/receiver.h"

struct fm_settings {
    bool thorough; /* listen below the FM threshold too; otherwise only a discriminator does */
    bool measure;  /* as for an audio receiver; the carrier's error and the index always come */
    struct span span;

    /* Each transmission is reported once. */
    void (*on_call)(void *context, const struct heard_call *call);
    /* Phasing was found, but too little after it to be of use. May be NULL. */
    void (*on_near_miss)(void *context, const struct heard_call *call);
    void *context;
};

struct fm_receiver;

/* NULL when out of memory, or if `on_call` is missing. Nothing is allocated after this. */
struct fm_receiver *fm_receiver_create(const struct fm_settings *settings);
void fm_receiver_destroy(struct fm_receiver *receiver);

/* Finite samples at FM_RATE_HZ, with the channel at 0 Hz and no aliases within FM_PASSBAND_HZ of
 * it. How they are split between calls changes nothing. */
void fm_receiver_feed(struct fm_receiver *receiver, const float complex *samples, size_t count);

/* The input has stalled: reports each call whose last bit is in. Feeding may go on after it. */
void fm_receiver_stall(struct fm_receiver *receiver);

/* The input has ended: reports whatever can be read of the calls still under way. */
void fm_receiver_finish(struct fm_receiver *receiver);

#endif
