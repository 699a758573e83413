/* Cuts impulse noise, such as an engine's ignition, out of the audio before it is filtered. */
#ifndef DSCDEMOD_BASEBAND_SPARK_BLANKER_H
#define DSCDEMOD_BASEBAND_SPARK_BLANKER_H

#include "dsp/maths.h"

/* The audio is judged in slots of a millisecond, each against the median of so many. */
enum { SPARK_SLOTS = 32 };

struct spark_blanker {
    unsigned rate_hz;
    uint64_t slots;           /* measured so far */
    float power[SPARK_SLOTS]; /* the mean power of the latest slots, in a ring */
};

void spark_blanker_init(struct spark_blanker *blanker, unsigned rate_hz);

/* Blanks in place, and says how many of the samples are final: all but the last 5 ms or so. The
 * next call must begin with the rest. */
size_t spark_blanker_run(struct spark_blanker *blanker, float *samples, size_t count);

#endif
