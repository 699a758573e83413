#include "dscdec/own_position.h"

#include "host/diagnostics.h"

enum { FIRST_FIX_WAIT_MS = 3000 };

static struct dsc_position ask_gpsd(struct own_position *own, int wait_ms)
{
    struct dsc_fix fix;
    struct dsc_buffer problem = { 0 };
    const enum dsc_gpsd_state state = dsc_gpsd_fix(own->gpsd, wait_ms, &fix, &problem);
    if (state != own->told && state != DSC_GPSD_FIX) {
        const char *remedy = own->fixed.known ? "using --position" : "no range or bearing";
        if (state < DSC_GPSD_UNREACHABLE)
            remedy = state == DSC_GPSD_LOST ? "using its last fix" : "using it";
        dsc_warn("%s; %s for now", dsc_buffer_text(&problem), remedy);
    }
    dsc_buffer_free(&problem);
    own->told = state;
    own->ever_reached |= state != DSC_GPSD_UNREACHABLE;
    if (state < DSC_GPSD_UNREACHABLE)
        return dsc_position_at(fix.lat_deg, fix.lon_deg);
    return own->fixed;
}

void own_position_follow_gpsd(struct own_position *own, const char *address)
{
    own->gpsd = dsc_gpsd_create(address);
    own->told = DSC_GPSD_FIX;
    ask_gpsd(own, FIRST_FIX_WAIT_MS);
}

struct dsc_position own_position_now(struct own_position *own)
{
    return own->gpsd ? ask_gpsd(own, 0) : own->fixed;
}

void own_position_close(struct own_position *own)
{
    struct dsc_fix unused;
    struct dsc_buffer told_already = { 0 };
    if (own->gpsd && !own->ever_reached &&
        dsc_gpsd_fix(own->gpsd, 0, &unused, &told_already) == DSC_GPSD_UNREACHABLE)
        dsc_raise_exit_status(DSC_EXIT_FAILED);
    dsc_buffer_free(&told_already);
    dsc_gpsd_destroy(own->gpsd);
}
