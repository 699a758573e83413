/* Cuts every steady carrier out of the passband, so that the MF/HF search sees past them. */
#ifndef DSCDEMOD_BASEBAND_EXCISION_H
#define DSCDEMOD_BASEBAND_EXCISION_H

#include "dscdemod/receiver/baseband/baseband.h"
#include "dsp/fft.h"

/* Frames of 0.85 s resolve 1.2 Hz, so a carrier takes only a few hertz of a call with it. The
 * delay does not matter: a call lasts several seconds beyond its phasing. */
enum { EXCISION_FRAME = 4096, EXCISION_HOP = EXCISION_FRAME / 2 };

struct excision {
    struct fft *forward;
    struct fft *inverse;
    float window[EXCISION_FRAME];
    float complex overlap[EXCISION_HOP];
};

/* NULL when out of memory. */
struct excision *excision_create(void);
void excision_destroy(struct excision *excision);

/* Forgets the last frame. */
void excision_restart(struct excision *excision);

/* Reads a frame from `first` and gives its first hop. Each call begins a hop after the last. */
void excision_run(struct excision *excision, const struct history *history, int64_t first,
                  float complex out[EXCISION_HOP]);

#endif
