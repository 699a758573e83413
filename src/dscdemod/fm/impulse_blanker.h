/* Cuts ignition sparks out of the channel, while they are still a few samples long. */
#ifndef DSCDEMOD_FM_IMPULSE_BLANKER_H
#define DSCDEMOD_FM_IMPULSE_BLANKER_H

#include "dscdemod/fm/radio.h"

enum { IMPULSE_CONTEXT = 2 };

/* It starts as zeros. */
struct impulse_blanker {
    float powers[IMPULSE_CONTEXT]; /* of the last milliseconds */
};

void impulse_blanker_run(struct impulse_blanker *blanker, float complex tick[FM_TICK]);

#endif
