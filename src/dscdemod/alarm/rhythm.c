#include "dscdemod/alarm/rhythm.h"

#include <complex.h>
#include <math.h>

enum {
    FLANK_BINS = 8,
    PERIOD_STEPS = 4, /* a quarter of a frame stays in phase for 5 s */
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

/* Each frame is measured against its own noise, so that a crash of static is a frame with no tones
 * and nothing worse. Each bin is measured against its flanks, which a vowel fills as well. */
void tone_memory_add(struct tone_memory *memory, const struct sonogram_frame *frame)
{
    const float noise = frame->median / (float)M_LN2 + frame->mean * 1e-6F + 1e-30F;
    const float half_present = HALF_PRESENT * noise + LEAKAGE * frame->mean;
    float squeezed[SONOGRAM_BINS];
    for (int bin = 0; bin < SONOGRAM_BINS; bin++)
        squeezed[bin] = frame->power[bin] / (frame->power[bin] + half_present);

    const size_t slot = tone_slot(memory, 0);
    for (int bin = SONOGRAM_LOWEST_BIN; bin <= HIGHEST_BIN; bin++) {
        float flanks = 0;
        for (int away = FLANK_NEAR_BINS; away < FLANK_NEAR_BINS + FLANK_BINS; away++)
            flanks += squeezed[bin - away] + squeezed[bin + away];
        memory->presence[bin][slot] = squeezed[bin] - flanks / (2 * FLANK_BINS);
        memory->level[bin][slot] = frame->power[bin] / noise;
    }
    memory->frames++;
}

/* The Fourier component of a bin's presence at one period. */
static float complex beat(const struct tone_memory *memory, int bin,
                          const float complex turns[ALARM_FRAMES])
{
    float complex sum = 0;
    for (int slot = 0; slot < ALARM_FRAMES; slot++)
        sum += memory->presence[bin][slot] * turns[slot];
    return sum;
}

static void make_turns(const struct tone_memory *memory, double period,
                       float complex turns[ALARM_FRAMES])
{
    const double complex step = cexp(2 * M_PI * I / period);
    double complex turn = 1;
    const double complex mean = (1 - cpow(step, ALARM_FRAMES)) / (1 - step) / ALARM_FRAMES;
    for (int frame = 0; frame < ALARM_FRAMES; frame++, turn *= step)
        turns[tone_slot(memory, frame)] = (float complex)(turn - mean);
}

struct rhythm rhythm_find(const struct tone_memory *memory)
{
    struct rhythm best = { .period = PERIOD_MIN, .high_bin = HIGH_BIN, .low_bin = LOW_BIN };
    float best_opposition = 0;
    for (int step = PERIOD_MIN * PERIOD_STEPS; step <= PERIOD_MAX * PERIOD_STEPS; step++) {
        const double period = (double)step / PERIOD_STEPS;
        float complex turns[ALARM_FRAMES], lows[2 * REACH_BINS + 1];
        make_turns(memory, period, turns);
        for (int low = -REACH_BINS; low <= REACH_BINS; low++)
            lows[low + REACH_BINS] = beat(memory, LOW_BIN + low, turns);

        for (int high_bin = HIGH_BIN - REACH_BINS; high_bin <= HIGH_BIN + REACH_BINS; high_bin++) {
            const float complex high = beat(memory, high_bin, turns);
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

/* Compares the two halves of each cycle, leaving out the changes between them. */
struct keying rhythm_keying(const struct tone_memory *memory, const struct rhythm *rhythm, int bin,
                            int sign)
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
            presence[on] += memory->presence[bin][tone_slot(memory, frame)];
            level[on] += memory->level[bin][tone_slot(memory, frame)];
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
