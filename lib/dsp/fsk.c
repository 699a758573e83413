#include "dsp/fsk.h"

#include <math.h>

/* A change of amplitude takes a quarter of a bit, or this if it is less, so that nothing clicks. */
static const double RAMP_MAX_S = 0.0025;

size_t burst_call_bits(const struct burst *burst)
{
    return burst->dots + burst->frame.count * DSC_CHARACTER_BITS;
}

bool burst_bit(const struct burst *burst, size_t index)
{
    if (burst->content != BURST_CALL)
        return burst->content == BURST_DOTS && index % 2 == 1;
    if (index >= burst_call_bits(burst))
        index = burst_call_bits(burst) - 1;
    const bool spoiled = index >= burst->dots && (index - burst->dots) % DSC_CHARACTER_BITS == 0 &&
                         burst->corrupt[(index - burst->dots) / DSC_CHARACTER_BITS];
    return dsc_frame_bit(&burst->frame, burst->dots, index) != spoiled;
}

static double ramp_s(const struct burst *burst)
{
    return fmin(0.25 / burst->baud, RAMP_MAX_S);
}

/* A call's last bit is sent in full, and its tone fades after it. */
static double sounding_s(const struct burst *burst)
{
    return burst->length_s + (burst->content == BURST_CALL ? ramp_s(burst) : 0);
}

double burst_end_s(const struct burst *burst)
{
    return burst->start_s + burst->length_s - burst->slip_s;
}

double burst_silent_s(const struct burst *burst)
{
    return burst->start_s + sounding_s(burst) - burst->slip_s;
}

static double tone_hz(const struct burst *burst, bool bit)
{
    return burst->centre_hz + (bit ? -0.5 : 0.5) * burst->shift_hz;
}

/* 6 dB an octave (M.493 1.3.2), with the mean power left as it is. */
static double tone_gain(const struct burst *burst, bool bit)
{
    if (!burst->pre_emphasis)
        return 1;
    return tone_hz(burst, bit) * M_SQRT2 / hypot(tone_hz(burst, false), tone_hz(burst, true));
}

static double turns_before(struct burst *burst, size_t index)
{
    while (burst->cursor_bit < index)
        burst->cursor_ones += burst_bit(burst, burst->cursor_bit++);
    while (burst->cursor_bit > index)
        burst->cursor_ones -= burst_bit(burst, --burst->cursor_bit);
    const double ones = (double)burst->cursor_ones, zeros = (double)index - ones;
    return burst->start_turns +
           (ones * tone_hz(burst, true) + zeros * tone_hz(burst, false)) / burst->baud;
}

double burst_end_turns(struct burst *burst)
{
    return fmod(turns_before(burst, burst_call_bits(burst)), 1);
}

/* From 0 to 1, with no corner at either end. */
static double ease(double x)
{
    return x >= 1 ? 1 : x * x * (3 - 2 * x);
}

/* Consecutive samples to add to. */
struct canvas {
    unsigned rate_hz;
    const float complex *gains;
    bool radio;
    union {
        float *audio;
        float complex *iq;
    };
};

static double complex turned_by(double turns)
{
    const double angle = 2 * M_PI * fmod(turns, 1);
    return cos(angle) + sin(angle) * (double complex)I;
}

