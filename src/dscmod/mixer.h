/* The time line: bursts, in any order and overlapping, through the channel into samples. No I/O. */
#ifndef DSCMOD_MIXER_H
#define DSCMOD_MIXER_H

#include "dscmod/fading.h"
#include "dscmod/interference.h"
#include "dsp/fsk.h"

enum {
    MIXER_BLOCK = 1024,     /* samples */
    MIXER_CAPACITY = 10000, /* bursts not yet finished */
};

struct mixer_settings {
    unsigned rate_hz;
    bool has_level;
    double level_db; /* of a call, against a full-scale sine */
    uint64_t seed;
    struct fading_profile fading;
    struct interference_settings interference;
};

struct mixer;

/* NULL when out of memory. */
struct mixer *mixer_create(const struct mixer_settings *settings);
void mixer_destroy(struct mixer *mixer);

/* How much has been rendered. */
uint64_t mixer_position(const struct mixer *mixer);

bool mixer_is_full(const struct mixer *mixer);

/* Copies the burst. False when out of memory. */
bool mixer_add(struct mixer *mixer, const struct burst *burst);

/* Drops what has not begun, and ends steady signals. Returns when all will be silent. */
double mixer_wind_up(struct mixer *mixer);

/* At most MIXER_BLOCK samples. */
void mixer_render(struct mixer *mixer, float *samples, size_t count);

#endif
