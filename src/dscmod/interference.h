/* What is on the air besides the calls: noise, static and a carrier, sized for a call of peak 1. */
#ifndef DSCMOD_INTERFERENCE_H
#define DSCMOD_INTERFERENCE_H

#include "base/random.h"

#include <stdbool.h>
#include <stddef.h>

struct interference_settings {
    bool has_noise;
    double snr_db; /* in DSC_SNR_BANDWIDTH_HZ; it sizes the static even when there is no noise */
    double crashes_per_s;
    bool has_carrier;
    double carrier_hz;
    double carrier_db; /* over a call */
};

struct interference {
    struct interference_settings settings;
    unsigned rate_hz;
    size_t parts;      /* of a frame: 2 for IQ */
    uint64_t position; /* frames */
    double noise_deviation;
    struct dsc_random noise_random;

    struct dsc_random static_random;
    uint64_t next_crash;
    uint64_t crash_end;
    double crash_deviation;
};

void interference_init(struct interference *interference,
                       const struct interference_settings *settings, unsigned rate_hz, bool iq,
                       uint64_t seed);

/* A size that it hardly ever exceeds. */
double interference_peak(const struct interference *interference);

void interference_add(struct interference *interference, float *samples, size_t frames);

#endif
