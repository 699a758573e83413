/* The own position from gpsd. A thread follows it and reconnects, so no caller waits longer than
 * it chooses to, whatever the network or the daemon does. */
#ifndef DSC_HOST_GPSD_H
#define DSC_HOST_GPSD_H

#include "base/buffer.h"
#include "host/fixes.h"

enum dsc_gpsd_state {
    DSC_GPSD_FIX,
    DSC_GPSD_DOUBTFUL,    /* current, but entered by hand, dead-reckoned or of doubtful age */
    DSC_GPSD_LOST,        /* gpsd or its fix has gone, but the last fix still holds */
    DSC_GPSD_UNREACHABLE, /* from here on there is no position */
    DSC_GPSD_NO_FIX,
    DSC_GPSD_SIMULATED,
    DSC_GPSD_STALE, /* older than 23.5 h: M.493 12.7 */
};

struct dsc_gpsd;

/* `address` is the argument of --gpsd: HOST, HOST:PORT, [IPV6]:PORT or NULL for the local one.
 * A malformed address, or a build without libgps, is a usage error. */
struct dsc_gpsd *dsc_gpsd_create(const char *address);
void dsc_gpsd_destroy(struct dsc_gpsd *gpsd);

/* Waits up to `wait_ms` for a fix, and a second more to judge one that came in that time; but not
 * for a gpsd that has refused the connection. Fills `fix` in the first three states. In all but
 * the first, appends words such as "gpsd at localhost:2947 has no fix" to `problem`. */
enum dsc_gpsd_state dsc_gpsd_fix(struct dsc_gpsd *gpsd, int wait_ms, struct dsc_fix *fix,
                                 struct dsc_buffer *problem);

#endif
