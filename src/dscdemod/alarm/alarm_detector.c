/*
 * The alarm is two tones that take turns. Every half second, the last five seconds are searched
 * for the rhythm and the two bins that alternate best. That candidate is the alarm if each tone
 * comes and goes in nearly every cycle, which speech, static and steady tones do not do, and if no
 * lower tone keeps step with them, as the fundamentals of a tune or a siren would.
 */
#include "dscdemod/alarm/alarm_detector.h"

#include "link/alarm_signal.h"
#include "link/modem.h"

#include <complex.h>
#include <math.h>

enum {
    SEARCH_EVERY = SONOGRAM_FRAMES_PER_S / 2,
    /* Allows for a generator that is 1.5% out, and for a mistuned receiver besides. */
    REACH_BINS = 3,
    HIGH_BIN = DSC_ALARM_HIGH_HZ / SONOGRAM_BIN_HZ,
    LOW_BIN = DSC_ALARM_LOW_HZ / SONOGRAM_BIN_HZ,
    FLANK_NEAR_BINS = 3,
    FLANK_BINS = 8,
    /* Each tone may last from 200 to 300 ms. Steps of a quarter frame stay in phase for 5 s. */
    PERIOD_MIN = 400 * SONOGRAM_FRAMES_PER_S / 1000,
    PERIOD_MAX = 600 * SONOGRAM_FRAMES_PER_S / 1000,
    PERIOD_STEPS = 4,
    CYCLES_MAX = ALARM_FRAMES / PERIOD_MIN,
    /* A fade does not make a new alarm. */
    HOLD_FRAMES = 15 * SONOGRAM_FRAMES_PER_S,
};

/* The level at which a bin counts as half there. */
static const float HALF_PRESENT = 3;
/* In noise a cycle's contrast is 0 +- 0.1; a clear tone gives 0.8. */
static const float CYCLE_CONTRAST = 0.12F;
static const float MEAN_CONTRAST = 0.2F;
static const float SHARE_OF_CYCLES = 0.75F;
/* Of the contrast that a tone so strong should have. Repeated data has strong lines, but they are
 * brief and come with neighbours. */
static const float SHARE_OF_EXPECTED = 0.42F;
/* Of a frame's mean power: what the window spills from a clean tone is no tone itself. */
static const float LEAKAGE = 0.01F;
/* A fundamental is seldom 10 dB under its harmonic. */
static const float FUNDAMENTAL_SHARE = 0.1F;

struct rhythm {
    double period; /* frames */
    double middle; /* of a high tone, in frames from the oldest */
    int high_bin, low_bin;
};

struct keying {
    int cycles;
    bool keyed[CYCLES_MAX]; /* oldest first */
    bool steady;            /* in nearly all of them */
    float level;            /* on less off */
};

static size_t slot_of(const struct alarm_watch *watch, int from_oldest)
{
    return (size_t)((watch->frames + from_oldest) % ALARM_FRAMES);
}

/* The Fourier component of a bin's presence at one period. */
static float complex beat(const struct alarm_watch *watch, int bin,
                          const float complex turns[ALARM_FRAMES])
{
    float complex sum = 0;
    for (int slot = 0; slot < ALARM_FRAMES; slot++)
        sum += watch->presence[bin][slot] * turns[slot];
    return sum;
}

static void make_turns(const struct alarm_watch *watch, double period,
                       float complex turns[ALARM_FRAMES])
{
    const double complex step = cexp(2 * M_PI * I / period);
    double complex turn = 1;
    const double complex mean = (1 - cpow(step, ALARM_FRAMES)) / (1 - step) / ALARM_FRAMES;
    for (int frame = 0; frame < ALARM_FRAMES; frame++, turn *= step)
        turns[slot_of(watch, frame)] = (float complex)(turn - mean);
}

static struct rhythm find_rhythm(const struct alarm_watch *watch)
{
    struct rhythm best = { .period = PERIOD_MIN, .high_bin = HIGH_BIN, .low_bin = LOW_BIN };
    float best_opposition = 0;
    for (int step = PERIOD_MIN * PERIOD_STEPS; step <= PERIOD_MAX * PERIOD_STEPS; step++) {
        const double period = (double)step / PERIOD_STEPS;
        float complex turns[ALARM_FRAMES], lows[2 * REACH_BINS + 1];
        make_turns(watch, period, turns);
        for (int low = -REACH_BINS; low <= REACH_BINS; low++)
            lows[low + REACH_BINS] = beat(watch, LOW_BIN + low, turns);

        for (int high_bin = HIGH_BIN - REACH_BINS; high_bin <= HIGH_BIN + REACH_BINS; high_bin++) {
            const float complex high = beat(watch, high_bin, turns);
            for (int low = -REACH_BINS; low <= REACH_BINS; low++) {
                const float opposition = -crealf(high * conjf(lows[low + REACH_BINS]));
                if (opposition <= best_opposition)
                    continue;
                best_opposition = opposition;
                const double phase = cargf(high - lows[low + REACH_BINS]) / (2 * M_PI);
                best = (struct rhythm){ period, phase * period, high_bin, LOW_BIN + low };
            }
        }
    }
    return best;
}

/* Compares the two halves of each cycle, leaving out the changes between them. `sign` is 1 for a
 * tone in step with the high one, -1 with the low. */
