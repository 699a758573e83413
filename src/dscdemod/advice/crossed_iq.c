/*
 * I and Q of one moment are in quadrature, and so uncorrelated. A signal off the dial turns between
 * frames, which correlates each Q with the next I. When a number is lost, those two pairs change
 * places. Only signs are compared, so that a spark counts for no more than any other sample.
 */
#include "dscdemod/advice/crossed_iq.h"

#include "dsp/maths.h"

#include <stdlib.h>

/* A run of frames is looked at so often, which gives a verdict every third of a second. */
enum { RUN_FRAMES = 128, RUNS_PER_S = 50, VERDICT_FRAMES = 16 * RUN_FRAMES };

/* This is eight standard deviations of what noise gives. */
enum { CORRELATED = VERDICT_FRAMES / 6 };

static int sign_of(float value)
{
    return (value > 0) - (value < 0);
}

static bool look_crossed(const struct sign_sums *sums)
{
    const int from_dc = sums->i * sums->q / sums->count;
    const int paired = abs(sums->paired - from_dc);
    return paired > CORRELATED && paired > 4 * abs(sums->shifted - from_dc);
}

bool crossed_iq_feed(struct crossed_iq *check, const float *samples, size_t frames)
{
    const uint64_t period = (uint64_t)fmax(check->rate_hz / RUNS_PER_S, RUN_FRAMES);
    struct sign_sums *sums = &check->sums;
    bool crossed = false;
    for (size_t frame = 0; frame < frames;) {
        const uint64_t place = (check->frames + frame) % period;
        if (place >= RUN_FRAMES) {
            frame += (size_t)(period - place);
            continue;
        }
        const int i = sign_of(samples[2 * frame]);
        const int q = sign_of(samples[2 * frame + 1]);
        sums->i += i;
        sums->q += q;
        sums->paired += i * q;
        sums->shifted += i * check->last_q;
        check->last_q = q;
        frame++;
        if (++sums->count == VERDICT_FRAMES) {
            crossed = crossed || look_crossed(sums);
            *sums = (struct sign_sums){ 0 };
        }
    }
    check->frames += frames;
    return crossed;
}
