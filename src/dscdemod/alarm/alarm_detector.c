/*
 * The alarm is two tones that take turns. Every half second, the last five seconds are searched
 * for the rhythm and the two bins that alternate best. That candidate is the alarm if each tone
 * comes and goes in nearly every cycle, which speech, static and steady tones do not do; if each is
 * held, which the tones of a data signal are not; and if no other tone keeps step with them, as the
 * fundamentals of a tune or a siren would.
 */
#include "dscdemod/alarm/alarm_detector.h"

#include "dscdemod/alarm/impostors.h"
#include "link/modem.h"

#include <math.h>

enum {
    SEARCH_EVERY = SONOGRAM_FRAMES_PER_S / 2,
    /* A fade does not make a new alarm. */
    HOLD_FRAMES = 15 * SONOGRAM_FRAMES_PER_S,
};

/* The start of the high tone nearest to the first two good cycles in a row. */
static double first_frame(const struct tone_memory *memory, const struct rhythm *rhythm,
                          const struct keying *high, const struct keying *low)
{
    int cycle = 0;
    while (cycle + 2 < high->cycles && !(high->keyed[cycle] && low->keyed[cycle] &&
                                         high->keyed[cycle + 1] && low->keyed[cycle + 1]))
        cycle++;
    const double roughly = ALARM_FRAMES - (high->cycles - cycle) * rhythm->period;
    const double high_start = rhythm->middle - rhythm->period / 4;
    return (double)(memory->frames - ALARM_FRAMES) + roughly -
           remainder(roughly - high_start, rhythm->period);
}

static bool recognise(const struct tone_memory *memory, struct heard_alarm *alarm)
{
    const struct rhythm rhythm = rhythm_find(memory);
    const struct keying high = rhythm_keying(memory, &rhythm, rhythm.high_bin, 1);
    const struct keying low = rhythm_keying(memory, &rhythm, rhythm.low_bin, -1);
    if (!high.steady || !low.steady || is_impostor(memory, &rhythm, &high, &low))
        return false;

    const double in_bin = fmax((high.level + low.level) / 2, 1);
    *alarm = (struct heard_alarm){
        .at_s = fmax(first_frame(memory, &rhythm, &high, &low), 0) / SONOGRAM_FRAMES_PER_S,
        .sure_s = (double)memory->frames / SONOGRAM_FRAMES_PER_S,
        .snr_db = 10 * log10(in_bin * SONOGRAM_NOISE_HZ / DSC_SNR_BANDWIDTH_HZ),
    };
    return true;
}

bool alarm_hear(struct alarm_watch *watch, const struct sonogram_frame *frame,
                struct heard_alarm *alarm)
{
    tone_memory_add(&watch->memory, frame);
    if (watch->memory.frames % SEARCH_EVERY != 0 || !recognise(&watch->memory, alarm))
        return false;
    const bool fresh = watch->memory.frames >= watch->quiet_until;
    watch->quiet_until = watch->memory.frames + HOLD_FRAMES;
    return fresh;
}
