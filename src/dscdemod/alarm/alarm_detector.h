/* Listens for the radiotelephone alarm signal (Göteborg rules 34-41). It does no I/O. */
#ifndef DSCDEMOD_ALARM_ALARM_DETECTOR_H
#define DSCDEMOD_ALARM_ALARM_DETECTOR_H

#include "dscdemod/alarm/rhythm.h"

struct heard_alarm {
    double at_s;   /* when it began */
    double sure_s; /* when it was recognised */
    double snr_db;
};

/* Start it zeroed. */
struct alarm_watch {
    struct tone_memory memory;
    int64_t quiet_until; /* a frame number: the same alarm is still sounding */
};

/* True once for each alarm, as soon as it is certain. */
bool alarm_hear(struct alarm_watch *watch, const struct sonogram_frame *frame,
                struct heard_alarm *alarm);

#endif
