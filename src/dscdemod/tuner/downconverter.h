/* The last stage of a channel: tunes it exactly, filters it, and resamples it to a set rate. */
#ifndef DSCDEMOD_TUNER_DOWNCONVERTER_H
#define DSCDEMOD_TUNER_DOWNCONVERTER_H

#include "dscdemod/tuner/channeliser.h"

/* The output is flat to `pass_hz` either side of 0 Hz, and holds nothing beyond `stop_hz`. */
struct channel_shape {
    unsigned rate_hz;
    double pass_hz;
    double stop_hz;
};

struct downconverter;

/* The input is complex. Output sample n is the signal at n / rate seconds exactly, with a gain of
 * 1. NULL when out of memory. */
struct downconverter *downconverter_create(struct stream input, struct channel_shape shape,
                                           baseband_handler *handler, void *context);
void downconverter_destroy(struct downconverter *downconverter);

/* How the samples are split changes nothing. */
void downconverter_feed(struct downconverter *downconverter, const float *samples, size_t frames);

#endif
