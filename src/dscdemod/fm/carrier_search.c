/*
 * At an index of 2 the carrier itself has 5% of the power, so it must be found from the sidebands.
 * Under angle modulation these mirror each other: X(c + f) X(c - f) has the same phase at every f
 * among the even sidebands, and the opposite among the odd ones. Summed with those signs, the
 * products peak within 50 Hz of the carrier c, whatever the data.
 *
 * That assumes DSC's tones and a carrier that keeps still for 10 ms. The search by power assumes
 * nothing, and needs some 6 dB more.
 */
#include "dscdemod/fm/carrier_search.h"

#include <stdlib.h>

enum { FRAMES = FM_TICK / SPECTRUM_HOP };

/* ---- By power ---- */

struct hump_test {
    float gain;   /* the weight of a new tick */
    double ratio; /* of the summit to the lowest ground */
};

/* An Eb/N0 of 7 dB within two ticks; and one of 0 dB in a fifth of a second. */
static const struct hump_test strong_hump = { 0.5F, 1.7 };
static const struct hump_test faint_hump = { 0.13F, 1.13 };

/* In a tick: 2 dB a second. */
#define EMPTY_RISE 1.01

enum {
    /* Smoothing twice over this many bins either side matches the width of a signal. */
    HUMP_BINS = 3000 / SPECTRUM_BIN_HZ,
    HUMP_REACH = FM_CARRIER_REACH_HZ / SPECTRUM_BIN_HZ + 10,
    GROUND_REACH = FM_PASSBAND_HZ / SPECTRUM_BIN_HZ - 3 * HUMP_BINS / 2,
};

static void smooth_hump(const double *in, double *out)
{
    double sums[SPECTRUM_BINS + 1] = { 0 };
    for (size_t bin = 0; bin < SPECTRUM_BINS; bin++)
        sums[bin + 1] = sums[bin] + in[bin];
    for (size_t bin = HUMP_BINS; bin + HUMP_BINS < SPECTRUM_BINS; bin++)
        out[bin] = sums[bin + HUMP_BINS + 1] - sums[bin - HUMP_BINS];
}

/* The skirt of a signal on the next channel rises all the way to the edge, so it has no summit. */
static bool is_summit(const double *level, size_t bin)
{
    enum { APART = HUMP_BINS / 2 };
    return level[bin] >= fmax(level[bin - 1], level[bin + 1]) &&
           level[bin] > fmax(level[bin - APART], level[bin + APART]);
}

/* Bins from the summit to the edge of its hump; 0 if the ground rises into another signal first. */
static int edge_of_hump(const double *level, int summit, int direction, double edge_level)
{
    for (int bin = summit; abs(bin - SPECTRUM_MIDDLE) < SPECTRUM_MIDDLE - 2 * HUMP_BINS;
         bin += direction) {
        if (level[bin] < edge_level)
            return abs(bin - summit);
        if (level[bin] > 1.5 * level[summit])
            break;
    }
    return 0;
}

/* At a high index a signal has a summit to either side of its carrier. */
static double middle_of_hump(const double *level, int summit, double ground)
{
    const double edge_level = (level[summit] + ground) / 2;
    const int below = edge_of_hump(level, summit, -1, edge_level);
    const int above = edge_of_hump(level, summit, 1, edge_level);
    return spectrum_hz(below > 0 && above > 0 ? summit + (above - below) / 2.0 : summit);
}

/* Gives the level of the summit, or of the ground if there is none. */
static double search_by_power(const struct hump_test *test, const float *power, float *mean_power,
                              struct carrier *carrier)
{
    double level[SPECTRUM_BINS];
    for (size_t bin = 0; bin < SPECTRUM_BINS; bin++) {
        mean_power[bin] += test->gain * (power[bin] + TINY - mean_power[bin]);
        level[bin] = mean_power[bin];
    }
    smooth_hump(level, level);
    smooth_hump(level, level);

