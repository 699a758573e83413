#include "dscdemod/advice/iq_hint.h"

#include "dsp/fft.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIZE = 128,
    FRAMES_PER_BLOCK = 16,
    BLOCKS_NEEDED = 4,
    /* After this many blocks, one in so many is enough, and costs a long recording next to nothing.
     */
    CLOSE_LOOK_BLOCKS = 256,
    SPARSE_LOOK_BLOCKS = 16,
    /* Noise alone gives neither ratio in a million blocks. */
    LOPSIDED_RATIO = 10,
    PEAK_RATIO = 6,
    PEAK_WIDTH_BINS = 3,
};

struct iq_hint {
    struct fft *fft;
    float window[SIZE];
    size_t filled, frames;
    float power[SIZE];
    size_t lopsided_blocks, peaked_blocks;
    double left, right, product; /* sums of squares, and of the two multiplied */
};

struct iq_hint *iq_hint_create(void)
{
    struct iq_hint *hint = calloc(1, sizeof *hint);
    if (hint == NULL || (hint->fft = fft_create(SIZE, FFT_FORWARD)) == NULL) {
        free(hint);
        return NULL;
    }
    for (size_t i = 0; i < SIZE; i++) /* Hann */
        hint->window[i] = (float)(1 - cos(2 * M_PI * (double)i / SIZE));
    return hint;
}

void iq_hint_destroy(struct iq_hint *hint)
{
    if (hint != NULL)
        fft_destroy(hint->fft);
    free(hint);
}

/* Taken as one complex signal, two audio channels have the same power at each frequency and at its
 * negative. A radio signal lies on one side. */
static void judge_block(struct iq_hint *hint)
{
    const float *power = hint->power;
    float floor = 0; /* under which lies only rounding */
    for (size_t bin = 0; bin < SIZE; bin++)
        floor += 1e-5F * power[bin];
    bool lopsided = false, peaked = false;
    for (size_t bin = 1; bin < SIZE; bin++) {
        const float flanks = fmaxf(power[(bin + PEAK_WIDTH_BINS) % SIZE],
                                   power[(bin + SIZE - PEAK_WIDTH_BINS) % SIZE]);
        lopsided = lopsided || power[bin] > LOPSIDED_RATIO * (power[SIZE - bin] + floor);
        peaked = peaked || power[bin] > PEAK_RATIO * (flanks + floor);
    }
    hint->lopsided_blocks += lopsided;
    hint->peaked_blocks += peaked;
    memset(hint->power, 0, sizeof hint->power);
}

static void add_frame(struct iq_hint *hint)
{
    float left = 0, right = 0, product = 0;
    for (size_t i = 0; i < SIZE; i++) {
        const float complex sample = hint->fft->in[i];
        left += crealf(sample) * crealf(sample);
        right += cimagf(sample) * cimagf(sample);
        product += crealf(sample) * cimagf(sample);
        hint->fft->in[i] = sample * hint->window[i];
    }
    hint->left += left;
    hint->right += right;
    hint->product += product;
    fft_run(hint->fft);
    for (size_t bin = 0; bin < SIZE; bin++) {
        const float complex value = hint->fft->out[bin];
        hint->power[bin] += crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
    }
    if (hint->frames % FRAMES_PER_BLOCK == 0)
        judge_block(hint);
}

void iq_hint_feed(struct iq_hint *hint, const float *samples, size_t frames)
{
    while (frames > 0) {
        const size_t taken = frames < SIZE - hint->filled ? frames : SIZE - hint->filled;
        const size_t block = hint->frames / FRAMES_PER_BLOCK;
        const bool looking = block < CLOSE_LOOK_BLOCKS || block % SPARSE_LOOK_BLOCKS == 0;
        if (looking)
            memcpy(hint->fft->in + hint->filled, samples, 2 * taken * sizeof *samples);
        samples += 2 * taken;
        frames -= taken;
        hint->filled = (hint->filled + taken) % SIZE;
        hint->frames += hint->filled == 0;
        if (hint->filled == 0 && looking)
            add_frame(hint);
    }
}

/* I and Q have the same power and are uncorrelated. FM in the very middle is not lopsided, so a
 * narrow signal will do instead if they are as alike as two radios never are. */
bool iq_hint_looks_like_iq(const struct iq_hint *hint)
{
    const double total = hint->left + hint->right;
    const double imbalance = hypot(hint->left - hint->right, 2 * hint->product);
    return (hint->lopsided_blocks >= BLOCKS_NEEDED && imbalance < 0.5 * total) ||
           (hint->peaked_blocks >= BLOCKS_NEEDED && imbalance < 0.05 * total);
}
