/* Audio at any rate in, complex baseband out. */
#ifndef DSCDEMOD_BASEBAND_FRONT_END_H
#define DSCDEMOD_BASEBAND_FRONT_END_H

#include "dscdemod/receiver/baseband/baseband.h"
#include "dscdemod/receiver/baseband/spark_blanker.h"

enum { FRONT_END_INPUT = 8192 };

struct passband {
    double middle_hz;
    double width_hz;      /* the filter is flat within this */
    double stop_width_hz; /* and shut outside this */
};

/* The gentlest filter, and so the shortest, that lets nothing alias into the passband. */
static inline struct passband passband_without_aliases(double middle_hz, double width_hz)
{
    return (struct passband){ middle_hz, width_hz, 2 * BASEBAND_HZ - width_hz };
}

struct front_end {
    unsigned rate_hz;
    size_t taps;
    size_t phases;
    float *coefficients; /* for each phase, the real taps and then the imaginary ones */

    struct spark_blanker spark_blanker;
    float input[FRONT_END_INPUT];
    size_t held;
    size_t blanked;    /* of those, the samples that the spark blanker has finished with */
    size_t next;       /* where the next output's taps begin in `input`... */
    unsigned fraction; /* ...and how far past it the output lies, in 1/BASEBAND_HZ of a sample */
};

/* The gentler the passband's edges, the less the work. NULL when out of memory. */
struct front_end *front_end_create(unsigned rate_hz, struct passband passband);
void front_end_destroy(struct front_end *front_end);

/* Takes as many of the samples as there is room for, and says how many. */
size_t front_end_push(struct front_end *front_end, const float *samples, size_t count);

/* Gives up to `count` samples. Sample n is the audio at n / BASEBAND_HZ seconds exactly. */
size_t front_end_pull(struct front_end *front_end, float complex *out, size_t count);

#endif
