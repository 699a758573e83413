/*
 * Overlap-save fast convolution. One forward FFT of each block serves every output. An output
 * takes the few bins round its signal, which tunes it; weights them, which filters it; and
 * transforms only those back, which decimates it.
 */
#include "dscdemod/tuner/channeliser.h"

#include "dsp/fft.h"
#include "dsp/window.h"

#include <stdlib.h>

/* A larger transform would give sharper filters, but it leaves the processor's nearest caches and
 * costs twice as much a sample. A second channeliser behind the first is cheaper than that. */
enum { BLOCK_FLOATS = 8192 };

/* Blocks overlap by an eighth, which is the length of the filters. */
enum { OVERLAP_SHARE = 8 };

/* So they start at multiples of a sixteenth, where every bin has one of this many phases. */
enum { PHASE_STEPS = 2 * OVERLAP_SHARE };

#define STOP_BAND_DB 110.0

struct output {
    int64_t centre_bin;
    size_t bins;
    size_t phase;    /* of the centre bin at the start of the block, in steps */
    float *response; /* in the order of the inverse transform's input */
    struct fft *inverse;
    baseband_handler *handler;
    void *context;
};

struct channeliser {
    bool real;
    size_t size;
    struct fft *forward;
    size_t held_floats;
    float complex turns[PHASE_STEPS];
    size_t output_count;
    struct output outputs[];
};

static size_t size_for(bool real)
{
    return real ? BLOCK_FLOATS : BLOCK_FLOATS / 2;
}

static double edge_bins(void)
{
    return OVERLAP_SHARE * kaiser_edge_cycles(STOP_BAND_DB);
}

static size_t modulo(int64_t value, size_t size)
{
    return (size_t)((uint64_t)value & (size - 1));
}

struct channeliser *channeliser_create(bool real, size_t outputs_max)
{
    struct channeliser *channeliser =
        calloc(1, sizeof *channeliser + outputs_max * sizeof *channeliser->outputs);
    if (!channeliser)
        return NULL;
    channeliser->real = real;
    channeliser->size = size_for(real);
    channeliser->held_floats = BLOCK_FLOATS / OVERLAP_SHARE / 2; /* silence before the start */
    for (size_t i = 0; i < PHASE_STEPS; i++)
        channeliser->turns[i] = (float complex)phasor(-TURN * (double)i / PHASE_STEPS);
    channeliser->forward = fft_create(channeliser->size, real ? FFT_FORWARD_REAL : FFT_FORWARD);
    if (channeliser->forward)
        return channeliser;
    channeliser_destroy(channeliser);
    return NULL;
}

void channeliser_destroy(struct channeliser *channeliser)
{
    if (!channeliser)
        return;
    for (size_t i = 0; i < channeliser->output_count; i++) {
        fft_destroy(channeliser->outputs[i].inverse);
        free(channeliser->outputs[i].response);
    }
    fft_destroy(channeliser->forward);
    free(channeliser);
}

static double bin_hz(struct stream input)
{
    return input.rate_hz / (double)size_for(input.real);
}

/* The signal may lie half a bin from the centre bin. */
static double passband_bins(struct stream input)
{
    return input.half_width_hz / bin_hz(input) + 0.5;
}

/* Enough to hold the filter's edges too, so that nothing aliases. */
static size_t bins_for(struct stream input)
{
    size_t bins = 2 * OVERLAP_SHARE;
    while ((double)bins < 2 * (passband_bins(input) + edge_bins()) && bins < size_for(input.real))
        bins *= 2;
    return bins;
}

struct stream channeliser_output_for(struct stream input)
{
    const double step_hz = bin_hz(input);
    return (struct stream){
        .rate_hz = step_hz * (double)bins_for(input),
        .centre_hz = input.centre_hz - step_hz * round(input.centre_hz / step_hz),
        .half_width_hz = input.half_width_hz,
    };
}

/* The taps lie either side of sample 0, so that the response is real and adds no delay. */
static void design_response(struct channeliser *channeliser, struct output *output,
                            double cutoff_bins)
{
    const size_t size = channeliser->size;
    const int64_t reach = (int64_t)(size / OVERLAP_SHARE / 2);
    const double width = 2 * cutoff_bins / (double)size;
    /* A real signal has half its amplitude at the negative frequency. */
    const double gain = (channeliser->real ? 2 : 1) * width / (double)size;
    float *in = (float *)channeliser->forward->in;
    for (int64_t tap = -reach; tap <= reach; tap++)
        in[modulo(tap, size) * (BLOCK_FLOATS / size)] =
            (float)(gain * sinc(width * (double)tap) *
                    kaiser((double)tap / (double)reach, kaiser_beta(STOP_BAND_DB)));
    fft_run(channeliser->forward);
    memset(in, 0, BLOCK_FLOATS * sizeof *in);
    for (size_t bin = 0; bin < output->bins; bin++)
        output->response[bin] = crealf(channeliser->forward->out[smaller(bin, output->bins - bin)]);
}

