/* The command line of dscdemod. */
#ifndef DSCDEMOD_OPTIONS_H
#define DSCDEMOD_OPTIONS_H

#include "dscdemod/tuner/tuner_settings.h"
#include "link/modem.h"
#include "samples/source_request.h"

#include <stdbool.h>

enum start_time { START_TIME_UNSAID, START_TIME_GIVEN, START_TIME_NAME, START_TIME_MTIME };

struct demod_options {
    char *const *paths;
    size_t path_count;
    const char *device;
    bool list_devices;
    struct dsc_source_request request;
    bool swap_iq;

    enum dsc_band band;
    double centre_hz; /* 0 for anywhere */
    bool alarm;
    size_t listen_count;
    double listen_hz[TUNER_LISTEN_MAX];
    bool listen_all;

    int64_t start_ms;
    int64_t end_ms; /* INT64_MAX without --duration */

    bool live;
    bool no_live;
    enum start_time start_time;
    int64_t start_time_ms;

    /* One for all channels, or one for each. */
    size_t dial_count;
    double dials_khz[DSC_CHANNELS_MAX];
    size_t source_count;
    const char *sources[DSC_CHANNELS_MAX];

    int64_t heartbeat_ms; /* 0 for none */
    bool measure;
    bool verbose;
};

/* Exits on wrong usage. */
struct demod_options demod_read_options(int argc, char **argv);

#endif
