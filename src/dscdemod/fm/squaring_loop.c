/*
 * With the carrier's phase taken out, exp(j b sin a) has its odd sidebands in the imaginary part
 * and its even ones in the real part. So the signal times a copy of itself, filtered to invert the
 * odd ones, has no modulation left: only a line at twice the carrier. Half the phase of that line
 * is the carrier's, give or take a half turn, which only inverts the audio.
 *
 * Nothing is fed back, so there is no lock to lose. For each tick the line is found afresh in the
 * spectrum of the quarter second around it, and smoothed both ways in time: the narrower it is, the
 * longer.
 */
#include "dscdemod/fm/squaring_loop.h"

#include "dsp/fft.h"

#include <stdlib.h>

enum {
    /* The square is summed over each bit's length. */
    TICK_SQUARES = IF_TICK / IF_BIT,
    SQUARES_BEFORE = LOOP_REACH * TICK_SQUARES,
    WINDOW_SQUARES = 2 * SQUARES_BEFORE + TICK_SQUARES,
    LINE_BINS = 512,
    LINE_REACH = LINE_BINS * 2 * (LOOP_PULL_IN_HZ + 50) / (IF_RATE_HZ / IF_BIT),

    MIRROR_TAPS = 64,
    /* The longest transmission that can be read, and the time to notice that it has ended. */
    KEPT_TICKS = 128,
};

/* From a good synthesiser to a noisy one that is still settling. Times are in bits. */
static const struct steadiness {
    float coherence; /* for the line to lose all but 1/e of its likeness to itself */
    float smoothing; /* the time constant that follows it best, where calls are barely read */
} steadinesses[] = { { 150, 26 }, { 40, 14 }, { 12, 6 }, { 4, 2.5F } };

enum { STEADINESSES = sizeof steadinesses / sizeof *steadinesses };

struct line {
    double radians; /* in a bit */
    const struct steadiness *steadiness;
};

struct squaring_loop {
    struct filter if_filter;
    struct filter mirror;
    struct fft *fft;
    float lag_windows[STEADINESSES][LINE_BINS];

    double start_hz;
    struct history coarse;  /* the IF, with `start_hz` at 0 Hz */
    struct history squares; /* square n is centred on IF sample n * IF_BIT */
    struct history fine;
    double phase;      /* the carrier's, in `coarse`, at the start of the next tick */
    double fine_phase; /* what has been taken out of `fine` by then */
    float tick_hz[KEPT_TICKS];

    float complex coarse_ring[(LOOP_REACH + 3) * IF_TICK];
    float complex squares_ring[WINDOW_SQUARES + TICK_SQUARES];
    float complex fine_ring[KEPT_TICKS * IF_TICK];
};

/* Each band counts by about its share of the power, over indexes from 1.2 to 2.8. */
static void design_mirror(struct filter *mirror)
{
    static const struct {
        double up_to_hz;
        float gain;
    } bands[] = { { 600, 0.35F }, { 900, 0 }, { 2350, -1 }, { 4500, 0.5F }, { 0, 0 } };
    *mirror = (struct filter){ .taps = MIRROR_TAPS };
    for (size_t band = 0; bands[band].up_to_hz > 0; band++) {
        struct filter lowpass;
        filter_design_lowpass(&lowpass, MIRROR_TAPS,
                              bands[band].up_to_hz * BASEBAND_HZ / IF_RATE_HZ);
        for (size_t i = 0; i < 2 * MIRROR_TAPS; i++)
            mirror->real[i] += (bands[band].gain - bands[band + 1].gain) * lowpass.real[i];
    }
}

/* Each is the autocorrelation of its line, scaled so that noise scores alike under all. The noise
 * in one square and the next is not independent, so those lags are left out. */
static void design_lag_windows(struct squaring_loop *loop)
{
    for (size_t i = 0; i < STEADINESSES; i++) {
        float *window = loop->lag_windows[i];
        float energy = 0;
        for (size_t lag = 2; lag < LINE_BINS - WINDOW_SQUARES; lag++) {
            window[lag] = expf(-(float)lag / steadinesses[i].coherence);
            energy += window[lag] * window[lag] * (1 - (float)lag / WINDOW_SQUARES);
        }
        for (size_t lag = 0; lag < LINE_BINS; lag++)
            window[lag] /= sqrtf(energy);
    }
}

