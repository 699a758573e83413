/*
 * Squaring multiplies the noise too, and a noisy synthesiser leaves no time to average it away. But
 * if the modulation were known, the whole signal would be carrier.
 *
 * So the Viterbi algorithm finds the likeliest bits, with the subcarrier's phase for its state.
 * Each survivor keeps its own running estimate of the carrier, and a bit scores by how much it
 * lengthens that (per-survivor processing). This is done for each of a few indexes and timings, and
 * the correlations along the best path of all are smoothed into the carrier. The bits are thrown
 * away: they knew nothing of the code.
 */
#include "dscdemod/fm/phase_tracker.h"

#include "link/modem.h"

#include <stdlib.h>

enum {
    /* With this many states both tones turn by a whole number of them in a bit. */
    STATES = 24,
    TIMINGS = 4,
    INDEXES = 3,
    MODELS = INDEXES * TIMINGS,

    /* Every second sample will do: only noise beyond the second sidebands is aliased. */
    STRIDE = 2,
    BIT_TERMS = IF_BIT / STRIDE,
};

static const double indexes[INDEXES] = { 1.35, 2, 2.6 };

/* The weight that the carrier's estimate keeps after a bit. */
#define CARRIER_MEMORY 0.7F
#define SMOOTHING 0.58F

/* The cost of slipping by one state, which tones that are 10 Hz out do every five bits, as a share
 * of a bit's correlation. */
#define SLIP_COST 0.12F

/* The weight that a model's score keeps after a tick. */
#define MODEL_MEMORY 0.6F

/* A complex value for each state. */
struct by_angle {
    float real[STATES];
    float imaginary[STATES];
};

/* The survivors, with a state to spare at either end and room to turn. */
struct survivors {
    float score[2 * STATES];
    float real[2 * STATES];
    float imaginary[2 * STATES];
};

/* What one model made of the samples. */
struct trial {
    struct by_angle correlations[TRACKER_BITS][2]; /* by value, and by state at the bit's start */
    int32_t slips[TRACKER_BITS][STATES];           /* to the state before, at the bit's start */
    int32_t values[TRACKER_BITS][STATES];          /* by the state at the bit's end */
    size_t last_state;
    float score;
};

struct phase_tracker {
    /* A bit's signal from each state of the first half turn, for a 0 and then for a 1. From the
     * opposite state it is the conjugate. */
    struct by_angle references[INDEXES][BIT_TERMS];
    size_t turns[2];
    float merit[MODELS];
    struct trial trials[2]; /* the best so far, and the next */
};

struct phase_tracker *phase_tracker_create(void)
{
    struct phase_tracker *tracker = calloc(1, sizeof *tracker);
    const struct dsc_modem *modem = dsc_modem(DSC_BAND_VHF);
    for (size_t value = 0; tracker && value < 2; value++) {
        const double hz = modem->centre_hz + (0.5 - (double)value) * modem->shift_hz;
        tracker->turns[value] = (size_t)lround(STATES * hz / modem->baud) % STATES;
        for (size_t index = 0; index < INDEXES; index++)
            for (size_t i = 0; i < BIT_TERMS; i++)
                for (size_t state = 0; state < STATES / 2; state++) {
                    const double turns =
                        (double)state / STATES + hz * (double)(i * STRIDE) / IF_RATE_HZ;
                    const double complex signal = phasor(indexes[index] * sin(TURN * turns));
                    struct by_angle *reference = &tracker->references[index][i];
                    reference->real[value * STATES / 2 + state] = (float)creal(signal);
                    reference->imaginary[value * STATES / 2 + state] = (float)cimag(signal);
                }
    }
    return tracker;
}

void phase_tracker_destroy(struct phase_tracker *tracker)
{
    free(tracker);
}

VECTORISED static void correlate_states(const struct by_angle *references,
                                        const float complex *samples, struct by_angle *restrict bit)
{
    struct by_angle even;
    struct by_angle odd;
    for (size_t k = 0; k < STATES; k += LANES) {
        lanes sums[4] = { 0 };
        for (size_t i = 0; i < BIT_TERMS; i++) {
            const lanes cosine = *(const lanes *)&references[i].real[k];
            const lanes sine = *(const lanes *)&references[i].imaginary[k];
            sums[0] += crealf(samples[i * STRIDE]) * cosine;
            sums[1] += cimagf(samples[i * STRIDE]) * cosine;
            sums[2] += cimagf(samples[i * STRIDE]) * sine;
            sums[3] -= crealf(samples[i * STRIDE]) * sine;
        }
        *(lanes *)&even.real[k] = sums[0];
        *(lanes *)&even.imaginary[k] = sums[1];
        *(lanes *)&odd.real[k] = sums[2];
        *(lanes *)&odd.imaginary[k] = sums[3];
    }
    for (size_t value = 0; value < 2; value++)
        for (size_t state = 0; state < STATES / 2; state++) {
            const size_t k = value * STATES / 2 + state;
            bit[value].real[state] = even.real[k] + odd.real[k];
            bit[value].imaginary[state] = even.imaginary[k] + odd.imaginary[k];
            bit[value].real[state + STATES / 2] = even.real[k] - odd.real[k];
            bit[value].imaginary[state + STATES / 2] = even.imaginary[k] - odd.imaginary[k];
        }
}

static inline void put_survivor(struct survivors *to, size_t state, float score, float real,
                                float imaginary)
{
    to->score[state] = to->score[state + STATES] = score;
    to->real[state] = to->real[state + STATES] = real;
    to->imaginary[state] = to->imaginary[state + STATES] = imaginary;
}

