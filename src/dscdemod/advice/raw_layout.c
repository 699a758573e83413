#include "dscdemod/advice/raw_layout.h"

#include <math.h>

enum { LANES = 4, BUCKETS = 16 };

/* The bytes at each place in a 32-bit word, by their high half. */
struct lanes {
    double share[LANES][BUCKETS];
    double low_half_zero;
    double like_float;
};

static struct lanes count_lanes(const uint8_t *bytes, size_t count)
{
    struct lanes lanes = { 0 };
    double words = 0;
    for (const uint8_t *word = bytes; word + LANES <= bytes + count; word += LANES) {
        if ((word[0] | word[1] | word[2] | word[3]) == 0)
            continue;
        words++;
        for (int lane = 0; lane < LANES; lane++)
            lanes.share[lane][word[lane] / BUCKETS]++;
        const int exponent = ((word[3] & 0x7F) << 1 | word[2] >> 7) - 127;
        lanes.like_float += exponent >= -60 && exponent < 16;
        lanes.low_half_zero += (word[0] | word[1]) == 0;
    }
    words = fmax(words, 1);
    for (int lane = 0; lane < LANES; lane++)
        for (int bucket = 0; bucket < BUCKETS; bucket++)
            lanes.share[lane][bucket] /= words;
    lanes.like_float /= words;
    lanes.low_half_zero /= words;
    return lanes;
}

/* From 0 for the same distribution to 1. A NULL `b` is the even one. */
static double distance(const double *a, const double *b)
{
    double sum = 0;
    for (int bucket = 0; bucket < BUCKETS; bucket++)
        sum += fabs(a[bucket] - (b != NULL ? b[bucket] : 1.0 / BUCKETS));
    return sum / 2;
}

enum dsc_pcm_encoding likeliest_encoding(const uint8_t *bytes, size_t count)
{
    static const double ALIKE = 0.12;
    const struct lanes lanes = count_lanes(bytes, count);
    if (lanes.like_float > 0.99)
        return DSC_PCM_F32;
    if (distance(lanes.share[0], lanes.share[1]) < ALIKE &&
        distance(lanes.share[2], lanes.share[3]) < ALIKE) {
        const double *share = lanes.share[0];
        const bool about_128 =
            share[BUCKETS / 2 - 1] + share[BUCKETS / 2] > share[0] + share[BUCKETS - 1];
        const bool swings_wide = fmax(share[BUCKETS / 2 - 1], share[0]) < 0.01;
        return about_128 || swings_wide ? DSC_PCM_U8 : DSC_PCM_S8;
    }
    /* The low half of a 32-bit sample is empty or random; a 16-bit sample's high byte is neither.
     */
    const bool no_sample_in_low_half =
        lanes.low_half_zero > 0.99 || distance(lanes.share[1], NULL) < ALIKE;
    return no_sample_in_low_half && distance(lanes.share[1], lanes.share[3]) > ALIKE ? DSC_PCM_S32
                                                                                     : DSC_PCM_S16;
}

bool plainly_two_channels(const float *samples, size_t count)
{
    double level[2] = { 0 }, step[2] = { 0 };
    for (size_t i = 1; i < count; i++) {
        level[i % 2] += fabsf(samples[i]);
        step[i % 2] += fabsf(samples[i] - samples[i - 1]);
    }
    return fmax(level[0], level[1]) > 1.5 * fmin(level[0], level[1]) ||
           fmax(step[0], step[1]) > 1.5 * fmin(step[0], step[1]);
}
