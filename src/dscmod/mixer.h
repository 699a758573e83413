/* The time line: bursts, in any order and overlapping, through the channel into samples. No I/O. */
#ifndef DSCMOD_MIXER_H
#define DSCMOD_MIXER_H

#include "dscmod/fading.h"
#include "dscmod/interference.h"
#include "dsp/fsk.h"

enum {
    MIXER_BLOCK = 1024,     /* frames */
    MIXER_CAPACITY = 10000, /* bursts not yet finished */
};

enum medium { MEDIUM_AUDIO, MEDIUM_IQ, MEDIUM_REAL_RADIO };

struct transmission {
    struct burst burst;
    const char *label;            /* a string that lasts */
    struct dsc_sequence sequence; /* empty unless it is a call */
    uint64_t recording;           /* tells apart the recordings that lines came from */
};

struct mixer_settings {
    enum medium medium;
    unsigned rate_hz;
    bool has_level;
    double level_db; /* of a call, against a full-scale sine */
    uint64_t seed;
    struct fading_profile fading;
    struct interference_settings interference;

    /* Told of each transmission as its first sample is rendered, so in order. May be NULL. */
    void (*on_start)(void *context, const struct transmission *transmission);
    void *context;
};

struct mixer;

/* NULL when out of memory. */
struct mixer *mixer_create(const struct mixer_settings *settings);
void mixer_destroy(struct mixer *mixer);

/* How much has been rendered. */
uint64_t mixer_position(const struct mixer *mixer);

bool mixer_is_full(const struct mixer *mixer);

/* Copies it. False when out of memory. */
bool mixer_add(struct mixer *mixer, const struct transmission *transmission);

/* Whether it would be sent on top of something from another recording. */
bool mixer_would_pile(const struct mixer *mixer, const struct transmission *transmission);

/* Whether anything that has not died away yet starts before this time. */
bool mixer_sounds_before(const struct mixer *mixer, double time_s);

/* Drops what has not begun, and ends steady signals. Returns when all will be silent. */
double mixer_wind_up(struct mixer *mixer);

/* At most MIXER_BLOCK frames, each of two samples for IQ. */
void mixer_render(struct mixer *mixer, float *samples, size_t count);

#endif
