/* The command line of dscmod. */
#ifndef DSCMOD_OPTIONS_H
#define DSCMOD_OPTIONS_H

#include "dscmod/corruption.h"
#include "dscmod/mixer.h"
#include "samples/output/sound_output.h"
#include "text/attributes.h"

/* For at= and every length of time: more than eleven days. */
enum { MOD_TIME_MAX_S = 1000000 };

enum mod_signal { SIGNAL_CALLS, SIGNAL_ALARM, SIGNAL_B, SIGNAL_Y, SIGNAL_DOTS, SIGNAL_TONE };

struct mod_options {
    char *const *paths;
    size_t path_count;

    const char *output; /* "-" is standard output */
    bool has_format;
    struct dsc_output_form form;
    struct dsc_measure dial_hz;
    const char *device;
    bool list_devices;
    bool raw;
    bool bits;
    bool allow_distress;
    const char *ptt; /* rigctld's address */
    double ptt_lead_s;

    enum mod_signal signal;
    double tone_hz;
    struct dsc_measure duration_s, lead_s, gap_s;

    /* These overrule the lines. */
    enum dsc_band band;
    struct dsc_measure centre_hz, dots;
    bool invert;
    bool in_turn;

    bool pre_emphasis;
    struct dsc_measure index;
    double slip_s;
    double mistune_hz;
    double clock_error_ppm;
    struct corruption corruption;
    struct mixer_settings mix;
};

/* Exits on wrong usage. */
struct mod_options mod_read_options(int argc, char **argv);

#endif
