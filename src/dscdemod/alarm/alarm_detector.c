/*
 * The alarm is two tones that take turns. Every half second, the last five seconds are searched
 * for the rhythm and the two bins that alternate best. That candidate is the alarm if each tone
 * comes and goes in nearly every cycle, which speech, static and steady tones do not do; if each is
 * held, which the tones of a data signal are not; and if no other tone keeps step with them, as the
 * fundamentals of a tune or a siren would.
 */
#include "dscdemod/alarm/alarm_detector.h"

#include "link/alarm_signal.h"
#include "link/modem.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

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
    /* Each tone's time is checked in parts of 50 ms, and its width out to 80 Hz either side. */
    HELD_PARTS = 4,
    SPILL_NEAR_BINS = 2,
    SPILL_BINS = 3,
    HIGHEST_BIN = HIGH_BIN + REACH_BINS + SPILL_NEAR_BINS + SPILL_BINS,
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

/* Of a cycle, on either side of a change of tone: frames that hold both tones. */
static const double CHANGE_SHARE = 0.05;
/* Of a tone's mean contrast and of its level. */
static const float WEAKEST_PART_SHARE = 0.4F;
static const float SPILL_SHARE = 0.12F;
/* Between one cycle and the next, away from the tones. Speech gives 0 +- 0.1. */
static const float WORD_CORRELATION = 0.25F;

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
            if (fabs(from_middle - 0.25) < CHANGE_SHARE)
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

/* The rhythm is found by presence, which a strong tone has as fully in the bins beside its own. */
static int loudest_bin(const struct alarm_watch *watch, const struct rhythm *rhythm, int near,
                       int sign, float *level)
{
    int loudest = near;
    *level = 0;
    for (int bin = near - 1; bin <= near + 1; bin++) {
        const float keyed = measure_keying(watch, rhythm, bin, sign).level;
        if (keyed > *level) {
            *level = keyed;
            loudest = bin;
        }
    }
    return loudest;
}

/* The frames that fall in one part of the cycle, summed. */
struct part {
    float count;
    float presence;
    float spill; /* the level beside the tone */
};

/* A tone that is held fills every part of its half of the cycle, and so is a narrow line. Bursts
 * that merely crowd into that half leave gaps, or spill over the bins beside them. The cycles are
 * folded, so that neither noise nor a fade makes a gap. */
static bool is_held(const struct alarm_watch *watch, const struct rhythm *rhythm, int near,
                    int sign)
{
    float level = 0;
    const int bin = loudest_bin(watch, rhythm, near, sign, &level);
    const float ceiling = 1 + level; /* against speech, which may be far louder */
    struct part on[HELD_PARTS] = { 0 };
    struct part off = { 0 };
    for (int frame = 0; frame < ALARM_FRAMES; frame++) {
        const double phase =
            remainder((frame - rhythm->middle) / rhythm->period + (sign > 0 ? 0 : 0.5), 1);
        if (fabs(fabs(phase) - 0.25) < CHANGE_SHARE)
            continue;
        const int index = (int)((phase / (0.25 - CHANGE_SHARE) + 1) / 2 * HELD_PARTS);
        struct part *part =
            fabs(phase) > 0.25 ? &off : &on[index < HELD_PARTS ? index : HELD_PARTS - 1];
        const size_t slot = slot_of(watch, frame);
        part->count++;
        part->presence += watch->presence[near][slot];
        for (int away = SPILL_NEAR_BINS; away < SPILL_NEAR_BINS + SPILL_BINS; away++)
            part->spill += (fminf(watch->level[bin - away][slot], ceiling) +
                            fminf(watch->level[bin + away][slot], ceiling)) /
                           (2 * SPILL_BINS);
    }
    float weakest = INFINITY, mean = 0, spill = 0;
    for (const struct part *part = on; part < on + HELD_PARTS; part++) {
        const float contrast = part->presence / part->count - off.presence / off.count;
        weakest = fminf(weakest, contrast);
        mean += contrast / HELD_PARTS;
        spill += (part->spill / part->count - off.spill / off.count) / HELD_PARTS;
    }
    return weakest > WEAKEST_PART_SHARE * mean && spill < SPILL_SHARE * level;
}

/* Of the amplitude in some bins: how much it varies, and how much of that comes again a lag later.
 */
struct repeats {
    float variance;
    float covariance;
};

static void add_repeats(const struct alarm_watch *watch, int bin, int lag, struct repeats *repeats)
{
    float amplitude[ALARM_FRAMES];
    float mean = 0;
    for (int frame = 0; frame < ALARM_FRAMES; frame++) {
        amplitude[frame] = sqrtf(watch->level[bin][slot_of(watch, frame)]);
        mean += amplitude[frame] / ALARM_FRAMES;
    }
    for (int frame = lag; frame < ALARM_FRAMES; frame++) {
        repeats->variance += (amplitude[frame] - mean) * (amplitude[frame] - mean);
        repeats->covariance += (amplitude[frame] - mean) * (amplitude[frame - lag] - mean);
    }
}

/* A word of many tones that is sent over and over, as ALE does, keeps the rhythm in all of them.
 * Noise and speech do not keep it, and an alarm's own distortion is weaker than its tones. */
static bool is_part_of_a_word(const struct alarm_watch *watch, const struct rhythm *rhythm)
{
    for (int lag = (int)rhythm->period - 1; lag <= (int)rhythm->period + 1; lag++) {
        struct repeats tones = { 0 }, others = { 0 };
        for (int bin = SONOGRAM_LOWEST_BIN; bin <= HIGH_BIN + REACH_BINS; bin++) {
            const bool of_tone = abs(bin - rhythm->high_bin) < FLANK_NEAR_BINS ||
                                 abs(bin - rhythm->low_bin) < FLANK_NEAR_BINS;
            add_repeats(watch, bin, lag, of_tone ? &tones : &others);
        }
        if (others.covariance > fmaxf(tones.covariance, WORD_CORRELATION * others.variance))
            return true;
    }
    return false;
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
    if (!high.steady || !low.steady || !is_held(watch, &rhythm, rhythm.high_bin, 1) ||
        !is_held(watch, &rhythm, rhythm.low_bin, -1) || is_part_of_a_word(watch, &rhythm) ||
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
    for (int bin = SONOGRAM_LOWEST_BIN; bin <= HIGHEST_BIN; bin++) {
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
