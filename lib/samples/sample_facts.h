/* What is known of a run of samples: from its header, its name or the command line. */
#ifndef DSC_SAMPLES_SAMPLE_FACTS_H
#define DSC_SAMPLES_SAMPLE_FACTS_H

#include "samples/pcm.h"

#include <stdbool.h>

enum { DSC_RADIO_RATE_MAX_HZ = 130000000 };

/* No SDR tunes higher. */
#define DSC_DIAL_MAX_HZ 1e11

/* Zeroed, it knows nothing. */
struct dsc_sample_facts {
    double rate_hz;
    unsigned channels;
    bool iq; /* the two channels are I and Q */
    bool has_dial;
    double dial_hz; /* the radio frequency that 0 Hz in the samples stands for */
    bool has_time;
    int64_t time_ms; /* of the first sample, in UTC */
};

/* Whether they are a piece of the radio spectrum, rather than a radio's audio. */
static inline bool dsc_samples_are_radio(const struct dsc_sample_facts *facts)
{
    return facts->iq || facts->rate_hz > DSC_RATE_MAX_HZ;
}

#endif
