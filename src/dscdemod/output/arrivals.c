#include "dscdemod/output/arrivals.h"

void arrivals_note(struct arrivals *arrivals, int64_t audio_ms, int64_t clock_ms)
{
    const struct arrival now = { .audio_ms = audio_ms, .lag_ms = clock_ms - audio_ms };
    struct arrival *latest = &arrivals->slots[(arrivals->count - 1) % ARRIVAL_SLOTS];
    if (arrivals->count == 0 || latest->audio_ms / ARRIVAL_SLOT_MS != audio_ms / ARRIVAL_SLOT_MS)
        arrivals->slots[arrivals->count++ % ARRIVAL_SLOTS] = now;
    else if (now.lag_ms <= latest->lag_ms)
        *latest = now;
}

/* No sample arrives before it is on the air, so each later arrival puts a bound on the lag. Queues
 * and gaps only loosen the bounds: the tightest is the best. */
int64_t arrivals_lag_ms(const struct arrivals *arrivals, int64_t audio_ms)
{
    int64_t lag_ms = arrivals->slots[(arrivals->count - 1) % ARRIVAL_SLOTS].lag_ms;
    for (size_t back = 2; back <= arrivals->count && back <= ARRIVAL_SLOTS; back++) {
        const struct arrival *arrival = &arrivals->slots[(arrivals->count - back) % ARRIVAL_SLOTS];
        if (arrival->audio_ms < audio_ms)
            break;
        if (arrival->lag_ms < lag_ms)
            lag_ms = arrival->lag_ms;
    }
    return lag_ms;
}

int64_t arrivals_date_ms(struct arrivals *arrivals, int64_t audio_ms, int64_t within_ms)
{
    enum { STEP_MS = 2 }; /* which outlasts the rounding of two clocks */
    int64_t date_ms = audio_ms + arrivals_lag_ms(arrivals, within_ms);
    const struct arrival last = arrivals->dated;
    if (audio_ms <= last.audio_ms)
        return date_ms;
    if (last.audio_ms > 0 && date_ms < last.audio_ms + last.lag_ms + STEP_MS)
        date_ms = last.audio_ms + last.lag_ms + STEP_MS;
    arrivals->dated = (struct arrival){ audio_ms, date_ms - audio_ms };
    return date_ms;
}
