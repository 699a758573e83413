/*
 * Between two bits of the same tone the phase advances by a fixed angle for each 0 and another for
 * each 1. The products of such pairs are summed by those two counts, and the angles that bring the
 * sums into phase are the tones' frequencies. Pairs of the same tone are not affected by any phase
 * or delay that the path puts between the tones.
 */
#include "dscdemod/receiver/estimate/frequency.h"

enum { SHORT_LAGS = DSC_CHARACTER_BITS, LONG_LAGS = 4 * DSC_CHARACTER_BITS };
enum { GRID_REACH = 20, GRID_MAX = 2 * GRID_REACH + 1 };

/* In radians a bit. Most transmitters have their shift right to well under 1%. */
#define USUAL_SHIFT_ERROR 0.02
#define ODD_SHIFT_LOG_ODDS (-5.0)

struct pairs {
    size_t lags;
    float complex sum[LONG_LAGS][LONG_LAGS]; /* by lag, and by the ones within it */
    double to_log_likelihood;
    double nominal; /* a 0's turn */
};

/* Half the sum and half the difference of the two angles. */
struct point {
    double centre;
    double shift;
};

static void sum_pairs(const struct observation *observation, size_t lags, struct pairs *pairs)
{
    const int8_t *known = observation->guessed_bits;
    const size_t count = observed_bits(observation);
    memset(pairs->sum, 0, lags * sizeof pairs->sum[0]);
    for (size_t first = 0; first < count; first++) {
        const int8_t value = known[first];
        if (value == UNKNOWN_BIT)
            continue;
        const float complex back = conjf(observation->bits[first].tone[value]);
        size_t ones = (size_t)value;
        for (size_t i = first + 1; i < smaller(count, first + lags) && known[i] >= 0; i++) {
            const float same = known[i] == value ? 1 : 0;
            pairs->sum[i - first][ones] += same * observation->bits[i].tone[value] * back;
            ones += (uint8_t)known[i];
        }
    }
    const struct levels *levels = &observation->levels;
    const double ratio = mean_signal(levels) / levels->noise;
    pairs->lags = lags;
    pairs->to_log_likelihood = 2 * ratio / (1 + ratio * (double)lags / 2) / levels->noise;
    pairs->nominal = M_PI * modulation_index(observation->track.band);
}

/* Leaves one sum for each lag, tapered so that the peak has no side lobes. */
static void remove_shift(const struct pairs *pairs, double shift, double complex *by_lag)
{
    const double complex per_one = phasor(2 * shift);
    const double complex per_lag = phasor(-shift);
    double complex all_zeros = 1;
    for (size_t lag = 0; lag < pairs->lags; lag++) {
        double complex sum = 0;
        for (size_t ones = lag + 1; ones-- > 0;)
            sum = sum * per_one + pairs->sum[lag][ones];
        by_lag[lag] = sum * all_zeros * (1 - (double)lag / (double)pairs->lags);
        all_zeros *= per_lag;
    }
}

static void score_row(const struct pairs *pairs, double shift, const double complex *centres,
                      int count, double *row)
{
    double complex by_lag[LONG_LAGS];
    remove_shift(pairs, shift, by_lag);
    const double error = (shift - pairs->nominal) / USUAL_SHIFT_ERROR;
    const double prior = fmax(-0.5 * error * error, ODD_SHIFT_LOG_ODDS);
    for (int i = 0; i < count; i++) {
        double complex sum = 0;
        for (size_t lag = pairs->lags; lag-- > 0;)
            sum = sum * centres[i] + by_lag[lag];
        row[i] = creal(sum) * pairs->to_log_likelihood + prior;
    }
}

/* Searches a grid around `middle`, out to `reach` either way. */
static struct tone_frequencies best_near(const struct pairs *pairs, struct point middle,
                                         struct point reach)
{
    const double step = 0.7 / (double)pairs->lags;
    const int across = (int)fmin(ceil(reach.centre / step), GRID_REACH);
    const int down = (int)fmin(ceil(reach.shift / step), GRID_REACH);
    double complex centres[GRID_MAX];
    double grid[GRID_MAX][GRID_MAX] = { 0 };
    for (int i = 0; i <= 2 * across; i++)
        centres[i] = phasor(-middle.centre - (i - across) * step);
    for (int i = 0; i <= 2 * down; i++)
        score_row(pairs, middle.shift + (i - down) * step, centres, 2 * across + 1, grid[i]);

    int row = down;
    int column = across;
    for (int i = 1; i < 2 * down; i++)
        for (int k = 1; k < 2 * across; k++)
            if (grid[i][k] > grid[row][column]) {
                row = i;
                column = k;
            }
    const double top = grid[row][column];
    const double centre =
        middle.centre +
        step * (column - across + peak_offset(grid[row][column - 1], top, grid[row][column + 1]));
    const double shift =
        middle.shift +
        step * (row - down + peak_offset(grid[row - 1][column], top, grid[row + 1][column]));
    return (struct tone_frequencies){ { centre + shift, centre - shift } };
}

static struct point point_of(struct tone_frequencies tones)
{
    return (struct point){ (tones.radians[0] + tones.radians[1]) / 2,
                           (tones.radians[0] - tones.radians[1]) / 2 };
}

struct tone_frequencies frequency_within_runs(const struct observation *observation)
{
    struct pairs pairs;
    sum_pairs(observation, 2, &pairs);
    const double zero = carg(pairs.sum[1][0] * phasor(-pairs.nominal) + TINY);
    const double one = carg(pairs.sum[1][1] * phasor(pairs.nominal) + TINY);
    return (struct tone_frequencies){ { pairs.nominal + zero, -pairs.nominal + one } };
}

struct tone_frequencies frequency_within_characters(const struct observation *observation)
{
    struct pairs pairs;
    sum_pairs(observation, SHORT_LAGS, &pairs);
    /* MF/HF: 16 Hz of tuning and 16 Hz of shift. VHF: 40 Hz and 50 Hz. */
    const struct point reach = observation->track.band == DSC_BAND_HF ? (struct point){ 1.0, 0.5 }
                                                                      : (struct point){ 0.2, 0.13 };
    const double centre = point_of(frequency_within_runs(observation)).centre;
    return best_near(
        &pairs,
        (struct point){ observation->track.band == DSC_BAND_HF ? centre : 0, pairs.nominal },
        reach);
}

struct tone_frequencies frequency_across_characters(const struct observation *observation,
                                                    struct tone_frequencies rough)
{
    struct pairs pairs;
    sum_pairs(observation, LONG_LAGS, &pairs);
    return best_near(&pairs, point_of(rough), (struct point){ 0.12, 0.08 });
}

double frequency_centre_hz(const struct track *track, struct tone_frequencies tones)
{
    const double offset_hz = point_of(tones).centre / TURN * BASEBAND_HZ / track->bit_length;
    return track->centre_hz + (track->inverted ? -offset_hz : offset_hz);
}
