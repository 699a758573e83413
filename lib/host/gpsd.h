/* The own position from gpsd. A thread follows it and reconnects, so no caller waits longer than
 * it chooses to, whatever the network or the daemon does. */
#ifndef DSC_HOST_GPSD_H
#define DSC_HOST_GPSD_H

#include <stdint.h>

struct dsc_fix {
    double lat_deg;
    double lon_deg;
    int64_t utc_ms;
    double speed_kn;   /* NAN when unknown */
    double course_deg; /* NAN when unknown */
};

enum dsc_gpsd_state {
    DSC_GPSD_FIX,
    DSC_GPSD_LOST,        /* gpsd has gone, but its last fix still holds */
    DSC_GPSD_UNREACHABLE, /* from here on there is no position */
    DSC_GPSD_NO_FIX,
    DSC_GPSD_STALE, /* older than 23.5 h: M.493 12.7 */
};

struct dsc_gpsd;

/* `address` is the argument of --gpsd: HOST, HOST:PORT, [IPV6]:PORT or NULL for the local one.
 * A malformed address, or a build without libgps, is a usage error. */
struct dsc_gpsd *dsc_gpsd_open(const char *address);
void dsc_gpsd_close(struct dsc_gpsd *gpsd);

/* Waits up to `wait_ms` for a usable fix, but not for a gpsd that has refused the connection.
 * Fills `fix` with the latest for DSC_GPSD_FIX and DSC_GPSD_LOST. */
enum dsc_gpsd_state dsc_gpsd_fix(struct dsc_gpsd *gpsd, int wait_ms, struct dsc_fix *fix);

/* The state in words, such as "gpsd at localhost:2947 has no fix". Valid until the next call. */
const char *dsc_gpsd_explain(struct dsc_gpsd *gpsd, enum dsc_gpsd_state state);

#endif
