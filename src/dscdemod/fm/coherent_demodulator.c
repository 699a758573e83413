/*
 * With the carrier's phase taken out, exp(j b sin a) has its odd sidebands in the imaginary part
 * and its even ones in the real part. The imaginary part is the audio.
 *
 * For the same reason the signal times a copy of itself, filtered to invert the odd sidebands, has
 * no modulation left: only a line at twice the carrier, as in a squaring loop. That gives the
 * frequency, and the phase tracker gives the phase. Nothing is fed back, so there is no lock to
 * lose: each tick is measured afresh on the signal to both sides of it.
 */
#include "dscdemod/fm/coherent_demodulator.h"

#include "dscdemod/fm/phase_tracker.h"

#include <stdlib.h>

enum {
    /* The square is summed over each bit's length. */
    SQUARES_BEFORE = COHERENT_REACH * TICK_BITS,
    WINDOW_SQUARES = 2 * SQUARES_BEFORE + TICK_BITS,
    MIRROR_TAPS = 64,

    /* The noise in one square and the next is not independent, so the lags begin at 2. */
    FIRST_LAG = 2,
    LAGS = 24,
    LINE_STEP_HZ = 10,
    LINE_REACH = (COHERENT_PULL_IN_HZ + 30) / LINE_STEP_HZ,

    /* The longest transmission that can be read, and the time to notice that it has ended. */
    KEPT_TICKS = 128,
};

/* In bits. A noisy synthesiser's line is this wide, and a good one's is found no worse for it. */
#define LINE_COHERENCE 8.0

struct coherent_demodulator {
    struct filter if_filter;
    struct filter mirror;
    struct phase_tracker *tracker;
    float complex lag_weights[2 * LINE_REACH + 1][LAGS]; /* for each frequency tried */

    double start_hz;
    struct history coarse;  /* the IF, with `start_hz` at 0 Hz */
    struct history squares; /* square n is centred on IF sample n * IF_BIT */
    struct history fine;
    double fine_phase; /* what has been taken out of `fine` by the start of the next tick */
    double phase;      /* the carrier's, in `fine`, at that time */
    float tick_hz[KEPT_TICKS];

    float complex coarse_ring[(COHERENT_REACH + 3) * IF_TICK];
    float complex squares_ring[WINDOW_SQUARES + TICK_BITS];
    float complex fine_ring[KEPT_TICKS * IF_TICK];
};

/* Each band counts by how far it keeps to one axis, over indexes from 1.2 to 2.8. */
static void design_mirror(struct filter *mirror)
{
    static const struct {
        double up_to_hz;
        float gain;
    } bands[] = { { 450, 0.8F },  { 850, 0 },      { 2350, -1 }, { 3100, 0.7F },
                  { 3800, 0.1F }, { 4600, 0.45F }, { 0, 0 } };
    *mirror = (struct filter){ .taps = MIRROR_TAPS };
    for (size_t band = 0; bands[band].up_to_hz > 0; band++) {
        struct filter lowpass;
        filter_design_lowpass(&lowpass, MIRROR_TAPS, bands[band].up_to_hz / IF_RATE_HZ);
        for (size_t i = 0; i < 2 * MIRROR_TAPS; i++)
            mirror->real[i] += (bands[band].gain - bands[band + 1].gain) * lowpass.real[i];
    }
}

static void design_lag_weights(struct coherent_demodulator *coherent)
{
    for (int step = -LINE_REACH; step <= LINE_REACH; step++) {
        const double radians = 2 * TURN * step * LINE_STEP_HZ * IF_BIT / IF_RATE_HZ;
        for (size_t lag = FIRST_LAG; lag < LAGS; lag++)
            coherent->lag_weights[step + LINE_REACH][lag] = (float complex)(
                exp(-(double)lag / LINE_COHERENCE) * phasor(-radians * (double)lag));
    }
}