/* Adds samples that all lie in bit `index`; `t_s` is the time of the first within the burst. */
static void add_within_bit(struct burst *burst, size_t index, double t_s,
                           const struct canvas *canvas, size_t first, size_t end)
{
    const double step_s = 1.0 / canvas->rate_hz;
    const float complex *gains = canvas->gains;
    const bool bit = burst_bit(burst, index);
    const double hz = tone_hz(burst, bit);
    const double gain = tone_gain(burst, bit);
    const double gain_before = index == 0 ? 0 : tone_gain(burst, burst_bit(burst, index - 1));
    const double bit_start_s = (double)index / burst->baud;
    const double per_ramp = 1 / ramp_s(burst), end_s = sounding_s(burst);

    const double angle = 2 * M_PI * fmod(turns_before(burst, index) + hz * (t_s - bit_start_s), 1);
    const double turn_x = cos(2 * M_PI * hz * step_s), turn_y = sin(2 * M_PI * hz * step_s);
    double x = cos(angle), y = sin(angle);
    /* The carrier's phase counts from time 0, so that it runs on from one burst into the next. */
    const bool radio = canvas->radio;
    const double complex carrier_turn = radio ? turned_by(burst->carrier_hz * step_s) : 1;
    double complex carrier = radio ? turned_by(burst->carrier_hz * (burst->start_s + t_s)) : 1;
    for (size_t i = first; i < end; i++) {
        const double now_s = t_s + (double)(i - first) * step_s;
        const double rise = ease((now_s - bit_start_s) * per_ramp);
        const double size =
            (gain_before + (gain - gain_before) * rise) * ease((end_s - now_s) * per_ramp);
        if (!radio) {
            const double wave = gains == NULL ? y : y * crealf(gains[i]) + x * cimagf(gains[i]);
            canvas->audio[i] += (float)(size * wave);
        } else {
            const double complex wave = burst->index > 0
                                            ? cexp(burst->index * y * (double complex)I)
                                            : x + y * (double complex)I;
            canvas->iq[i] +=
                (float complex)(size * wave * carrier) * (gains == NULL ? 1 : gains[i]);
            carrier *= carrier_turn;
        }

        const double next_x = x * turn_x - y * turn_y;
        y = x * turn_y + y * turn_x;
        x = next_x;
    }
}

/* How many of `count` samples from `first_s` on come before `limit_s`. */
static size_t samples_before(double limit_s, double first_s, unsigned rate_hz, size_t count)
{
    return (size_t)fmin(fmax(ceil((limit_s - first_s) * rate_hz), 0), (double)count);
}

/* Adds the samples from `done` up to `count`; `first_s` is the time of sample 0 within the burst.
 */
static void add_unbroken(struct burst *burst, double first_s, const struct canvas *canvas,
                         size_t done, size_t count)
{
    const unsigned rate_hz = canvas->rate_hz;
    count = samples_before(sounding_s(burst), first_s, rate_hz, count);
    for (size_t index = (size_t)fmax(first_s * burst->baud, 0); done < count; index++) {
        const size_t end =
            samples_before((double)(index + 1) / burst->baud, first_s, rate_hz, count);
        if (end <= done)
            continue;
        add_within_bit(burst, index, first_s + (double)done * (1.0 / rate_hz), canvas, done, end);
        done = end;
    }
}

static void add(struct burst *burst, double first_s, const struct canvas *canvas, size_t count)
{
    first_s -= burst->start_s;
    const size_t start = samples_before(0, first_s, canvas->rate_hz, count);
    const size_t slip = burst->slip_s > 0
                            ? samples_before(burst->slip_at_s, first_s, canvas->rate_hz, count)
                            : count;
    add_unbroken(burst, first_s, canvas, start, slip);
    add_unbroken(burst, first_s + burst->slip_s, canvas, slip, count);
}

void burst_add(struct burst *burst, double first_s, unsigned rate_hz, const float complex *gains,
               float *samples, size_t count)
{
    add(burst, first_s, &(struct canvas){ rate_hz, gains, .radio = false, .audio = samples },
        count);
}

void burst_add_iq(struct burst *burst, double first_s, unsigned rate_hz, const float complex *gains,
                  float complex *samples, size_t count)
{
    add(burst, first_s, &(struct canvas){ rate_hz, gains, .radio = true, .iq = samples }, count);
}

double burst_half_width_hz(const struct burst *burst)
{
    const double half_shift_hz = fabs(burst->shift_hz) / 2;
    return burst->index > 0 ? (burst->index + 1) * (burst->centre_hz + half_shift_hz)
                            : half_shift_hz + burst->baud / 2;
}

double burst_middle_hz(const struct burst *burst)
{
    return burst->carrier_hz + (burst->index > 0 ? 0 : burst->centre_hz);
}