    double ground = level[SPECTRUM_MIDDLE];
    for (size_t bin = SPECTRUM_MIDDLE - GROUND_REACH; bin <= SPECTRUM_MIDDLE + GROUND_REACH; bin++)
        ground = fmin(ground, level[bin]);
    double highest = test->ratio * ground;
    carrier->found = false;
    for (size_t bin = SPECTRUM_MIDDLE - HUMP_REACH; bin <= SPECTRUM_MIDDLE + HUMP_REACH; bin++)
        if (level[bin] > highest && is_summit(level, bin)) {
            highest = level[bin];
            *carrier = (struct carrier){ true, middle_of_hump(level, (int)bin, ground) };
        }
    return carrier->found ? highest : ground;
}

/* In a narrow recording the noise is a hump too, so the measure is the lowest level of late. */
static void measure_prominence(struct carrier_search *search, double level)
{
    const double risen = EMPTY_RISE * search->empty_level;
    search->empty_level = risen > 0 ? fmin(risen, level) : level;
    search->prominence = level / (search->empty_level + TINY);
}

/* ---- By symmetry ---- */

/* The weight of a new tick: a memory of 0.15 s. */
#define SYMMETRY_GAIN 0.13F

/* Noise passes the first about once a minute, and a call at an Eb/N0 of 3.5 dB nine times in ten.
 */
#define FOUND_SYMMETRY 0.85F
#define HELD_SYMMETRY 0.6F

/* A carrier is given up when one near it is this much plainer. */
#define CAPTURE_RATIO 2.5F

/* What it counts for that the power has risen around the same place. */
#define HUMP_SYMMETRY 0.4F
#define HUMP_NEAR_HZ 1200.0

/* Below this share of the mean, a bin may hold only the window's leakage, which is symmetrical. */
#define LEAKAGE_RATIO 1e-5F

enum { FIRST_BIN = SPECTRUM_MIDDLE - CARRIER_BINS_SEARCHED / 2 };

/* The first and the second sidebands of 1300 and 2100 Hz, in bins from the carrier. */
static const struct sidebands {
    size_t first;
    size_t last;
    float weight;
} sidebands[] = { { 11, 22, -1 }, { 25, 43, 0.5F } };

/* Levels the tick's spectra, so that neither a neighbour nor a spur can outshout a call. */
VECTORISED static void whiten(struct spectrum *restrict frames, const float *power)
{
    enum { NEAR = 3 };
    float mean = TINY;
    for (size_t bin = 0; bin < SPECTRUM_BINS; bin++)
        mean += power[bin] / SPECTRUM_BINS;
    for (size_t bin = NEAR; bin + NEAR < SPECTRUM_BINS; bin++) {
        float around = LEAKAGE_RATIO * mean + TINY;
        for (size_t i = 0; i <= 2 * NEAR; i++)
            around += power[bin + i - NEAR];
        const float gain = 1 / sqrtf(around);
        for (size_t frame = 0; frame < FRAMES; frame++) {
            frames[frame].real[bin] *= gain;
            frames[frame].imaginary[bin] *= gain;
        }
    }
}

/* For carriers at LANES bins from `bin`, or `half` a bin above them. */
static inline void add_mirrored(const struct spectrum *frame, size_t bin, size_t half, lanes *score)
{
    lanes real = { 0 };
    lanes imaginary = { 0 };
    for (size_t band = 0; band < sizeof sidebands / sizeof *sidebands; band++) {
        lanes band_real = { 0 };
        lanes band_imaginary = { 0 };
        for (size_t away = sidebands[band].first; away <= sidebands[band].last; away++) {
            const lanes a = *(const lanes *)&frame->real[bin + half + away];
            const lanes b = *(const lanes *)&frame->imaginary[bin + half + away];
            const lanes c = *(const lanes *)&frame->real[bin - away];
            const lanes d = *(const lanes *)&frame->imaginary[bin - away];
            band_real += a * c - b * d;
            band_imaginary += a * d + b * c;
        }
        real += sidebands[band].weight * band_real;
        imaginary += sidebands[band].weight * band_imaginary;
    }
    *score += real * real + imaginary * imaginary;
}

