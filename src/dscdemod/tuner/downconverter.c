/*
 * An oscillator and a polyphase filter. Any two rates can be joined, because the taps for a moment
 * between two of the stored phases are interpolated from both.
 */
#include "dscdemod/tuner/downconverter.h"

#include "dsp/window.h"

#include <stdlib.h>

#define STOP_BAND_DB 96.0

/* With this many phases in a cycle of the highest frequency, interpolation errs by -90 dB. */
enum { PHASES_A_CYCLE = 256 };

/* Input is mixed in pieces of one length, so that rounding does not depend on how it arrives. */
enum { PIECE = 128, PIECES_HELD = 8 };

/* Beyond these bounds the receivers' powers overflow or turn subnormal. */
#define LOUDEST 1e6F
#define FAINTEST 1e-15F

struct downconverter {
    baseband_handler *handler;
    void *context;

    float complex piece[PIECE];
    size_t piece_count;
    float complex turns[PIECE]; /* the oscillator, from the start of a piece */
    double cycles_a_piece;
    double cycles;

    size_t taps;
    size_t phases;
    float *coefficients; /* for each phase, the taps and then their steps to the next phase */

    float *in_phase; /* these two are the mixed input */
    float *quadrature;
    size_t capacity;
    size_t held;
    double step; /* input samples to an output */
    double next; /* where the next output's taps begin */
};

static void design_phases(struct downconverter *downconverter, double width)
{
    const size_t taps = downconverter->taps;
    const double half = (double)taps / 2;
    for (size_t tap = 0; tap < taps; tap++)
        for (size_t phase = 0; phase <= downconverter->phases; phase++) {
            const double offset =
                (double)tap + 1 - half - (double)phase / (double)downconverter->phases;
            const float value = (float)(width * sinc(width * offset) *
                                        kaiser(offset / half, kaiser_beta(STOP_BAND_DB)));
            float *slot = downconverter->coefficients + 2 * phase * taps + tap;
            if (phase < downconverter->phases)
                *slot = value;
            if (phase > 0)
                *(slot - taps) = value - *(slot - 2 * taps);
        }
}

struct downconverter *downconverter_create(struct stream input, struct channel_shape shape,
                                           baseband_handler *handler, void *context)
{
    /* Input that is narrower than the channel must not be heard again beside itself. */
    const double pass_hz = fmin(shape.pass_hz, 0.45 * input.rate_hz);
    const double stop_hz = fmin(shape.stop_hz, input.rate_hz - pass_hz);
    const double length = kaiser_edge_cycles(STOP_BAND_DB) * input.rate_hz / (stop_hz - pass_hz);

    struct downconverter *downconverter = calloc(1, sizeof *downconverter);
    if (!downconverter)
        return NULL;
    const size_t taps = (size_t)ceil(length / LANES) * LANES;
    const size_t phases = (size_t)ceil(PHASES_A_CYCLE * stop_hz / input.rate_hz);
    const size_t capacity = taps + PIECES_HELD * PIECE;
    const double cycles_a_sample = -input.centre_hz / input.rate_hz;
    *downconverter = (struct downconverter){
        .handler = handler,
        .context = context,
        .cycles_a_piece = PIECE * cycles_a_sample,
        .taps = taps,
        .phases = phases,
        .coefficients = aligned_alloc(sizeof(lanes), 2 * phases * taps * sizeof(float)),
        .in_phase = calloc(capacity, sizeof(float)),
        .quadrature = calloc(capacity, sizeof(float)),
        .capacity = capacity,
        .held = taps / 2 - 1, /* the silence before the first sample */
        .step = input.rate_hz / shape.rate_hz,
    };
    if (!downconverter->coefficients || !downconverter->in_phase || !downconverter->quadrature) {
        downconverter_destroy(downconverter);
        return NULL;
    }
    for (size_t i = 0; i < PIECE; i++)
        downconverter->turns[i] = (float complex)phasor(TURN * cycles_a_sample * (double)i);
    design_phases(downconverter, (pass_hz + stop_hz) / input.rate_hz);
    return downconverter;
}

