#include "dscsim/scenario/edition.h"

#include "call/complete.h"

struct rehearsal {
    const struct sim_settings *settings;
    struct dsc_buffer *problem;
    bool fits;
};

static void hold_to_edition(struct rehearsal *rehearsal, const struct dsc_call *call)
{
    if (rehearsal->fits && !settings_allow(rehearsal->settings, call, rehearsal->problem))
        rehearsal->fits =
            dsc_blame(rehearsal->problem, "--edition: %s: ", dsc_type_info(call->type)->words);
}

static void watch(void *context, const struct sim_event *event)
{
    struct dsc_call call;
    if (event->kind == EVENT_SEND && !event->signal->speech &&
        signal_read_call(event->signal, event->signal->band, &call))
        hold_to_edition(context, &call);
}

/* A whole station has no run to rehearse, and its keys choose only its working channels. */
static void try_working_channels(struct rehearsal *rehearsal)
{
    for (enum dsc_band band = DSC_BAND_HF; band <= DSC_BAND_VHF; band++) {
        struct dsc_call call = { .type = DSC_TYPE_INDIVIDUAL,
                                 .band = band,
                                 .from = dsc_mmsi(2320001),
                                 .to = dsc_mmsi(232012345) };
        working_channel_offer(rehearsal->settings, 0, &call);
        dsc_call_complete(&call);
        hold_to_edition(rehearsal, &call);
    }
}

/* The rows and their rules stay in the library: the scenario is run once, unseen, against them. */
bool scenario_fits_edition(const struct scenario *scenario, const struct sim_settings *settings,
                           struct dsc_buffer *problem)
{
    struct rehearsal rehearsal = { settings, problem, true };
    if (settings->edition == DSC_EDITION_EITHER)
        return true;
    if (!scenario->cast) {
        try_working_channels(&rehearsal);
        return rehearsal.fits;
    }
    struct cast cast = scenario->cast(settings);
    struct world *world =
        world_create(&cast, settings, 1, (struct event_sink){ watch, &rehearsal });
    if (!world)
        return dsc_complain(problem, "out of memory");
    world_run(world, &(struct losses){ 0 });
    world_destroy(world);
    return rehearsal.fits;
}
