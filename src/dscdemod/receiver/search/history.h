/* The recent past of the baseband signal, addressed by sample number since the start. */
#ifndef DSCDEMOD_SEARCH_HISTORY_H
#define DSCDEMOD_SEARCH_HISTORY_H

#include "dsp/maths.h"

/* Complex samples of the audio's positive frequencies: four to a VHF bit, 48 to an MF/HF bit. */
enum { BASEBAND_HZ = 4800 };

/* The stages advance together by 20 ms, little beside the 0.3 s in which a call is due. */
enum { BLOCK = BASEBAND_HZ / 50 };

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