static inline void take_better(float score, const struct survivors *from, size_t at, int32_t choice,
                               float best[3], int32_t *chosen)
{
    const bool better = score > best[0];
    const float real = from->real[at];
    const float imaginary = from->imaginary[at];
    best[0] = better ? score : best[0];
    best[1] = better ? real : best[1];
    best[2] = better ? imaginary : best[2];
    *chosen = better ? choice : *chosen;
}

VECTORISED static void extend_survivors(const size_t turns[2], float slip_cost,
                                        const struct by_angle *restrict bit,
                                        struct survivors *restrict survivors,
                                        int32_t *restrict slips, int32_t *restrict values)
{
    struct survivors extended[2];
    const float memory = CARRIER_MEMORY;
    for (size_t state = 0; state < STATES; state++) {
        float best[3] = { survivors->score[state], survivors->real[state],
                          survivors->imaginary[state] };
        int32_t slip = 0;
        take_better(survivors->score[state + 1] - slip_cost, survivors, state + 1, 1, best, &slip);
        take_better(survivors->score[state + STATES - 1] - slip_cost, survivors, state + STATES - 1,
                    STATES - 1, best, &slip);
        slips[state] = slip;
        const float before = memory * sqrtf(best[1] * best[1] + best[2] * best[2]);
        for (size_t value = 0; value < 2; value++) {
            const float real = memory * best[1] + bit[value].real[state];
            const float imaginary = memory * best[2] + bit[value].imaginary[state];
            const float after = sqrtf(real * real + imaginary * imaginary);
            put_survivor(&extended[value], state, best[0] + after - before, real, imaginary);
        }
    }
    for (size_t state = 0; state < STATES; state++) {
        const size_t zero = state + STATES - turns[0];
        const size_t one = state + STATES - turns[1];
        float best[3] = { extended[0].score[zero], extended[0].real[zero],
                          extended[0].imaginary[zero] };
        int32_t value = 0;
        take_better(extended[1].score[one], &extended[1], one, 1, best, &value);
        values[state] = value;
        put_survivor(survivors, state, best[0], best[1], best[2]);
    }
}

static size_t offset_of(size_t model)
{
    return model % TIMINGS * IF_BIT / TIMINGS;
}

static void try_model(const struct phase_tracker *tracker, size_t model,
                      const float complex *samples, float slip_cost, struct trial *trial)
{
    struct survivors survivors = { 0 };
    for (size_t bit = 0; bit < TRACKER_BITS; bit++) {
        correlate_states(tracker->references[model / TIMINGS],
                         samples + offset_of(model) + bit * IF_BIT, trial->correlations[bit]);
        extend_survivors(tracker->turns, slip_cost, trial->correlations[bit], &survivors,
                         trial->slips[bit], trial->values[bit]);
    }
    trial->last_state = 0;
    for (size_t state = 1; state < STATES; state++)
        if (survivors.score[state] > survivors.score[trial->last_state])
            trial->last_state = state;
    trial->score = survivors.score[trial->last_state];
}

static void trace_back(const struct phase_tracker *tracker, const struct trial *trial,
                       float complex path[TRACKER_BITS])
{
    size_t state = trial->last_state;
    for (size_t bit = TRACKER_BITS; bit-- > 0;) {
        const size_t value = trial->values[bit][state] == 1;
        state = (state + STATES - tracker->turns[value]) % STATES;
        const struct by_angle *correlation = &trial->correlations[bit][value];
        path[bit] = correlation->real[state] + correlation->imaginary[state] * I;
        state = (state + (size_t)trial->slips[bit][state]) % STATES;
    }
}

/* The path's bits are late by `offset` samples, so their weights lean a little to the earlier. */
static void smooth_path(const float complex *path, size_t offset, float complex *carrier)
{
    const float lean = powf(SMOOTHING, (float)offset / IF_BIT);
    float complex before = 0;
    for (size_t bit = 0; bit < TRACKER_MARGIN_BITS + TICK_BITS; bit++) {
        before = SMOOTHING * before + path[bit];
        if (bit >= TRACKER_MARGIN_BITS)
            carrier[bit - TRACKER_MARGIN_BITS] = before / lean;
    }
    float complex after = 0;
    for (size_t bit = TRACKER_BITS; bit-- > TRACKER_MARGIN_BITS;) {
        if (bit < TRACKER_MARGIN_BITS + TICK_BITS)
            carrier[bit - TRACKER_MARGIN_BITS] += after * lean;
        after = SMOOTHING * after + path[bit];
    }
}

void phase_tracker_run(struct phase_tracker *tracker, const float complex samples[TRACKER_SAMPLES],
                       float complex carrier[TICK_BITS])
{
    /* No score can be far from this, so merits in its terms can be added from tick to tick. */
    float energy = TINY;
    for (size_t i = 0; i < TRACKER_SAMPLES; i++)
        energy += power_of(samples[i]);
    const float bit_size = BIT_TERMS * sqrtf(energy / TRACKER_SAMPLES);

    size_t best = 0;
    size_t spare = 0;
    for (size_t model = 0; model < MODELS; model++) {
        struct trial *trial = &tracker->trials[spare];
        try_model(tracker, model, samples, SLIP_COST * bit_size, trial);
        tracker->merit[model] = MODEL_MEMORY * tracker->merit[model] + trial->score / bit_size;
        if (model == 0 || tracker->merit[model] > tracker->merit[best]) {
            best = model;
            spare = 1 - spare;
        }
    }
    float complex path[TRACKER_BITS];
    trace_back(tracker, &tracker->trials[1 - spare], path);
    smooth_path(path, offset_of(best), carrier);
}
