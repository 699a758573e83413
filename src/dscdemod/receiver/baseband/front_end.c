/*
 * One polyphase filter resamples, and removes the negative frequencies. It is flat over the
 * passband, and 70 dB down from where signals would alias into it.
 * A general resampler keeps a far sharper edge than this needs, at several times the cost.
 */
#include "dscdemod/receiver/baseband/front_end.h"

#include "dsp/window.h"

#include <stdlib.h>

/* Kaiser's formulas for 70 dB: the window, and the length times the width of the edge. */
#define KAISER_BETA 6.76
#define EDGE_CYCLES 4.26

/* Rates that share no large factor with ours get the nearest of this many phases a second, which
 * keeps the timing noise 55 dB under the signal. */
enum { PHASES_HZ = 4000000 };

/* Float files may hold any number; beyond these bounds powers overflow or turn subnormal. */
#define LOUDEST 1e5F
#define FAINTEST 1e-9F

static unsigned common_factor(unsigned a, unsigned b)
{
    while (b != 0) {
        const unsigned rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static void design_phase(struct front_end *front_end, size_t phase, struct passband passband)
{
    float *real = front_end->coefficients + 2 * phase * front_end->taps;
    float *imaginary = real + front_end->taps;
    const double half = (double)front_end->taps / 2;
    const double width = (passband.width_hz + passband.stop_width_hz) / 2 / front_end->rate_hz;
    for (size_t tap = 0; tap < front_end->taps; tap++) {
        const double offset = (double)tap + 1 - half - (double)phase / (double)front_end->phases;
        const double complex value =
            2 * width * sinc(width * offset) * kaiser(offset / half, KAISER_BETA) *
            phasor(-TURN * passband.middle_hz * offset / front_end->rate_hz);
        real[tap] = (float)creal(value);
        imaginary[tap] = (float)cimag(value);
    }
}

struct front_end *front_end_create(unsigned rate_hz, struct passband passband)
{
    struct front_end *front_end = calloc(1, sizeof *front_end);
    if (!front_end)
        return NULL;
    const double length_s = 2 * EDGE_CYCLES / (passband.stop_width_hz - passband.width_hz);
    front_end->rate_hz = rate_hz;
    front_end->taps = (size_t)ceil(length_s * rate_hz / (2 * LANES)) * 2 * LANES;
    front_end->phases =
        smaller(BASEBAND_HZ / common_factor(rate_hz, BASEBAND_HZ), PHASES_HZ / rate_hz);
    front_end->held = front_end->taps / 2 - 1; /* the silence before the first sample */
    front_end->blanked = front_end->held;
    spark_blanker_init(&front_end->spark_blanker, rate_hz);
    front_end->coefficients =
        aligned_alloc(sizeof(lanes), 2 * front_end->phases * front_end->taps * sizeof(float));
    if (!front_end->coefficients) {
        front_end_destroy(front_end);
        return NULL;
    }
    for (size_t phase = 0; phase < front_end->phases; phase++)
        design_phase(front_end, phase, passband);
    return front_end;
}

void front_end_destroy(struct front_end *front_end)
{
    if (!front_end)
        return;
    free(front_end->coefficients);
    free(front_end);
}

VECTORISED static void copy_within_bounds(float *restrict to, const float *restrict from,
                                          size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const float size = fabsf(from[i]);
        to[i] = size > FAINTEST && size < LOUDEST ? from[i] : 0;
    }
}

size_t front_end_push(struct front_end *front_end, const float *samples, size_t count)
{
    front_end->held -= front_end->next;
    front_end->blanked -= front_end->next;
    memmove(front_end->input, front_end->input + front_end->next, front_end->held * sizeof(float));
    front_end->next = 0;
    count = smaller(count, FRONT_END_INPUT - front_end->held);
    copy_within_bounds(front_end->input + front_end->held, samples, count);
    front_end->held += count;
    front_end->blanked +=
        spark_blanker_run(&front_end->spark_blanker, front_end->input + front_end->blanked,
                          front_end->held - front_end->blanked);
    return count;
}

VECTORISED static size_t resample(struct front_end *front_end, float complex *out, size_t count)
{
    const size_t taps = front_end->taps;
    size_t next = front_end->next;
    unsigned fraction = front_end->fraction;
    size_t made = 0;
    for (; made < count && next + taps <= front_end->blanked; made++) {
        const lanes *in = (const lanes *)(front_end->input + next);
        const size_t phase = fraction * front_end->phases / BASEBAND_HZ;
        const lanes *real = (const lanes *)(front_end->coefficients + 2 * phase * taps);
        const lanes *imaginary = real + taps / LANES;
        lanes a = { 0 };
        lanes b = { 0 };
        for (size_t k = 0; k < taps / LANES; k += 2) {
            a += in[k] * real[k] + in[k + 1] * real[k + 1];
            b += in[k] * imaginary[k] + in[k + 1] * imaginary[k + 1];
        }
        /* Adds up both vectors at once: a in the even lanes, b in the odd ones. */
        const lanes sum = __builtin_shufflevector(a, b, 0, 8, 1, 9, 4, 12, 5, 13) +
                          __builtin_shufflevector(a, b, 2, 10, 3, 11, 6, 14, 7, 15);
        const lanes half = sum + __builtin_shufflevector(sum, sum, 4, 5, 6, 7, 0, 1, 2, 3);
        out[made] = (half[0] + half[2]) + (half[1] + half[3]) * I;

        fraction += front_end->rate_hz;
        next += fraction / BASEBAND_HZ;
        fraction %= BASEBAND_HZ;
    }
    front_end->next = next;
    front_end->fraction = fraction;
    return made;
}

size_t front_end_pull(struct front_end *front_end, float complex *out, size_t count)
{
    return resample(front_end, out, count);
}
