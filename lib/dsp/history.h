/* The recent past of a complex signal, addressed by sample number since the start. */
#ifndef DSC_DSP_HISTORY_H
#define DSC_DSP_HISTORY_H

#include "dsp/maths.h"

struct history {
    float complex *ring;
    size_t capacity;
    int64_t end; /* the number of the next sample */
};

void history_append(struct history *history, const float complex *samples, size_t count);

/* Samples that are forgotten, or have not come yet, read as zero. */
void history_read(const struct history *history, int64_t first, size_t count, float complex *out);

/* Replaces samples. Those that are forgotten, or have not come yet, are left out. */
void history_write(struct history *history, int64_t first, size_t count,
                   const float complex *samples);

#endif