bool channeliser_add_output(struct channeliser *channeliser, struct stream input,
                            baseband_handler *handler, void *context)
{
    const size_t size = channeliser->size;
    const int64_t centre_bin = llround(input.centre_hz / bin_hz(input));
    const size_t bins = bins_for(input);
    struct output *output = &channeliser->outputs[channeliser->output_count++];
    *output = (struct output){
        .centre_bin = centre_bin,
        .bins = bins,
        .phase = modulo(-centre_bin, PHASE_STEPS),
        .response = calloc(bins, sizeof *output->response),
        .inverse = fft_create(bins, FFT_INVERSE),
        .handler = handler,
        .context = context,
    };
    if (!output->response || !output->inverse)
        return false;
    design_response(channeliser, output,
                    fmin(passband_bins(input) + edge_bins() / 2, (double)size / 2));
    return true;
}

VECTORISED static void weigh_bins(float complex *restrict to, const float complex *restrict from,
                                  const float *restrict response, size_t count, float complex turn)
{
    for (size_t i = 0; i < count; i++)
        to[i] = from[i] * turn * response[i];
}

/* A spectrum repeats, and that of real samples is its own mirror image. */
static float complex any_bin(const struct channeliser *channeliser, int64_t bin)
{
    const size_t size = channeliser->size;
    const size_t at = modulo(bin, size);
    const float complex *spectrum = channeliser->forward->out;
    return channeliser->real && at > size / 2 ? conjf(spectrum[size - at]) : spectrum[at];
}

/* Fills half of the inverse transform's input, from place `first` on, with the bins from `bin` on.
 */
static void take_half(const struct channeliser *channeliser, const struct output *output,
                      size_t first, int64_t bin, float complex turn)
{
    const size_t size = channeliser->size;
    const size_t count = output->bins / 2;
    const size_t at = modulo(bin, size);
    float complex *to = output->inverse->in + first;
    const float *response = output->response + first;
    if (at + count <= (channeliser->real ? size / 2 : size)) {
        weigh_bins(to, channeliser->forward->out + at, response, count, turn);
        return;
    }
    for (size_t i = 0; i < count; i++)
        to[i] = any_bin(channeliser, bin + (int64_t)i) * turn * response[i];
}

static void run_output(const struct channeliser *channeliser, struct output *output)
{
    const size_t half = output->bins / 2;
    /* Each transform counts phase from its own start; this makes it run on from block to block. */
    const float complex turn = channeliser->turns[output->phase];
    output->phase =
        modulo((int64_t)output->phase + output->centre_bin * (PHASE_STEPS - 2), PHASE_STEPS);

    take_half(channeliser, output, 0, output->centre_bin, turn);
    take_half(channeliser, output, half, output->centre_bin - (int64_t)half, turn);
    fft_run(output->inverse);

    /* At both ends the convolution has wrapped round. */
    const size_t spoilt = output->bins / OVERLAP_SHARE;
    output->handler(output->context, (const float *)(output->inverse->out + spoilt / 2),
                    output->bins - spoilt);
}

void channeliser_feed(struct channeliser *channeliser, const float *samples, size_t frames)
{
    enum { OVERLAP_FLOATS = BLOCK_FLOATS / OVERLAP_SHARE };
    float *block = (float *)channeliser->forward->in;
    for (size_t left = channeliser->real ? frames : 2 * frames; left > 0;) {
        const size_t count = smaller(left, BLOCK_FLOATS - channeliser->held_floats);
        memcpy(block + channeliser->held_floats, samples, count * sizeof *samples);
        channeliser->held_floats += count;
        samples += count;
        left -= count;
        if (channeliser->held_floats < BLOCK_FLOATS)
            break;
        fft_run(channeliser->forward);
        for (size_t i = 0; i < channeliser->output_count; i++)
            run_output(channeliser, &channeliser->outputs[i]);
        memcpy(block, block + BLOCK_FLOATS - OVERLAP_FLOATS, OVERLAP_FLOATS * sizeof *block);
        channeliser->held_floats = OVERLAP_FLOATS;
    }
}
