/*
 * With a shift of 1.7 times the baud rate a call has no spectral lines of its own, except where a
 * character repeats, and those lines come and go. So a line that is strong and lasts is not the
 * call's. Its amplitude and phase are followed with a 2 s window, which takes less than a hertz of
 * the call away with it.
 */
#include "dscdemod/receiver/estimate/carrier.h"

#include "dsp/filter.h"

enum {
    CARRIERS_MAX = 3,
    RATE_HZ = 800,
    PIECE = RATE_HZ / 10,
    PIECES_MAX = CHANNEL_SAMPLES / PIECE + 1,
    WINDOW_PIECES = 10, /* either side */
};

/* A line must hold as much energy as the rest of the channel does in this time. The phasing's own
 * lines hold less than half of that. */
#define LINE_ENERGY_S 0.35F

/* A shift near twice the baud rate, such as an amateur modem's 200 Hz, does give a call lines. But
 * neither holds more than this share of its power, and unlike a carrier they make no beat. */
#define OWN_LINE_SHARE 0.6F
#define STEADY_RIPPLE 0.15F

static bool envelope_is_steady(const float complex *samples, size_t count)
{
    enum { LAG = 2 }; /* about half a cycle of the beat between the two tones */
    float ripple = 0;
    float level = 0;
    for (size_t i = LAG; i < count; i++) {
        const float power = power_of(samples[i]);
        ripple += (power - power_of(samples[i - LAG])) * (power - power_of(samples[i - LAG]));
        level += power * power;
    }
    return ripple < STEADY_RIPPLE * level;
}

/* Gives the strongest line in radians a sample, if it stands out. */
VECTORISED static bool find_line(const struct fft *spectrum, const float complex *samples,
                                 size_t count, double *radians)
{
    const size_t used = smaller(count, CARRIER_BINS);
    memcpy(spectrum->in, samples, used * sizeof *samples);
    memset(spectrum->in + used, 0, (CARRIER_BINS - used) * sizeof *samples);
    fft_run(spectrum);

    float total = 0;
    float highest = 0;
    for (size_t i = 0; i < CARRIER_BINS; i++) {
        total += power_of(spectrum->out[i]) / CARRIER_BINS;
        highest = fmaxf(highest, power_of(spectrum->out[i]));
    }
    const float line = highest / (float)used;
    if (line * (float)used <= LINE_ENERGY_S * RATE_HZ * (total - line) || total == 0)
        return false;
    if (line < OWN_LINE_SHARE * total && envelope_is_steady(samples, used))
        return false;
    size_t bin = 0;
    while (power_of(spectrum->out[bin]) < 0.999F * highest)
        bin++;
    *radians = TURN * (double)bin / CARRIER_BINS;
    return true;
}

static size_t average_pieces(const float complex *samples, size_t count, float complex *pieces)
{
    for (size_t i = 0; i < count / PIECE; i++) {
        pieces[i] = 0;
        for (size_t k = 0; k < PIECE; k++)
            pieces[i] += samples[i * PIECE + k] / PIECE;
    }
    return count / PIECE;
}

/* What is left of the line's frequency, from the turn of its phase in half a second. */
static double residual_radians(const float complex *pieces, size_t count)
{
    enum { LAG = 5 };
    float complex turn = TINY;
    for (size_t i = LAG; i < count; i++)
        turn += pieces[i] * conjf(pieces[i - LAG]);
    return cargf(turn) / (LAG * PIECE);
}

/* Three quarters of the pieces hold at least half of the line's mean amplitude. */
static bool lasts(const float complex *pieces, const float complex *smooth, size_t count)
{
    float mean = 0;
    for (size_t i = 0; i < count; i++)
        mean += magnitude_of(smooth[i]) / (float)count;
    size_t holding = 0;
    for (size_t i = 0; i < count; i++)
        holding += crealf(pieces[i] * conjf(smooth[i])) > 0.5F * mean * magnitude_of(smooth[i]);
    return 4 * holding >= 3 * count;
}

static void smooth_pieces(const float complex *pieces, size_t count, float complex *smooth)
{
    for (size_t i = 0; i < count; i++) {
        float complex sum = 0;
        float weights = 0;
        for (size_t k = i - smaller(i, WINDOW_PIECES); k < smaller(count, i + WINDOW_PIECES); k++) {
            const float weight = WINDOW_PIECES - fabsf((float)k - (float)i);
            sum += weight * pieces[k];
            weights += weight;
        }
        smooth[i] = sum / weights;
    }
}

/* The line is at 0 Hz. */
static bool subtract_line(float complex *samples, size_t count)
{
    float complex pieces[PIECES_MAX];
    float complex smooth[PIECES_MAX];
    const size_t piece_count = average_pieces(samples, count, pieces);
    smooth_pieces(pieces, piece_count, smooth);
    if (piece_count < 2 || !lasts(pieces, smooth, piece_count))
        return false;
    for (size_t i = 0; i < count; i++) {
        const float place = fmaxf(0, ((float)i + 0.5F) / PIECE - 0.5F);
        const size_t piece = smaller((size_t)place, piece_count - 2);
        samples[i] -= smooth[piece] + (place - (float)piece) * (smooth[piece + 1] - smooth[piece]);
    }
    return true;
}

void carriers_cancel(const struct fft *spectrum, float complex *samples, size_t count)
{
    double radians = 0;
    for (int i = 0; i < CARRIERS_MAX && count >= RATE_HZ; i++) {
        if (!find_line(spectrum, samples, count, &radians))
            return;
        float complex pieces[PIECES_MAX];
        shift_down(samples, count, radians);
        const double residual = residual_radians(pieces, average_pieces(samples, count, pieces));
        shift_down(samples, count, residual);
        const bool subtracted = subtract_line(samples, count);
        shift_down(samples, count, -radians - residual);
        if (!subtracted)
            return;
    }
}
