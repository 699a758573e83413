#include "dscdemod/receiver/control/attempt.h"

#include "call/attempt.h"

#define SAME_CENTRE_HZ 20.0

/* The alerts follow each other with no gap, so the bit clock runs on from one to the next. */
#define TIMING_SLACK_BITS 2.0
#define CLOCK_SLACK 0.002

/* An alert that is read again, once a call on top of it has been subtracted, must count once. */
static struct alert *place_for(struct attempts *attempts, const struct track *track)
{
    for (struct alert *alert = attempts->alerts; alert < attempts->alerts + ALERTS_KEPT; alert++)
        if (alert->track.band == track->band && alert->track.inverted == track->inverted &&
            fabs(alert->track.centre_hz - track->centre_hz) <= SAME_CENTRE_HZ &&
            fabs(alert->track.start - track->start) < 2 * TIMING_SLACK_BITS * track->bit_length)
            return alert;
    struct alert *oldest = &attempts->alerts[attempts->next];
    attempts->next = (attempts->next + 1) % ALERTS_KEPT;
    return oldest;
}

void attempts_remember(struct attempts *attempts, const struct track *track,
                       const struct evidence *evidence)
{
    if (evidence->count < ALERT_CHARACTERS)
        return;
    struct alert *alert = place_for(attempts, track);
    alert->track = *track;
    memcpy(alert->odds, evidence->odds[DSC_CALL_START], sizeof alert->odds);
    memcpy(alert->garbled, evidence->garbled, sizeof alert->garbled);
}

static bool same_attempt(const struct track *earlier, const struct track *later)
{
    if (earlier->band != later->band || earlier->inverted != later->inverted ||
        fabs(earlier->centre_hz - later->centre_hz) > SAME_CENTRE_HZ)
        return false;
    const double dots = later->band == DSC_BAND_HF ? DSC_DOTS_LONG : DSC_DOTS_SHORT;
    const double period_bits = dots + ALERT_CHARACTERS * DSC_CHARACTER_BITS;
    const double bits = (later->start - earlier->start) / later->bit_length;
    const double alerts = round(bits / period_bits);
    return alerts >= 1 && alerts < DSC_ALERTS_IN_ATTEMPT &&
           fabs(bits - alerts * period_bits) < TIMING_SLACK_BITS + CLOCK_SLACK * bits;
}

bool attempts_combine(const struct attempts *attempts, const struct track *track,
                      const struct evidence *own, struct evidence *combined)
{
    bool found = false;
    for (size_t i = 0; i < ALERTS_KEPT && own->count >= ALERT_CHARACTERS; i++) {
        const struct alert *alert = &attempts->alerts[i];
        if (!same_attempt(&alert->track, track))
            continue;
        if (!found)
            evidence_copy(combined, own);
        found = true;
        for (size_t place = 0; place < ALERT_CHARACTERS; place++)
            combined->garbled[place] = fminf(combined->garbled[place], alert->garbled[place]);
        for (size_t place = 0; place < DSC_COUNT(alert->odds); place++)
            evidence_multiply(combined, DSC_CALL_START + place, alert->odds[place]);
    }
    return found;
}
