#include "dscdec/own_position.h"

#include "host/diagnostics.h"

enum { FIRST_FIX_WAIT_MS = 3000 };

static struct dsc_position ask_gpsd(struct whereabouts *whereabouts, int wait_ms)
{
    struct dsc_fix fix;
    const enum dsc_gpsd_state state = dsc_gpsd_fix(whereabouts->gpsd, wait_ms, &fix);
    if (state != whereabouts->told && state != DSC_GPSD_FIX) {
        const char *remedy = whereabouts->fixed.known ? "using --position" : "no range or bearing";
        dsc_warn("%s; %s for now", dsc_gpsd_explain(whereabouts->gpsd, state),
                 state == DSC_GPSD_LOST ? "using its last fix" : remedy);
    }
    whereabouts->told = state;
    whereabouts->ever_reached |= state != DSC_GPSD_UNREACHABLE;
    if (state == DSC_GPSD_FIX || state == DSC_GPSD_LOST)
        return dsc_position_at(fix.lat_deg, fix.lon_deg);
    return whereabouts->fixed;
}

void whereabouts_follow_gpsd(struct whereabouts *whereabouts, const char *address)
{
    whereabouts->gpsd = dsc_gpsd_open(address);
    whereabouts->told = DSC_GPSD_FIX;
    ask_gpsd(whereabouts, FIRST_FIX_WAIT_MS);
}

struct dsc_position whereabouts_now(struct whereabouts *whereabouts)
{
    return whereabouts->gpsd ? ask_gpsd(whereabouts, 0) : whereabouts->fixed;
}

void whereabouts_close(struct whereabouts *whereabouts)
{
    struct dsc_fix unused;
    if (whereabouts->gpsd && !whereabouts->ever_reached &&
        dsc_gpsd_fix(whereabouts->gpsd, 0, &unused) == DSC_GPSD_UNREACHABLE)
        dsc_raise_exit_status(DSC_EXIT_FAILED);
    dsc_gpsd_close(whereabouts->gpsd);
}