struct coherent_demodulator *coherent_demodulator_create(void)
{
    struct coherent_demodulator *coherent = calloc(1, sizeof *coherent);
    if (!coherent)
        return NULL;
    design_mirror(&coherent->mirror);
    design_lag_weights(coherent);
    coherent->tracker = phase_tracker_create();
    if (coherent->tracker)
        return coherent;
    coherent_demodulator_destroy(coherent);
    return NULL;
}

void coherent_demodulator_destroy(struct coherent_demodulator *coherent)
{
    if (!coherent)
        return;
    phase_tracker_destroy(coherent->tracker);
    free(coherent);
}

static struct history empty_history(float complex *ring, size_t size, int64_t end)
{
    memset(ring, 0, size);
    return (struct history){ .ring = ring, .capacity = size / sizeof *ring, .end = end };
}

void coherent_start(struct coherent_demodulator *coherent, double carrier_hz, int64_t first)
{
    if_filter_tune(&coherent->if_filter, carrier_hz);
    coherent->start_hz = carrier_hz;
    coherent->coarse = empty_history(coherent->coarse_ring, sizeof coherent->coarse_ring, first);
    coherent->squares =
        empty_history(coherent->squares_ring, sizeof coherent->squares_ring, first / IF_BIT);
    coherent->fine = empty_history(coherent->fine_ring, sizeof coherent->fine_ring, first);
    coherent->phase = 0;
    coherent->fine_phase = 0;
}

static void mix_down(float complex *samples, size_t count, double phase, double radians)
{
    const float complex start = (float complex)phasor(-phase);
    shift_down(samples, count, radians);
    for (size_t i = 0; i < count; i++)
        samples[i] *= start;
}

static void cut_if(struct coherent_demodulator *coherent, const struct history *radio, int64_t end)
{
    const double radians = TURN * coherent->start_hz / IF_RATE_HZ;
    while (coherent->coarse.end < end) {
        float complex samples[IF_TICK];
        const size_t count = smaller(IF_TICK, (size_t)(end - coherent->coarse.end));
        if_filter_run(&coherent->if_filter, radio, coherent->coarse.end, count, samples);
        mix_down(samples, count, radians * (double)coherent->coarse.end, radians);
        history_append(&coherent->coarse, samples, count);
    }
}

/* Every second sample will do: the product's aliases all fall clear of 0 Hz. */
static void square(struct coherent_demodulator *coherent)
{
    enum { STEP = 2, EACH = IF_BIT / STEP };
    const int64_t end = (coherent->coarse.end - MIRROR_TAPS / 2) / IF_BIT;
    while (coherent->squares.end < end) {
        float complex plain[IF_TICK];
        float complex mirrored[IF_TICK / STEP];
        float complex squares[TICK_BITS] = { 0 };
        const size_t count = smaller(TICK_BITS, (size_t)(end - coherent->squares.end));
        const int64_t first = coherent->squares.end * IF_BIT - IF_BIT / 2 + 1;
        history_read(&coherent->coarse, first, count * IF_BIT, plain);
        filter_run(&coherent->mirror, &coherent->coarse, first, STEP, count * EACH, mirrored);
        for (size_t i = 0; i < count * EACH; i++)
            squares[i / EACH] += plain[STEP * i] * mirrored[i];
        history_append(&coherent->squares, squares, count);
    }
}

/* At any scale. */
VECTORISED static void autocorrelate_squares(float complex *squares, float complex *restrict by_lag)
{
    float size = TINY;
    for (size_t i = 0; i < WINDOW_SQUARES; i++)
        size += fabsf(crealf(squares[i])) + fabsf(cimagf(squares[i]));
    for (size_t i = 0; i < WINDOW_SQUARES; i++)
        squares[i] *= 1 / size;
    for (size_t lag = 0; lag < LAGS; lag++) {
        float complex sum = 0;
        for (size_t i = lag; i < WINDOW_SQUARES; i++)
            sum += squares[i] * conjf(squares[i - lag]);
        by_lag[lag] = sum;
    }
}

