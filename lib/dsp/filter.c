#include "dsp/filter.h"

#include "dsp/window.h"

static void set_tap(struct filter *filter, size_t tap, double complex value)
{
    filter->real[2 * tap] = filter->real[2 * tap + 1] = (float)creal(value);
    filter->imaginary[2 * tap] = filter->imaginary[2 * tap + 1] = (float)cimag(value);
}

static double from_middle(const struct filter *filter, size_t tap)
{
    return (double)tap - (double)filter->taps / 2;
}

void filter_design_lowpass(struct filter *filter, size_t taps, double half_width)
{
    const double width = 2 * half_width;
    filter->taps = taps;
    for (size_t tap = 0; tap < taps; tap++) {
        const double offset = from_middle(filter, tap);
        set_tap(filter, tap, width * sinc(width * offset) * kaiser(2 * offset / (double)taps, 5));
    }
}

void filter_shift(const struct filter *lowpass, double centre, struct filter *filter)
{
    const double step = -TURN * centre;
    const double complex advance = phasor(step);
    double complex turn = phasor(step * from_middle(lowpass, 0));
    filter->taps = lowpass->taps;
    for (size_t tap = 0; tap < lowpass->taps; tap++) {
        set_tap(filter, tap, lowpass->real[2 * tap] * turn);
        turn *= advance;
    }
}

void filter_design_tilted(struct filter *filter, double lowest, double highest, double reference,
                          double tilt)
{
    enum { TAPS = 32, STEPS = 56 };
    const double step = (highest - lowest) / STEPS;
    filter->taps = TAPS;
    for (size_t tap = 0; tap < TAPS; tap++) {
        const double offset = from_middle(filter, tap);
        double complex sum = 0;
        for (int i = 0; i < STEPS; i++) {
            const double frequency = lowest + (i + 0.5) * step;
            sum += pow(frequency / reference, tilt) * phasor(-TURN * frequency * offset);
        }
        set_tap(filter, tap, sum * step * kaiser(2 * offset / TAPS, 5));
    }
}

/* Loading the coefficients takes longer than using them, so each load serves several outputs. */
enum { TOGETHER = 4 };

VECTORISED static void convolve(const struct filter *filter, const float complex *in, size_t step,
                                float complex *restrict out)
{
    const lanes *real = (const lanes *)filter->real;
    const lanes *imaginary = (const lanes *)filter->imaginary;
    lanes a[TOGETHER];
    lanes b[TOGETHER];
    for (size_t i = 0; i < TOGETHER; i++) {
        const lanes x = *(const lanes *)(in + i * step);
        a[i] = x * real[0];
        b[i] = x * imaginary[0];
    }
    for (size_t k = 1; k < 2 * filter->taps / LANES; k++)
        for (size_t i = 0; i < TOGETHER; i++) {
            const lanes x = ((const lanes *)(in + i * step))[k];
            a[i] += x * real[k];
            b[i] += x * imaginary[k];
        }
    for (size_t i = 0; i < TOGETHER; i++) {
        /* a + i b, for each of the four samples in a vector */
        const lanes sum = a[i] + __builtin_shufflevector(-b[i], b[i], 1, 8, 3, 10, 5, 12, 7, 14);
        const lanes half = sum + __builtin_shufflevector(sum, sum, 4, 5, 6, 7, 0, 1, 2, 3);
        out[i] = (half[0] + half[2]) + (half[1] + half[3]) * I;
    }
}

void filter_run(const struct filter *filter, const struct history *history, int64_t first,
                size_t step, size_t count, float complex *out)
{
    enum { PIECE = 2048 };
    float complex piece[PIECE + FILTER_TAPS_MAX];
    float complex made[PIECE];
    for (size_t done = 0; done < count;) {
        const size_t batches =
            smaller((count - done + TOGETHER - 1) / TOGETHER, PIECE / (TOGETHER * step));
        history_read(history, first + (int64_t)(done * step) - (int64_t)filter->taps / 2,
                     (batches * TOGETHER - 1) * step + filter->taps, piece);
        for (size_t i = 0; i < batches * TOGETHER; i += TOGETHER)
            convolve(filter, piece + i * step, step, made + i);
        const size_t run = smaller(count - done, batches * TOGETHER);
        memcpy(out + done, made, run * sizeof *out);
        done += run;
    }
}

VECTORISED static void turn_samples(float complex *samples, size_t count, double radians)
{
    enum { RUN = 32 };
    float complex turns[RUN];
    const double complex advance = phasor(-radians);
    double complex run_advance = 1;
    for (size_t i = 0; i < RUN; i++) {
        turns[i] = (float complex)run_advance;
        run_advance *= advance;
    }
    double complex turn = 1;
    for (size_t first = 0; first < count; first += RUN) {
        for (size_t i = 0; i < smaller(RUN, count - first); i++)
            samples[first + i] *= turns[i] * (float complex)turn;
        turn *= run_advance;
    }
}

void shift_down(float complex *samples, size_t count, double radians)
{
    turn_samples(samples, count, radians);
}