static struct keying measure_keying(const struct alarm_watch *watch, const struct rhythm *rhythm,
                                    int bin, int sign)
{
    struct keying keying = { .cycles = (int)(ALARM_FRAMES / rhythm->period) };
    const double first = ALARM_FRAMES - keying.cycles * rhythm->period;
    float contrast_sum = 0;
    int keyed_count = 0;
    for (int cycle = 0; cycle < keying.cycles; cycle++) {
        float presence[2] = { 0 }, level[2] = { 0 }, count[2] = { 0 };
        const int end = (int)(first + (cycle + 1) * rhythm->period);
        for (int frame = (int)(first + cycle * rhythm->period); frame < end; frame++) {
            const double from_middle =
                fabs(remainder((frame - rhythm->middle) / rhythm->period, 1));
            if (fabs(from_middle - 0.25) < 0.05)
                continue;
            const int on = (from_middle < 0.25) == (sign > 0);
            presence[on] += watch->presence[bin][slot_of(watch, frame)];
            level[on] += watch->level[bin][slot_of(watch, frame)];
            count[on]++;
        }
        const float contrast = presence[1] / count[1] - presence[0] / count[0];
        keying.keyed[cycle] = contrast > CYCLE_CONTRAST;
        keyed_count += keying.keyed[cycle];
        contrast_sum += contrast;
        keying.level += level[1] / count[1] - level[0] / count[0];
    }
    keying.level /= fmaxf((float)keyed_count, 1);
    const float expected = keying.level > 0 ? keying.level / (keying.level + HALF_PRESENT) : 0;
    const float needed = fmaxf(MEAN_CONTRAST, SHARE_OF_EXPECTED * expected);
    keying.steady = (float)keyed_count >= SHARE_OF_CYCLES * (float)keying.cycles &&
                    contrast_sum > needed * (float)keying.cycles;
    return keying;
}

/* Only a bin that divides into one of the tones can be its fundamental. */
static bool has_fundamental(const struct alarm_watch *watch, const struct rhythm *rhythm,
                            int tone_bin, int sign, float tone_level)
{
    for (int harmonic = 2; tone_bin / harmonic >= SONOGRAM_LOWEST_BIN; harmonic++) {
        const int bin = (tone_bin + harmonic / 2) / harmonic;
        const struct keying keying = measure_keying(watch, rhythm, bin, sign);
        if (keying.steady && keying.level > FUNDAMENTAL_SHARE * tone_level)
            return true;
    }
    return false;
}

/* The start of the high tone nearest to the first two good cycles in a row. */
static double first_frame(const struct alarm_watch *watch, const struct rhythm *rhythm,
                          const struct keying *high, const struct keying *low)
{
    int cycle = 0;
    while (cycle + 2 < high->cycles && !(high->keyed[cycle] && low->keyed[cycle] &&
                                         high->keyed[cycle + 1] && low->keyed[cycle + 1]))
        cycle++;
    const double roughly = ALARM_FRAMES - (high->cycles - cycle) * rhythm->period;
    const double high_start = rhythm->middle - rhythm->period / 4;
    return (double)(watch->frames - ALARM_FRAMES) + roughly -
           remainder(roughly - high_start, rhythm->period);
}

static bool recognise(const struct alarm_watch *watch, struct heard_alarm *alarm)
{
    const struct rhythm rhythm = find_rhythm(watch);
    const struct keying high = measure_keying(watch, &rhythm, rhythm.high_bin, 1);
    const struct keying low = measure_keying(watch, &rhythm, rhythm.low_bin, -1);
    if (!high.steady || !low.steady ||
        has_fundamental(watch, &rhythm, rhythm.high_bin, 1, high.level) ||
        has_fundamental(watch, &rhythm, rhythm.low_bin, -1, low.level))
        return false;

    const double in_bin = fmax((high.level + low.level) / 2, 1);
    *alarm = (struct heard_alarm){
        .at_s = fmax(first_frame(watch, &rhythm, &high, &low), 0) / SONOGRAM_FRAMES_PER_S,
        .sure_s = (double)watch->frames / SONOGRAM_FRAMES_PER_S,
        .snr_db = 10 * log10(in_bin * SONOGRAM_NOISE_HZ / DSC_SNR_BANDWIDTH_HZ),
    };
    return true;
}

/* Each frame is measured against its own noise, so that a crash of static is a frame with no tones
 * and nothing worse. Each bin is measured against its flanks, which a vowel fills as well. */
static void remember(struct alarm_watch *watch, const struct sonogram_frame *frame)
{
    const float noise = frame->median / (float)M_LN2 + frame->mean * 1e-6F + 1e-30F;
    const float half_present = HALF_PRESENT * noise + LEAKAGE * frame->mean;
    float squeezed[SONOGRAM_BINS];
    for (int bin = 0; bin < SONOGRAM_BINS; bin++)
        squeezed[bin] = frame->power[bin] / (frame->power[bin] + half_present);

    const size_t slot = slot_of(watch, 0);
    for (int bin = SONOGRAM_LOWEST_BIN; bin <= HIGH_BIN + REACH_BINS; bin++) {
        float flanks = 0;
        for (int away = FLANK_NEAR_BINS; away < FLANK_NEAR_BINS + FLANK_BINS; away++)
            flanks += squeezed[bin - away] + squeezed[bin + away];
        watch->presence[bin][slot] = squeezed[bin] - flanks / (2 * FLANK_BINS);
        watch->level[bin][slot] = frame->power[bin] / noise;
    }
    watch->frames++;
}

bool alarm_hear(struct alarm_watch *watch, const struct sonogram_frame *frame,
                struct heard_alarm *alarm)
{
    remember(watch, frame);
    if (watch->frames % SEARCH_EVERY != 0 || !recognise(watch, alarm))
        return false;
    const bool fresh = watch->frames >= watch->quiet_until;
    watch->quiet_until = watch->frames + HOLD_FRAMES;
    return fresh;
}
