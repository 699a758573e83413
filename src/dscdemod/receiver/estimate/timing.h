/* Finds where the bits begin and how long they are. Each function updates the track. */
#ifndef DSCDEMOD_ESTIMATE_TIMING_H
#define DSCDEMOD_ESTIMATE_TIMING_H

#include "dscdemod/receiver/estimate/observation.h"

/* The noncoherent LLR of a 1 against a 0, for a bit that began at each sample. */
struct timing {
    float bit_llr[CHANNEL_SAMPLES];
    size_t count;
};

void timing_prepare(struct timing *timing, const struct channel *channel,
                    const struct levels *levels);

/* The start, to within a bit either way, from the phasing. */
void timing_find_start(const struct timing *timing, const struct channel *channel,
                       struct observation *observation);

/* The length of a bit, to within 1% either way, from all the bits, known or not. */
void timing_find_clock(const struct timing *timing, const struct channel *channel,
                       struct observation *observation);

/* Both, finely, from the known bits. */
void timing_polish(const struct timing *timing, const struct channel *channel,
                   struct observation *observation);

#endif
