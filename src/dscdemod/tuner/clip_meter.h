/* Tells the ticks in which the SDR was overloaded, from the flat tops of its samples. */
#ifndef DSCDEMOD_TUNER_CLIP_METER_H
#define DSCDEMOD_TUNER_CLIP_METER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The highest value on one side of zero, and how many samples had exactly that value. */
struct rail {
    float level;
    unsigned hits;
};

/* Set the first two members, and zero the rest. */
struct clip_meter {
    double rate_hz;
    size_t channels;

    uint64_t frames;
    uint64_t probes; /* the frames that have been looked at */
    struct rail top, bottom;
    uint64_t verdicts; /* bit n % 64 is set if tick n was clipped */
};

void clip_meter_feed(struct clip_meter *meter, const float *samples, size_t frames);

/* The tick must be among the last 64 that were fed. */
bool clip_meter_clipped(const struct clip_meter *meter, uint64_t tick);

#endif
