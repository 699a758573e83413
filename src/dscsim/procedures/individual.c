/* Calls to one station (M.541 Annex 2): routine, urgency and safety calls, tests, polls and
 * position requests. A station has both halves of the procedure. */
#include "dscsim/procedures/individual_answering.h"

static void start(struct station *station)
{
    struct answering_station *self = station->state;
    if (station->role.initiates)
        calling_start(station, &self->calling, dsc_mmsi(station->role.peer));
}

static void on_call(struct station *station, const struct dsc_call *call)
{
    struct answering_station *self = station->state;
    if (!calling_on_call(station, &self->calling, call))
        answering_on_call(station, self, call);
}

static void on_timer(struct station *station, int timer)
{
    struct answering_station *self = station->state;
    if (timer < CALLING_TIMERS)
        calling_on_timer(station, &self->calling, timer);
    else
        answering_on_timer(station, self, timer);
}

const struct procedure INDIVIDUAL_PROCEDURE = {
    .clause = "M.541 A2 2",
    .state_size = sizeof(struct answering_station),
    .start = start,
    .on_call = on_call,
    .on_timer = on_timer,
};
