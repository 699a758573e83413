/* Listens for the radiotelephone alarm signal (Göteborg rules 34-41). It does no I/O. */
#ifndef DSCDEMOD_ALARM_ALARM_DETECTOR_H
#define DSCDEMOD_ALARM_ALARM_DETECTOR_H

#include "dscdemod/alarm/sonogram.h"

#include <stdbool.h>
#include <stdint.h>

enum { ALARM_FRAMES = 5 * SONOGRAM_FRAMES_PER_S };

struct heard_alarm {
    double at_s;   /* when it began */
    double sure_s; /* when it was recognised */
    double snr_db;
};

/* Start it zeroed. */
struct alarm_watch {
    int64_t frames;
    int64_t quiet_until; /* a frame number: the same alarm is still sounding */
    /* The latest ALARM_FRAMES of each bin, in a ring. */
    float level[SONOGRAM_BINS][ALARM_FRAMES]; /* power over the frame's noise */
    float presence[SONOGRAM_BINS]
                  [ALARM_FRAMES]; /* from -1 to 1: how it stands out from its flanks */
};

/* True once for each alarm, as soon as it is certain. */
bool alarm_hear(struct alarm_watch *watch, const struct sonogram_frame *frame,
                struct heard_alarm *alarm);

#endif