void downconverter_destroy(struct downconverter *downconverter)
{
    if (!downconverter)
        return;
    free(downconverter->coefficients);
    free(downconverter->in_phase);
    free(downconverter->quadrature);
    free(downconverter);
}

static inline float within_bounds(float value)
{
    return fabsf(value) > FAINTEST && fabsf(value) < LOUDEST ? value : 0;
}

VECTORISED static void mix_piece(struct downconverter *downconverter)
{
    const float complex turn = (float complex)phasor(TURN * downconverter->cycles);
    float *restrict in_phase = downconverter->in_phase + downconverter->held;
    float *restrict quadrature = downconverter->quadrature + downconverter->held;
    for (size_t i = 0; i < PIECE; i++) {
        const float complex mixed = downconverter->piece[i] * downconverter->turns[i] * turn;
        in_phase[i] = within_bounds(crealf(mixed));
        quadrature[i] = within_bounds(cimagf(mixed));
    }
    downconverter->held += PIECE;
    downconverter->cycles += downconverter->cycles_a_piece;
    downconverter->cycles -= floor(downconverter->cycles);
}

/* Makes up to PIECE outputs, and says how many. */
VECTORISED static size_t filter_mixed(struct downconverter *downconverter, float *restrict out)
{
    const size_t taps = downconverter->taps;
    const double end = (double)downconverter->held + 1 - (double)taps;
    const double phases = (double)downconverter->phases;
    double next = downconverter->next;
    size_t made = 0;
    for (; made < PIECE && next < end; made++) {
        const int first = (int)next;
        const double place = (next - first) * phases;
        const int phase = (int)place;
        const float between = (float)(place - phase);
        const lanes *values =
            (const lanes *)(downconverter->coefficients + 2 * (size_t)phase * taps);
        const lanes *steps = values + taps / LANES;
        const lanes *in_phase = (const lanes *)(downconverter->in_phase + first);
        const lanes *quadrature = (const lanes *)(downconverter->quadrature + first);
        lanes a = { 0 };
        lanes b = { 0 };
        for (size_t k = 0; k < taps / LANES; k++) {
            const lanes coefficient = values[k] + between * steps[k];
            a += in_phase[k] * coefficient;
            b += quadrature[k] * coefficient;
        }
        /* Adds up both vectors at once: a in the even lanes, b in the odd ones. */
        const lanes sum = __builtin_shufflevector(a, b, 0, 8, 1, 9, 4, 12, 5, 13) +
                          __builtin_shufflevector(a, b, 2, 10, 3, 11, 6, 14, 7, 15);
        const lanes half = sum + __builtin_shufflevector(sum, sum, 4, 5, 6, 7, 0, 1, 2, 3);
        out[2 * made] = half[0] + half[2];
        out[2 * made + 1] = half[1] + half[3];
        next += downconverter->step;
    }
    downconverter->next = next;
    return made;
}

static void forget_used(struct downconverter *downconverter)
{
    const size_t used = (size_t)downconverter->next;
    downconverter->next -= (double)used;
    downconverter->held -= used;
    const size_t bytes = downconverter->held * sizeof(float);
    memmove(downconverter->in_phase, downconverter->in_phase + used, bytes);
    memmove(downconverter->quadrature, downconverter->quadrature + used, bytes);
}

void downconverter_feed(struct downconverter *downconverter, const float *samples, size_t frames)
{
    while (frames > 0) {
        const size_t count = smaller(frames, PIECE - downconverter->piece_count);
        memcpy(downconverter->piece + downconverter->piece_count, samples,
               2 * count * sizeof *samples);
        samples += 2 * count;
        frames -= count;
        downconverter->piece_count = (downconverter->piece_count + count) % PIECE;
        if (downconverter->piece_count > 0)
            break;
        if (downconverter->held + PIECE > downconverter->capacity)
            forget_used(downconverter);
        mix_piece(downconverter);
        float out[2 * PIECE];
        for (size_t made = PIECE; made == PIECE;) {
            made = filter_mixed(downconverter, out);
            downconverter->handler(downconverter->context, out, made);
        }
    }
}
