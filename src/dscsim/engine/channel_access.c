/* When a station may take a frequency that others use too. */
#include "dscsim/engine/station.h"

#include "dscsim/engine/timers.h"

#include <stdio.h>

static const char PRIORITISED_WAIT[] = "M.493 A4 3.1.8";

static void pause_for_turn(struct station *station, struct transmission *next)
{
    int64_t unit_ms = next->signal.band == DSC_BAND_HF ? HF_WAIT_UNIT_MS : VHF_WAIT_UNIT_MS;
    int64_t pause_ms = next->priority * unit_ms + station_random_ms(station, 1, unit_ms);
    char text[sizeof "waits its turn for 500 ms"];
    snprintf(text, sizeof text, "waits its turn for %u ms", (unsigned)pause_ms % SECOND_MS);
    station_note(station, EVENT_WAIT, text, PRIORITISED_WAIT);
    next->turn_ms = station->now_ms + pause_ms;
}

static void wait_for_channel(struct station *station, struct transmission *next)
{
    int64_t patience_ms = next->signal.band == DSC_BAND_HF ? HF_ALERT_WAIT_MS : VHF_ALERT_WAIT_MS;
    station_note(station, EVENT_WAIT, "waits for the channel to clear",
                 next->access == ACCESS_WHEN_FREE ? "M.541 3.6" : PRIORITISED_WAIT);
    next->waiting = true;
    next->turn_ms = next->access == ACCESS_SOON ? station->now_ms + patience_ms : 0;
}

bool station_gets_channel(struct station *station, struct transmission *next, bool busy)
{
    bool has_waited = next->turn_ms && next->turn_ms <= station->now_ms;
    if (next->access == ACCESS_AT_ONCE || (next->access == ACCESS_SOON && has_waited))
        return true;
    if (busy) {
        if (!next->waiting)
            wait_for_channel(station, next);
        return false;
    }
    next->waiting = false;
    if (next->access == ACCESS_IN_TURN && !next->turn_ms)
        pause_for_turn(station, next);
    return next->access != ACCESS_IN_TURN || has_waited;
}
