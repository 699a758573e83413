/* Which of the fixes that gpsd reports may be believed, and for how long. It is handed the time, in
 * milliseconds of a clock that never jumps: a computer with no battery can be days out. */
#ifndef DSC_HOST_FIXES_H
#define DSC_HOST_FIXES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct dsc_fix {
    double lat_deg;
    double lon_deg;
    int64_t utc_ms;    /* by the receiver; 0 when it does not say */
    double speed_kn;   /* NAN when unknown */
    double course_deg; /* NAN when unknown */
};

/* From the worst to the best. The first two are never used. */
enum dsc_fix_quality {
    DSC_FIX_VOID,
    DSC_FIX_SIMULATED,
    DSC_FIX_MANUAL,
    DSC_FIX_DEAD_RECKONED,
    DSC_FIX_REAL,
};

enum {
    DSC_FIX_LIFETIME_MS = (23 * 60 + 30) * 60 * 1000, /* M.493 12.7 */
    DSC_FIX_PROBATION_MS = 1200,
    DSC_FIX_DEVICES_MAX = 8,
    DSC_FIX_DOUBTS_MAX = 16,
    DSC_DEVICE_PATH_SIZE = 128,
};

struct dsc_held_fix {
    struct dsc_fix fix;
    enum dsc_fix_quality quality; /* DSC_FIX_VOID when none is held */
    int64_t taken_ms;             /* when its time was first reported */
    bool time_runs;               /* the receiver's time has been seen to change */
};

/* Zeroed, it has heard nothing. */
struct dsc_fixes {
    struct dsc_fix_device {
        char path[DSC_DEVICE_PATH_SIZE];
        struct dsc_held_fix latest;
        struct dsc_held_fix believed;
        int64_t probation_began_ms;
        int64_t reported_ms;
        bool on_probation;
    } devices[DSC_FIX_DEVICES_MAX];
    size_t device_count;

    /* A sentence does not name its device, so its position ties it to a report. */
    struct dsc_fix_doubt {
        double lat_deg, lon_deg;
        enum dsc_fix_quality quality;
        int64_t until_ms;
    } doubts[DSC_FIX_DOUBTS_MAX];
    size_t next_doubt;
    int64_t void_heard_ms;
};

/* Takes any line from a receiver. gpsd reports some void, manual and simulated fixes as good ones,
 * and only the RMC, GGA, GLL and GNS sentences behind its reports tell. */
void dsc_fixes_hear(struct dsc_fixes *fixes, const char *sentence, int64_t now_ms);

/* Takes one of gpsd's reports. Beyond the limit, the device longest silent is forgotten. */
void dsc_fixes_report(struct dsc_fixes *fixes, const char *path, const struct dsc_fix *fix,
                      enum dsc_fix_quality quality, int64_t now_ms);

struct dsc_fix_choice {
    struct dsc_held_fix best; /* the best current fix; else the last, perhaps expired; else void */
    bool current;
    bool simulator_heard;
    bool undecided; /* a better fix is on probation */
};

struct dsc_fix_choice dsc_fixes_choose(const struct dsc_fixes *fixes, int64_t now_ms);

#endif