struct squaring_loop *squaring_loop_create(void)
{
    struct squaring_loop *loop = calloc(1, sizeof *loop);
    if (!loop)
        return NULL;
    design_mirror(&loop->mirror);
    design_lag_windows(loop);
    loop->fft = fft_create(LINE_BINS, FFT_FORWARD);
    if (loop->fft)
        return loop;
    free(loop);
    return NULL;
}

void squaring_loop_destroy(struct squaring_loop *loop)
{
    if (!loop)
        return;
    fft_destroy(loop->fft);
    free(loop);
}

static struct history empty_history(float complex *ring, size_t size, int64_t end)
{
    memset(ring, 0, size);
    return (struct history){ .ring = ring, .capacity = size / sizeof *ring, .end = end };
}

void squaring_loop_start(struct squaring_loop *loop, double carrier_hz, int64_t first)
{
    if_filter_tune(&loop->if_filter, carrier_hz);
    loop->start_hz = carrier_hz;
    loop->coarse = empty_history(loop->coarse_ring, sizeof loop->coarse_ring, first);
    loop->squares = empty_history(loop->squares_ring, sizeof loop->squares_ring, first / IF_BIT);
    loop->fine = empty_history(loop->fine_ring, sizeof loop->fine_ring, first);
    loop->phase = 0;
    loop->fine_phase = 0;
}

static void mix_down(float complex *samples, size_t count, double phase, double radians)
{
    const float complex start = (float complex)phasor(-phase);
    shift_down(samples, count, radians);
    for (size_t i = 0; i < count; i++)
        samples[i] *= start;
}

static void cut_if(struct squaring_loop *loop, const struct history *radio, int64_t end)
{
    const double radians = TURN * loop->start_hz / IF_RATE_HZ;
    while (loop->coarse.end < end) {
        float complex samples[IF_TICK];
        const size_t count = smaller(IF_TICK, (size_t)(end - loop->coarse.end));
        if_filter_run(&loop->if_filter, radio, loop->coarse.end, count, samples);
        mix_down(samples, count, radians * (double)loop->coarse.end, radians);
        history_append(&loop->coarse, samples, count);
    }
}

/* Every second sample will do: the product's aliases all fall clear of 0 Hz. */
static void square(struct squaring_loop *loop)
{
    enum { STEP = 2, EACH = IF_BIT / STEP };
    const int64_t end = (loop->coarse.end - MIRROR_TAPS / 2) / IF_BIT;
    while (loop->squares.end < end) {
        float complex plain[IF_TICK];
        float complex mirrored[IF_TICK / STEP];
        float complex squares[TICK_SQUARES] = { 0 };
        const size_t count = smaller(TICK_SQUARES, (size_t)(end - loop->squares.end));
        const int64_t first = loop->squares.end * IF_BIT - IF_BIT / 2 + 1;
        history_read(&loop->coarse, first, count * IF_BIT, plain);
        filter_run(&loop->mirror, &loop->coarse, first, STEP, count * EACH, mirrored);
        for (size_t i = 0; i < count * EACH; i++)
            squares[i / EACH] += plain[STEP * i] * mirrored[i];
        history_append(&loop->squares, squares, count);
    }
}

/* Leaves the conjugate of the autocorrelation, at any scale, in `by_lag`. */
static void autocorrelate(const struct fft *fft, const float complex *squares,
                          float complex *by_lag)
{
    float size = TINY;
    for (size_t i = 0; i < WINDOW_SQUARES; i++)
        size += fabsf(crealf(squares[i])) + fabsf(cimagf(squares[i]));
    for (size_t i = 0; i < LINE_BINS; i++)
        fft->in[i] = i < WINDOW_SQUARES ? squares[i] * (1 / size) : 0;
    fft_run(fft);
    for (size_t i = 0; i < LINE_BINS; i++)
        fft->in[i] = power_of(fft->out[i]);
    fft_run(fft);
    memcpy(by_lag, fft->out, LINE_BINS * sizeof *by_lag);
}

static float spectrum_at(const struct fft *fft, int bin)
{
    return crealf(fft->out[(bin + LINE_BINS) % LINE_BINS]);
}

/* The highest point of the spectrum, smoothed to each width of line in turn. */
static struct line find_line(const struct squaring_loop *loop, const float complex *squares)
{
    const struct fft *fft = loop->fft;
    float complex by_lag[LINE_BINS];
    autocorrelate(fft, squares, by_lag);