/* Each score is taken against the mean of them all, which a click raises as much as any. */
VECTORISED static void score_symmetry(const struct spectrum *frames, float *restrict symmetry)
{
    float scores[2][CARRIER_BINS_SEARCHED] = { 0 };
    for (size_t half = 0; half < 2; half++)
        for (size_t i = 0; i < CARRIER_BINS_SEARCHED; i += LANES)
            for (size_t frame = 0; frame < FRAMES; frame++)
                add_mirrored(&frames[frame], FIRST_BIN + i, half, (lanes *)&scores[half][i]);

    /* What noise gives: 28 bins share a power of 1, and the window makes neighbours alike. */
    const float of_noise = FRAMES * 1.9F * (12 + 19 * 0.25F) / (28 * 28);
    float mean = 0;
    for (size_t i = 0; i < CARRIER_BINS_SEARCHED; i++)
        mean += (scores[0][i] + scores[1][i]) / (2 * CARRIER_BINS_SEARCHED);
    const float scale = 1 / fmaxf(mean, 0.9F * of_noise);
    for (size_t i = 0; i < CARRIER_BINS_SEARCHED; i++)
        for (size_t half = 0; half < 2; half++) {
            float *kept = &symmetry[2 * i + half];
            *kept += SYMMETRY_GAIN * (scale * scores[half][i] - 1 - *kept);
        }
}

static double symmetry_hz(double place)
{
    return spectrum_hz(FIRST_BIN + place / 2);
}

static float merit_at(const struct carrier_search *search, size_t place)
{
    const bool on_hump =
        search->faint.found && fabs(symmetry_hz((double)place) - search->faint.hz) < HUMP_NEAR_HZ;
    return search->symmetry[place] + (on_hump ? HUMP_SYMMETRY : 0);
}

static void search_by_symmetry(struct carrier_search *search)
{
    const float *symmetry = search->symmetry;
    size_t best = 1;
    float highest = 0;
    for (size_t i = 1; i + 1 < 2 * CARRIER_BINS_SEARCHED; i++)
        if (symmetry[i] + HUMP_SYMMETRY > highest && merit_at(search, i) > highest) {
            best = i;
            highest = merit_at(search, i);
        }
    const double part = peak_offset(symmetry[best - 1], symmetry[best], symmetry[best + 1]);
    search->by_symmetry.found = highest > FOUND_SYMMETRY;
    search->by_symmetry.hz = symmetry_hz((double)best + part);
}

static float merit_near(const struct carrier_search *search, double hz)
{
    const double place = 2 * (hz - symmetry_hz(0)) / SPECTRUM_BIN_HZ;
    const size_t below = (size_t)fmax(0, fmin(place, 2 * CARRIER_BINS_SEARCHED - 2));
    return fmaxf(merit_at(search, below), merit_at(search, below + 1));
}

enum carrier_state carrier_search_state(const struct carrier_search *search, double hz)
{
    const float merit = merit_near(search, hz);
    const double best_hz = search->by_symmetry.hz;
    if (fabs(best_hz - hz) < FM_CAPTURE_HZ &&
        merit_near(search, best_hz) > CAPTURE_RATIO * fmaxf(merit, HELD_SYMMETRY))
        return CARRIER_CAPTURED;
    return merit > HELD_SYMMETRY ? CARRIER_HELD : CARRIER_FADED;
}

void carrier_search_run(struct carrier_search *search, const struct analyser *analyser,
                        const struct history *radio, bool thorough)
{
    struct spectrum frames[FRAMES];
    float power[SPECTRUM_BINS] = { 0 };
    for (size_t frame = 0; frame < FRAMES; frame++)
        analyser_run(analyser, radio, radio->end - SPECTRUM_BINS - (int64_t)(frame * SPECTRUM_HOP),
                     &frames[frame], power);
    measure_prominence(search,
                       search_by_power(&strong_hump, power, search->power, &search->by_power));
    if (!thorough)
        return;
    search_by_power(&faint_hump, power, search->slow_power, &search->faint);
    whiten(frames, power);
    score_symmetry(frames, search->symmetry);
    search_by_symmetry(search);
}

void carrier_search_forget(struct carrier_search *search)
{
    memset(search->symmetry, 0, sizeof search->symmetry);
}
