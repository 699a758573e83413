/* The last five seconds of the sonogram, and the alarm's rhythm in them. */
#ifndef DSCDEMOD_ALARM_RHYTHM_H
#define DSCDEMOD_ALARM_RHYTHM_H

#include "dscdemod/alarm/sonogram.h"
#include "link/alarm_signal.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    ALARM_FRAMES = 5 * SONOGRAM_FRAMES_PER_S,
    HIGH_BIN = DSC_ALARM_HIGH_HZ / SONOGRAM_BIN_HZ,
    LOW_BIN = DSC_ALARM_LOW_HZ / SONOGRAM_BIN_HZ,
    /* Allows for a generator that is 1.5% out, and for a mistuned receiver besides. */
    REACH_BINS = 3,
    /* The bins that are kept end with those just above the high tone. */
    HIGHEST_BIN = HIGH_BIN + REACH_BINS + 5,
    /* A tone shows in the bins that are nearer to it than this. */
    FLANK_NEAR_BINS = 3,
    /* Each tone may last from 200 to 300 ms. */
    PERIOD_MIN = 400 * SONOGRAM_FRAMES_PER_S / 1000,
    PERIOD_MAX = 600 * SONOGRAM_FRAMES_PER_S / 1000,
    CYCLES_MAX = ALARM_FRAMES / PERIOD_MIN,
};

/* Of a cycle, on either side of a change of tone: frames that hold both tones. */
#define CHANGE_SHARE 0.05

/* The latest ALARM_FRAMES of each bin, in a ring. Start it zeroed. */
struct tone_memory {
    int64_t frames;
    /* The power over the frame's noise. */
    float level[SONOGRAM_BINS][ALARM_FRAMES];
    /* From -1 to 1: how it stands out from its flanks. */
    float presence[SONOGRAM_BINS][ALARM_FRAMES];
};

struct rhythm {
    double period; /* frames */
    double middle; /* of a high tone, in frames from the oldest */
    int high_bin, low_bin;
};

struct keying {
    int cycles;
    bool keyed[CYCLES_MAX]; /* oldest first */
    bool steady;            /* in nearly all of them */
    float level;            /* on less off */
};

static inline size_t tone_slot(const struct tone_memory *memory, int from_oldest)
{
    return (size_t)((memory->frames + from_oldest) % ALARM_FRAMES);
}

void tone_memory_add(struct tone_memory *memory, const struct sonogram_frame *frame);

/* The period and the two bins that alternate best, however badly that is. */
struct rhythm rhythm_find(const struct tone_memory *memory);

/* How a bin follows the rhythm. `sign` is 1 for a tone in step with the high one, -1 with the low.
 */
struct keying rhythm_keying(const struct tone_memory *memory, const struct rhythm *rhythm, int bin,
                            int sign);

#endif
