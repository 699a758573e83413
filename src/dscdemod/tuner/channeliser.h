/* Cuts narrow, slow streams out of a wide, fast one. It passes more than is asked for, and leaves
 * the sharp edges to a later and slower stage. */
#ifndef DSCDEMOD_TUNER_CHANNELISER_H
#define DSCDEMOD_TUNER_CHANNELISER_H

#include "dsp/maths.h"

/* The samples are I and Q in turn. */
typedef void baseband_handler(void *context, const float *samples, size_t frames);

/* A stream of samples, and where in it the wanted signal lies. */
struct stream {
    double rate_hz;
    bool real;
    double centre_hz;
    double half_width_hz;
};

struct channeliser;

/* NULL when out of memory. */
struct channeliser *channeliser_create(bool real, size_t outputs_max);
void channeliser_destroy(struct channeliser *channeliser);

/* What an output for this signal would be: complex, with a gain of 1 and no delay. */
struct stream channeliser_output_for(struct stream input);

/* Adds such an output, before any sample is fed. False when out of memory. */
bool channeliser_add_output(struct channeliser *channeliser, struct stream input,
                            baseband_handler *handler, void *context);

void channeliser_feed(struct channeliser *channeliser, const float *samples, size_t frames);

#endif