    struct line line = { 0, steadinesses };
    float highest = 0;
    for (size_t i = 0; i < STEADINESSES; i++) {
        for (size_t lag = 0; lag < LINE_BINS; lag++)
            fft->in[lag] = conjf(by_lag[lag]) * loop->lag_windows[i][lag];
        fft_run(fft);
        for (int bin = -LINE_REACH; bin <= LINE_REACH; bin++) {
            if (spectrum_at(fft, bin) <= highest)
                continue;
            highest = spectrum_at(fft, bin);
            const double part =
                peak_offset(spectrum_at(fft, bin - 1), highest, spectrum_at(fft, bin + 1));
            line = (struct line){ TURN * (bin + part) / LINE_BINS, &steadinesses[i] };
        }
    }
    return line;
}

/* The line at the end of each bit of the tick. */
static void smooth_line(const float complex *squares, struct line line, float complex *smoothed)
{
    enum { FIRST = SQUARES_BEFORE + 1 };
    const float complex onward =
        expf(-1 / line.steadiness->smoothing) * (float complex)phasor(line.radians);
    float complex before = 0;
    for (size_t i = 0; i < FIRST + TICK_SQUARES; i++) {
        before = before * onward + squares[i];
        if (i >= FIRST)
            smoothed[i - FIRST] = before;
    }
    float complex after = 0;
    for (size_t i = WINDOW_SQUARES; i-- > FIRST;) {
        if (i < FIRST + TICK_SQUARES)
            smoothed[i - FIRST] += after;
        after = (after + squares[i]) * conjf(onward);
    }
}

static void take_quadrature(struct squaring_loop *loop, const float complex *samples,
                            const float complex *smoothed, float *audio)
{
    for (size_t bit = 0; bit < TICK_SQUARES; bit++) {
        const double change = remainder(cargf(smoothed[bit]) / 2 - loop->phase, TURN / 2);
        const float complex step = (float complex)phasor(-change / IF_BIT);
        float complex turn = (float complex)phasor(-loop->phase);
        for (size_t i = bit * IF_BIT; i < (bit + 1) * IF_BIT; i++) {
            audio[i] = cimagf(samples[i] * turn);
            turn *= step;
        }
        loop->phase = remainder(loop->phase + change, TURN);
    }
}

void squaring_loop_run(struct squaring_loop *loop, const struct history *radio,
                       float audio[IF_TICK])
{
    const int64_t first = loop->fine.end;
    const int64_t wanted = first + (LOOP_REACH + 1) * IF_TICK;
    const int64_t ready = (radio->end - IF_FILTER_TAPS / 2) / IF_DECIMATION;
    cut_if(loop, radio, ready < wanted ? ready : wanted);
    square(loop);

    float complex squares[WINDOW_SQUARES];
    float complex smoothed[TICK_SQUARES];
    history_read(&loop->squares, first / IF_BIT - SQUARES_BEFORE, WINDOW_SQUARES, squares);
    const struct line line = find_line(loop, squares);
    smooth_line(squares, line, smoothed);

    float complex samples[IF_TICK];
    history_read(&loop->coarse, first, IF_TICK, samples);
    take_quadrature(loop, samples, smoothed, audio);

    const double radians = line.radians / 2 / IF_BIT;
    mix_down(samples, IF_TICK, loop->fine_phase, radians);
    history_append(&loop->fine, samples, IF_TICK);
    loop->fine_phase = remainder(loop->fine_phase + radians * IF_TICK, TURN);
    loop->tick_hz[first / IF_TICK % KEPT_TICKS] = (float)(radians * IF_RATE_HZ / TURN);
}

const struct history *squaring_loop_signal(const struct squaring_loop *loop)
{
    return &loop->fine;
}

double squaring_loop_carrier_hz(const struct squaring_loop *loop, int64_t first, int64_t end)
{
    const int64_t latest = loop->fine.end / IF_TICK - 1;
    double sum = 0;
    double count = 0;
    for (int64_t tick = latest; tick >= 0 && tick > latest - KEPT_TICKS; tick--)
        if (tick * IF_TICK >= first && tick * IF_TICK < end) {
            sum += loop->tick_hz[tick % KEPT_TICKS];
            count++;
        }
    return loop->start_hz + sum / fmax(1, count);
}
