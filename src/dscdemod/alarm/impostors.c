#include "dscdemod/alarm/impostors.h"

#include <math.h>
#include <stdlib.h>

/* Each tone's time is checked in parts of 50 ms, and its width out to 80 Hz either side. */
enum { HELD_PARTS = 4, SPILL_NEAR_BINS = 2, SPILL_BINS = 3 };

_Static_assert(HIGH_BIN + REACH_BINS + SPILL_NEAR_BINS + SPILL_BINS <= HIGHEST_BIN,
               "bins are kept");

/* A fundamental is seldom 10 dB under its harmonic. */
static const float FUNDAMENTAL_SHARE = 0.1F;
/* Of a tone's mean contrast and of its level. */
static const float WEAKEST_PART_SHARE = 0.4F;
static const float SPILL_SHARE = 0.12F;
/* Between one cycle and the next, away from the tones. Speech gives 0 +- 0.1. */
static const float WORD_CORRELATION = 0.25F;

/* The rhythm is found by presence, which a strong tone has as fully in the bins beside its own. */
static int loudest_bin(const struct tone_memory *memory, const struct rhythm *rhythm, int near,
                       int sign, float *level)
{
    int loudest = near;
    *level = 0;
    for (int bin = near - 1; bin <= near + 1; bin++) {
        const float keyed = rhythm_keying(memory, rhythm, bin, sign).level;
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
static bool is_held(const struct tone_memory *memory, const struct rhythm *rhythm, int near,
                    int sign)
{
    float level = 0;
    const int bin = loudest_bin(memory, rhythm, near, sign, &level);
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
        const size_t slot = tone_slot(memory, frame);
        part->count++;
        part->presence += memory->presence[near][slot];
        for (int away = SPILL_NEAR_BINS; away < SPILL_NEAR_BINS + SPILL_BINS; away++)
            part->spill += (fminf(memory->level[bin - away][slot], ceiling) +
                            fminf(memory->level[bin + away][slot], ceiling)) /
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

static void add_repeats(const struct tone_memory *memory, int bin, int lag, struct repeats *repeats)
{
    float amplitude[ALARM_FRAMES];
    float mean = 0;
    for (int frame = 0; frame < ALARM_FRAMES; frame++) {
        amplitude[frame] = sqrtf(memory->level[bin][tone_slot(memory, frame)]);
        mean += amplitude[frame] / ALARM_FRAMES;
    }
    for (int frame = lag; frame < ALARM_FRAMES; frame++) {
        repeats->variance += (amplitude[frame] - mean) * (amplitude[frame] - mean);
        repeats->covariance += (amplitude[frame] - mean) * (amplitude[frame - lag] - mean);
    }
}

/* A word of many tones that is sent over and over, as ALE does, keeps the rhythm in all of them.
 * Noise and speech do not keep it, and an alarm's own distortion is weaker than its tones. */
static bool is_part_of_a_word(const struct tone_memory *memory, const struct rhythm *rhythm)
{
    for (int lag = (int)rhythm->period - 1; lag <= (int)rhythm->period + 1; lag++) {
        struct repeats tones = { 0 }, others = { 0 };
        for (int bin = SONOGRAM_LOWEST_BIN; bin <= HIGH_BIN + REACH_BINS; bin++) {
            const bool of_tone = abs(bin - rhythm->high_bin) < FLANK_NEAR_BINS ||
                                 abs(bin - rhythm->low_bin) < FLANK_NEAR_BINS;
            add_repeats(memory, bin, lag, of_tone ? &tones : &others);
        }
        if (others.covariance > fmaxf(tones.covariance, WORD_CORRELATION * others.variance))
            return true;
    }
    return false;
}

/* Only a bin that divides into one of the tones can be its fundamental. */
static bool has_fundamental(const struct tone_memory *memory, const struct rhythm *rhythm,
                            int tone_bin, int sign, float tone_level)
{
    for (int harmonic = 2; tone_bin / harmonic >= SONOGRAM_LOWEST_BIN; harmonic++) {
        const int bin = (tone_bin + harmonic / 2) / harmonic;
        const struct keying keying = rhythm_keying(memory, rhythm, bin, sign);
        if (keying.steady && keying.level > FUNDAMENTAL_SHARE * tone_level)
            return true;
    }
    return false;
}

bool is_impostor(const struct tone_memory *memory, const struct rhythm *rhythm,
                 const struct keying *high, const struct keying *low)
{
    return !is_held(memory, rhythm, rhythm->high_bin, 1) ||
           !is_held(memory, rhythm, rhythm->low_bin, -1) || is_part_of_a_word(memory, rhythm) ||
           has_fundamental(memory, rhythm, rhythm->high_bin, 1, high->level) ||
           has_fundamental(memory, rhythm, rhythm->low_bin, -1, low->level);
}