/* The carrier, from where the smoothed spectrum of the squares around a tick is highest. */
static double find_line_hz(const struct coherent_demodulator *coherent, int64_t first)
{
    float complex squares[WINDOW_SQUARES];
    float complex by_lag[LAGS];
    history_read(&coherent->squares, first / IF_BIT - SQUARES_BEFORE, WINDOW_SQUARES, squares);
    autocorrelate_squares(squares, by_lag);

    float heights[2 * LINE_REACH + 1] = { 0 };
    for (size_t i = 0; i <= 2 * LINE_REACH; i++)
        for (size_t lag = 0; lag < LAGS; lag++)
            heights[i] += crealf(by_lag[lag] * coherent->lag_weights[i][lag]);
    size_t best = LINE_REACH;
    for (size_t i = 1; i < 2 * LINE_REACH; i++)
        if (heights[i] > heights[best])
            best = i;
    return LINE_STEP_HZ * ((double)best - LINE_REACH +
                           peak_offset(heights[best - 1], heights[best], heights[best + 1]));
}

/* `carrier` is that of the samples at the end of each bit. */
static void take_quadrature(struct coherent_demodulator *coherent, const float complex *samples,
                            const float complex *carrier, float *audio)
{
    for (size_t bit = 0; bit < TICK_BITS; bit++) {
        const double phase = cargf(carrier[bit]);
        const float complex step =
            (float complex)phasor(remainder(coherent->phase - phase, TURN) / IF_BIT);
        float complex turn = (float complex)phasor(-coherent->phase);
        for (size_t i = bit * IF_BIT; i < (bit + 1) * IF_BIT; i++) {
            audio[i] = cimagf(samples[i] * turn);
            turn *= step;
        }
        coherent->phase = phase;
    }
}

void coherent_run(struct coherent_demodulator *coherent, const struct history *radio,
                  float audio[IF_TICK])
{
    const int64_t first = coherent->fine.end;
    const int64_t wanted = first + (COHERENT_REACH + 1) * IF_TICK;
    const int64_t ready = (radio->end - IF_FILTER_TAPS / 2) / IF_DECIMATION;
    cut_if(coherent, radio, ready < wanted ? ready : wanted);
    square(coherent);

    enum { MARGIN = TRACKER_MARGIN_BITS * IF_BIT };
    const double hz = find_line_hz(coherent, first);
    const double radians = TURN * hz / IF_RATE_HZ;
    float complex samples[TRACKER_SAMPLES];
    history_read(&coherent->coarse, first - MARGIN, TRACKER_SAMPLES, samples);
    mix_down(samples, TRACKER_SAMPLES, coherent->fine_phase - radians * MARGIN, radians);
    history_append(&coherent->fine, samples + MARGIN, IF_TICK);
    coherent->fine_phase = remainder(coherent->fine_phase + radians * IF_TICK, TURN);
    coherent->tick_hz[first / IF_TICK % KEPT_TICKS] = (float)hz;

    float complex carrier[TICK_BITS];
    phase_tracker_run(coherent->tracker, samples, carrier);
    take_quadrature(coherent, samples + MARGIN, carrier, audio);
}

const struct history *coherent_signal(const struct coherent_demodulator *coherent)
{
    return &coherent->fine;
}

double coherent_carrier_hz(const struct coherent_demodulator *coherent, int64_t first, int64_t end)
{
    const int64_t latest = coherent->fine.end / IF_TICK - 1;
    double sum = 0;
    double count = 0;
    for (int64_t tick = latest; tick >= 0 && tick > latest - KEPT_TICKS; tick--)
        if (tick * IF_TICK >= first && tick * IF_TICK < end) {
            sum += coherent->tick_hz[tick % KEPT_TICKS];
            count++;
        }
    return coherent->start_hz + sum / fmax(1, count);
}
