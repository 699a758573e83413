#include "traffic/track.h"

#include <string.h>

enum {
    MINUTE_MS = 60 * 1000,
    DAY_MS = 24 * 60 * MINUTE_MS,
    /* A position is erased after 23.5 hours (M.493 12.7). So a fix that seems older than that is
     * really a little ahead of the receiver's clock. */
    FIX_AHEAD_MAX_MS = 30 * MINUTE_MS,
    /* An answer may be to an attempt that we missed, but hardly to one so long before the last. */
    ANSWER_LAG_MAX_MS = 15 * MINUTE_MS,
};

const struct dsc_fix_report *dsc_track_newest(const struct dsc_track *track)
{
    return track->count > 0 ? &track->at[track->count - 1].fix : NULL;
}

/* The last moment, up to `limit_ms`, at which the clock showed that time of day. */
static int64_t last_showing_ms(int32_t utc_minutes, int64_t limit_ms)
{
    const int64_t before_ms = (limit_ms - (int64_t)utc_minutes * MINUTE_MS) % DAY_MS;
    return limit_ms - (before_ms < 0 ? before_ms + DAY_MS : before_ms);
}

/* A call gives only the time of day of its fix. The day is taken from the time at which the call
 * was heard, or else is the one that brings it nearest to the newest fix. */
static int64_t taken_ms(const struct dsc_track *track, const struct dsc_report *report)
{
    const struct dsc_quantity utc_minutes = report->fix.utc_minutes;
    const bool is_timed = report->heard.clock == DSC_HEARD_AT_UTC;
    const struct dsc_track_point *newest = track->count > 0 ? &track->at[track->count - 1] : NULL;
    const int64_t newest_ms = newest ? newest->taken_ms : 0;
    if (utc_minutes.known)
        return last_showing_ms(utc_minutes.value, is_timed ? report->heard.ms + FIX_AHEAD_MAX_MS
                                                           : newest_ms + DAY_MS / 2);

    /* A fix with no time counts as fresh, unless it is hearsay and the newest has a time. */
    if (report->role != DSC_ROLE_ALERT && newest && newest->fix.utc_minutes.known)
        return newest_ms - 1;
    return is_timed ? report->heard.ms - report->heard.ms % MINUTE_MS : newest_ms;
}

static bool same_position(const struct dsc_position *a, const struct dsc_position *b)
{
    return dsc_same_place(a, b) && (!a->fine || !b->fine ||
                                    (dsc_angle_steps(a->lat_deg) == dsc_angle_steps(b->lat_deg) &&
                                     dsc_angle_steps(a->lon_deg) == dsc_angle_steps(b->lon_deg)));
}

/* Where a report's fix goes: before the point at `index`, or into it if it only repeats it. */
struct place {
    size_t index;
    bool repeats;
    int64_t taken_ms;
};

static struct place find_place(const struct dsc_track *track, const struct dsc_report *report)
{
    const struct dsc_fix_report *fix = &report->fix;
    const bool is_hearsay = report->role != DSC_ROLE_ALERT;
    const int64_t ms = taken_ms(track, report);

    /* Of two fixes of the same minute, that which the casualty has sent last is the newer. */
    size_t after = track->count;
    while (after > 0 && track->at[after - 1].taken_ms + (is_hearsay && fix->utc_minutes.known) > ms)
        after--;

    for (size_t i = track->count; i-- > 0;) {
        const struct dsc_track_point *old = &track->at[i];
        const bool is_neighbour = i + 1 == after || i == after;
        const bool is_quoted = is_hearsay && (!fix->utc_minutes.known || old->taken_ms == ms);
        if ((is_neighbour || is_quoted) && same_position(&old->fix.position, &fix->position))
            return (struct place){ i, true, is_quoted ? old->taken_ms : ms };
    }
    return (struct place){ after, false, ms };
}

enum dsc_fix_age dsc_track_compare(const struct dsc_track *track, const struct dsc_report *report)
{
    if (!report->fix.position.known)
        return DSC_FIX_NO_NEWS;
    const struct place place = find_place(track, report);
    if (place.index + place.repeats < track->count)
        return place.repeats || report->fix.utc_minutes.known || report->role == DSC_ROLE_ALERT
                   ? DSC_FIX_OLDER
                   : DSC_FIX_UNDATED;
    return place.repeats ? DSC_FIX_NO_NEWS : DSC_FIX_NEWER;
}

bool dsc_track_runs_backwards(const struct dsc_track *track, const struct dsc_report *report)
{
    const struct dsc_fix_report *fix = &report->fix;
    if (track->count == 0 || !fix->position.known || !fix->utc_minutes.known)
        return false;
    const struct dsc_track_point *newest = &track->at[track->count - 1];
    const struct place place = find_place(track, report);
    const bool was_heard_before =
        place.repeats && track->at[place.index].first.serial < newest->first.serial;
    return !was_heard_before && !newest->fix.damaged && newest->fix.utc_minutes.known &&
           newest->first.taken_ms - place.taken_ms > ANSWER_LAG_MAX_MS;
}

static void refresh(struct dsc_track_point *old, const struct dsc_fix_report *fix, int64_t ms)
{
    if (!old->fix.position.fine)
        old->fix.position = fix->position;
    if (fix->utc_minutes.known && (ms >= old->taken_ms || !old->fix.utc_minutes.known))
        old->fix.utc_minutes = fix->utc_minutes;
    if (ms > old->taken_ms)
        old->taken_ms = ms;
}

void dsc_track_add(struct dsc_track *track, const struct dsc_report *report)
{
    const struct dsc_fix_report *newest = dsc_track_newest(track);
    if (!report->fix.position.known || (report->damaged && newest && !newest->damaged))
        return;
    if (newest && newest->damaged)
        track->count = 0;

    struct place place = find_place(track, report);
    if (place.repeats) {
        refresh(&track->at[place.index], &report->fix, place.taken_ms);
        return;
    }
    if (track->count == DSC_TRACK_MAX) {
        track->count--;
        if (place.index == DSC_TRACK_MAX) {
            place.index--;
        } else {
            track->at[track->count - 1] = track->at[track->count];
            place.index -= place.index == track->count;
        }
    }
    struct dsc_track_point *point = &track->at[place.index];
    memmove(point + 1, point, (track->count++ - place.index) * sizeof *point);
    *point = (struct dsc_track_point){ report->fix,
                                       place.taken_ms,
                                       { report->heard.serial, place.taken_ms } };
}
