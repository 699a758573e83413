/* The command line of dscdemod. */
#ifndef DSCDEMOD_OPTIONS_H
#define DSCDEMOD_OPTIONS_H

#include "link/modem.h"
#include "samples/pcm.h"

#include <stdbool.h>

struct demod_options {
    char *const *paths;
    size_t path_count;
    const char *device;
    bool list_devices;
    struct dsc_sound_format format; /* of raw input or a device; 0 where none was given */

    enum dsc_band band;
    double centre_hz; /* 0 for anywhere */
    bool alarm;

    int64_t start_ms;
    int64_t end_ms; /* INT64_MAX without --duration */

    bool live;
    bool has_start_time;
    int64_t start_time_ms;

    /* One for all channels, or one for each. */
    size_t dial_count;
    double dials_khz[DSC_CHANNELS_MAX];
    size_t source_count;
    const char *sources[DSC_CHANNELS_MAX];

    bool verbose;
};

/* Exits on wrong usage. */
struct demod_options demod_read_options(int argc, char **argv);

#endif
