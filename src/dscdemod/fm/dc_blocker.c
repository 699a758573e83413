/*
 * The offset is the mean of the last seconds, so the notch is under a hertz wide. Each tick counts
 * by the inverse of its power, which keeps a strong carrier on the same frequency from being learnt
 * and then subtracted from the weak call after it.
 */
#include "dscdemod/fm/dc_blocker.h"

/* What is left of a tick's weight after the next: a memory of two seconds. */
#define MEMORY 0.99

/* Digital silence must not outweigh all that follows it. */
#define WEIGHT_RATIO_MAX 1e4

void dc_blocker_init(struct dc_blocker *blocker, double line_hz)
{
    const double radians = TURN * line_hz / FM_RATE_HZ;
    *blocker = (struct dc_blocker){ .needed = fabs(line_hz) < FM_RATE_HZ / 2.0,
                                    .tick_turn = phasor(radians * FM_TICK) };
    for (size_t i = 0; i < FM_TICK; i++)
        blocker->turns[i] = (float complex)phasor(radians * (double)i);
}

VECTORISED static void block_offset(struct dc_blocker *blocker, float complex *restrict tick)
{
    float complex sum = 0;
    float energy = 0;
    for (size_t i = 0; i < FM_TICK; i++) {
        sum += tick[i] * conjf(blocker->turns[i]);
        energy += power_of(tick[i]);
    }
    if (energy < TINY)
        return;
    const double weight = 1 / energy;
    blocker->weight = fmin(MEMORY * blocker->weight, WEIGHT_RATIO_MAX * weight) + weight;
    blocker->offset += (sum / FM_TICK - blocker->offset) * weight / blocker->weight;

    const float complex offset = (float complex)blocker->offset;
    for (size_t i = 0; i < FM_TICK; i++)
        tick[i] -= offset * blocker->turns[i];
}

void dc_blocker_run(struct dc_blocker *blocker, float complex tick[FM_TICK])
{
    if (!blocker->needed)
        return;
    block_offset(blocker, tick);
    blocker->offset *= blocker->tick_turn;
}
