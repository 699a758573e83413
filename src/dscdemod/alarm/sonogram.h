/* The power spectrum of the voice band, forty times a second. It does no I/O. */
#ifndef DSCDEMOD_ALARM_SONOGRAM_H
#define DSCDEMOD_ALARM_SONOGRAM_H

#include <stddef.h>

enum {
    SONOGRAM_FRAMES_PER_S = 40,
    SONOGRAM_BIN_HZ = 20,
    SONOGRAM_LOWEST_BIN = 10, /* below it lie hum and DC, and the power is given as 0 */
    SONOGRAM_BINS = 165,
    SONOGRAM_NOISE_HZ = 30, /* the bandwidth of the noise in one bin */
};

struct sonogram_frame {
    float power[SONOGRAM_BINS];
    float median; /* the noise, however strong a few tones are */
    float mean;
};

struct sonogram;

/* NULL when out of memory. */
struct sonogram *sonogram_create(unsigned rate_hz);
void sonogram_destroy(struct sonogram *sonogram);

/* Consumes samples up to the end of a frame. NULL when they ran out first. */
const struct sonogram_frame *sonogram_next(struct sonogram *sonogram, const float **samples,
                                           size_t *count);

#endif
