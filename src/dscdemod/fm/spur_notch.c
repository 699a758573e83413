/*
 * A line that has little power round it is followed in phase and amplitude, and subtracted. A
 * transmitter's bare carrier is such a line too, and the call that follows it needs its carrier. So
 * a line is subtracted only from a tick in which it is as expected, and modulation ends that at
 * once.
 */
#include "dscdemod/fm/spur_notch.h"

#include "base/count.h"

enum {
    /* A line is believed after this many ticks, and forgotten after this many misses. */
    PROOF_TICKS = 5,
    MISSES_MAX = 10,

    /* The loop remembers this many ticks, which makes a notch of a few hertz. */
    MEMORY_TICKS = 12,

    /* These count either side of a line: its own width, and that of a call's sidebands. */
    LINE_BINS = 2,
    SIDEBAND_BINS = 4500 / SPECTRUM_BIN_HZ,
    REACH_BINS = FM_PASSBAND_HZ / SPECTRUM_BIN_HZ - 2 * LINE_BINS,
};

/* At an index of 1.2 or more, a call's carrier has less power than its sidebands. */
#define LINE_OVER_SIDEBANDS 1.5F

/* At that index, modulation takes a third of the carrier's amplitude. */
#define MISMATCH_MAX 0.3

/* False if the strongest bin is not a bare line. */
static bool find_line(const float *power, double *hz)
{
    size_t peak = SPECTRUM_MIDDLE;
    for (size_t bin = SPECTRUM_MIDDLE - REACH_BINS; bin <= SPECTRUM_MIDDLE + REACH_BINS; bin++)
        peak = power[bin] > power[peak] ? bin : peak;
    float line = power[peak];
    float sidebands = TINY;
    for (size_t away = 1; away <= SIDEBAND_BINS; away++)
        *(away <= LINE_BINS ? &line : &sidebands) += power[peak - away] + power[peak + away];
    if (line < LINE_OVER_SIDEBANDS * sidebands)
        return false;
    *hz = spectrum_hz((double)peak + peak_offset(logf(power[peak - 1] + TINY), logf(power[peak]),
                                                 logf(power[peak + 1] + TINY)));
    return true;
}

/* A free entry; NULL if there is none, or if this line is being followed already. */
static struct spur *entry_for(struct spur_notch *notch, double radians)
{
    struct spur *entry = NULL;
    for (size_t i = 0; i < DSC_COUNT(notch->spurs); i++) {
        struct spur *spur = &notch->spurs[i];
        if (spur->ticks == 0)
            entry = spur;
        else if (fabs(spur->radians - radians) < TURN * SPECTRUM_BIN_HZ / FM_RATE_HZ)
            return NULL;
    }
    return entry;
}

/* Fills in the line with an amplitude of 1, and a phase of 0 at the middle of the tick. Returns how
 * much of that the tick holds. */
static double complex measure(double radians, const float complex *tick, float complex *line)
{
    const double complex step = phasor(radians);
    double complex turn = phasor(-radians * FM_TICK / 2);
    double complex sum = 0;
    for (size_t i = 0; i < FM_TICK; i++) {
        line[i] = (float complex)turn;
        sum += tick[i] * conj(turn);
        turn *= step;
    }
    return sum / FM_TICK;
}

/* The gains are those of a straight line fitted to the phases of all the ticks so far. */
static void follow(struct spur *spur, double complex measured)
{
    spur->misses = 0;
    spur->ticks += spur->ticks < MEMORY_TICKS;
    const double n = spur->ticks;
    if (n > 1)
        spur->radians += 6 / (n * (n + 1)) * carg(measured * conj(spur->expected)) / FM_TICK;
    spur->expected += 2 * (2 * n - 1) / (n * (n + 1)) * (measured - spur->expected);
}

static void take_out(struct spur *spur, float complex *tick)
{
    float complex line[FM_TICK];
    const double complex measured = measure(spur->radians, tick, line);
    /* It takes two ticks to know a phase and a frequency. */
    if (spur->ticks < 2 || cabs(measured - spur->expected) < MISMATCH_MAX * cabs(spur->expected)) {
        follow(spur, measured);
        const float complex amplitude = (float complex)spur->expected;
        for (size_t i = 0; spur->ticks >= PROOF_TICKS && i < FM_TICK; i++)
            tick[i] -= amplitude * line[i];
    } else if (spur->ticks < PROOF_TICKS || ++spur->misses > MISSES_MAX) {
        spur->ticks = 0;
    }
    spur->expected *= phasor(spur->radians * FM_TICK);
}

void spur_notch_run(struct spur_notch *notch, const float power[SPECTRUM_BINS],
                    float complex tick[FM_TICK])
{
    double hz = 0;
    struct spur *fresh = find_line(power, &hz) ? entry_for(notch, TURN * hz / FM_RATE_HZ) : NULL;
    if (fresh)
        *fresh = (struct spur){ .radians = TURN * hz / FM_RATE_HZ };
    for (size_t i = 0; i < DSC_COUNT(notch->spurs); i++)
        if (notch->spurs[i].ticks > 0 || &notch->spurs[i] == fresh)
            take_out(&notch->spurs[i], tick);
}
