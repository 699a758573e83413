/* What one audio channel holds, for -v: the usual reasons why nothing decodes. It does no I/O. */
#ifndef DSCDEMOD_SURVEY_H
#define DSCDEMOD_SURVEY_H

#include "base/buffer.h"
#include "dscdemod/sonogram.h"

/* Start it zeroed. */
struct survey {
    uint64_t samples;
    uint64_t clipped;
    double sum;
    double sum_of_squares;
    float peak;
    uint64_t tone_frames[SONOGRAM_BINS]; /* in which the bin stood out most */
    uint64_t calls;
    uint64_t near_misses;
};

void survey_samples(struct survey *survey, const float *samples, size_t count);
void survey_frame(struct survey *survey, const struct sonogram_frame *frame);

/* One line's worth, with no newline. */
void survey_describe(const struct survey *survey, unsigned rate_hz, struct dsc_buffer *text);

#endif
