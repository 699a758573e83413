/* What an audio channel or a piece of spectrum holds, for heartbeats and for -v: the usual
 * reasons why nothing decodes. It does no I/O. */
#ifndef DSCDEMOD_ADVICE_SURVEY_H
#define DSCDEMOD_ADVICE_SURVEY_H

#include "base/buffer.h"
#include "dscdemod/alarm/sonogram.h"
#include "dscdemod/receiver/receiver.h"
#include "samples/sample_facts.h"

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
    double call_tones_hz[2]; /* of the last call */
    uint64_t offsets;        /* calls whose distance from their channel is known */
    double offset_sum_hz;
    double offset_sum_ppm;
};

void survey_samples(struct survey *survey, const float *samples, size_t count);
void survey_frame(struct survey *survey, const struct sonogram_frame *frame);

void survey_call(struct survey *survey, const struct heard_call *call);

/* The mean power without any DC offset, where that of a full-scale sine is 1. */
double survey_power(const struct survey *survey);
double survey_clipped_share(const struct survey *survey);

/* The receiver's frequency error, with the sign that rtl_sdr -p takes. False if no call shows it.
 */
bool survey_error_ppm(const struct survey *survey, double *ppm);

/* Each of these appends one line's worth to `text`, with no newline. */
void survey_near_miss(struct survey *survey, const struct heard_call *call, int64_t at_ms,
                      struct dsc_buffer *text);
void survey_describe_audio(const struct survey *survey, unsigned rate_hz, struct dsc_buffer *text);
void survey_describe_radio(const struct survey *survey, const struct dsc_sample_facts *facts,
                           struct dsc_buffer *text);

#endif
