/* Where a casualty has been, in the order in which the fixes were taken. That is not the order in
 * which they are heard, since a relay may repeat a position that the casualty has since left. */
#ifndef DSC_TRAFFIC_TRACK_H
#define DSC_TRAFFIC_TRACK_H

#include "traffic/report.h"

enum { DSC_TRACK_MAX = 12 };

struct dsc_track_point {
    struct dsc_fix_report fix;
    int64_t taken_ms; /* only for putting the points of one track in order */
    struct {
        uint64_t serial;
        int64_t taken_ms;
    } first; /* the call that first gave this position */
};

/* Zeroed, it is empty. When it is full, the point before the newest gives way. */
struct dsc_track {
    size_t count;
    struct dsc_track_point at[DSC_TRACK_MAX];
};

/* How a report's fix stands to the newest one of the track. */
enum dsc_fix_age {
    DSC_FIX_OLDER,
    DSC_FIX_UNDATED, /* another station gives a new place, but does not say of what time */
    DSC_FIX_NO_NEWS,
    DSC_FIX_NEWER,
};

enum dsc_fix_age dsc_track_compare(const struct dsc_track *track, const struct dsc_report *report);

/* Whether the report quotes a fix that is well before the newest, and yet was not heard before it.
 * In a log with no times, that is the only sign that the calls are out of order. */
bool dsc_track_runs_backwards(const struct dsc_track *track, const struct dsc_report *report);

/* A fix from a damaged call is kept only until there is one from an intact call. */
void dsc_track_add(struct dsc_track *track, const struct dsc_report *report);

/* NULL when the track is empty. */
const struct dsc_fix_report *dsc_track_newest(const struct dsc_track *track);

#endif
