/* Turns down static crashes on MF/HF. */
#ifndef DSCDEMOD_BASEBAND_BLANKER_H
#define DSCDEMOD_BASEBAND_BLANKER_H

#include "dscdemod/receiver/baseband/baseband.h"

/* The usual level is judged over 0.48 s. */
enum { BLANKER_BLOCKS = 24 };

/* The longest MF/HF transmission that can be read, with its dots. */
enum { HF_HISTORY = 26 * BASEBAND_HZ };

/* Each 5 ms has a weight of its own. */
enum { BLANKER_SLICE = BLOCK / 4 };

/* Start it zeroed. */
struct blanker {
    /* The newest block first. */
    float total[BLANKER_BLOCKS];
    float broadband[BLANKER_BLOCKS];

    float weights[HF_HISTORY / BLANKER_SLICE]; /* of the latest slices, in a ring */
    int64_t slices;
};

void blanker_run(struct blanker *blanker, float complex block[BLOCK]);

/* What each of these samples was multiplied by; 0 if it is forgotten or has not come yet. */
void blanker_weights(const struct blanker *blanker, int64_t first, size_t count, float *weights);

#endif
