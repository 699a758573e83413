/* Recovers the carrier, and gives the part of the signal that is in
 * quadrature to it. Being linear, it has no threshold. */
#ifndef DSCDEMOD_FM_COHERENT_DEMODULATOR_H
#define DSCDEMOD_FM_COHERENT_DEMODULATOR_H

#include "dscdemod/fm/if_filter.h"

enum {
    /* It looks this far back and ahead, in ticks. */
    COHERENT_REACH = 6,
    /* It finds a carrier this far from where it was started. */
    COHERENT_PULL_IN_HZ = 150,
};

struct coherent_demodulator;

/* NULL when out of memory. */
struct coherent_demodulator *coherent_demodulator_create(void);
void coherent_demodulator_destroy(struct coherent_demodulator *coherent);

/* Forgets all. The first tick to be asked for begins at IF sample `first`. */
void coherent_start(struct coherent_demodulator *coherent, double carrier_hz, int64_t first);

/* The audio of the next tick, using as much of what follows it as has come. */
void coherent_run(struct coherent_demodulator *coherent, const struct history *radio,
                  float audio[IF_TICK]);

/* The IF of the ticks so far, with the carrier's frequency taken out but not its phase. */
const struct history *coherent_signal(const struct coherent_demodulator *coherent);

/* The carrier's mean frequency between two IF samples. */
double coherent_carrier_hz(const struct coherent_demodulator *coherent, int64_t first, int64_t end);

#endif
