#include "host/fixes.h"

#include "base/count.h"
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    CURRENT_MS = 10000,
    CURRENT_BESIDE_VOID_MS = 2500, /* gpsd may report nothing at all when a fix turns void */
    DOUBT_MS = 2000,               /* longer than a receiver's cycle of sentences */
    SENTENCE_SIZE = 160,
    FIELDS_MAX = 16,
};

/* gpsd rounds a position to seven decimals or more. */
static const double SAME_PLACE_DEG = 2e-7;

/* NMEA 0183: the numbers of the fields, or 0 for one that the sentence lacks. */
static const struct layout {
    const char *type;
    size_t position, status, mode;
} LAYOUTS[] = {
    { "RMC", 3, 2, 12 },
    { "GGA", 2, 0, 6 },
    { "GLL", 1, 6, 7 },
    { "GNS", 2, 0, 6 },
};

/* GGA's quality is a digit. The others have a letter, and GNS one for each constellation. */
static enum dsc_fix_quality quality_of_mode(const char *mode)
{
    if (strpbrk(mode, "8S"))
        return DSC_FIX_SIMULATED;
    if (strpbrk(mode, "7M"))
        return DSC_FIX_MANUAL;
    if (strpbrk(mode, "6E"))
        return DSC_FIX_DEAD_RECKONED;
    return *mode != '\0' && mode[strspn(mode, "0N")] == '\0' ? DSC_FIX_VOID : DSC_FIX_REAL;
}

/* From ddmm.mmmm and its hemisphere; NAN, which is near nothing, when there is none. */
static double angle_deg(const char *digits, const char *hemisphere)
{
    double value = 0;
    if (!dsc_parse_decimal(digits, &value))
        return NAN;
    const double degrees = floor(value / 100) + fmod(value, 100) / 60;
    return *hemisphere == 'S' || *hemisphere == 'W' ? -degrees : degrees;
}

void dsc_fixes_hear(struct dsc_fixes *fixes, const char *sentence, int64_t now_ms)
{
    char copy[SENTENCE_SIZE];
    snprintf(copy, sizeof copy, "%s", sentence);
    copy[strcspn(copy, "*\r\n")] = '\0';
    const char *fields[FIELDS_MAX];
    char *rest = copy;
    for (size_t i = 0; i < FIELDS_MAX; i++)
        fields[i] = rest ? strsep(&rest, ",") : "";
    if (*copy != '$' || copy[1] == 'P' || strlen(copy) != strlen("$GPRMC"))
        return;

    for (size_t i = 0; i < DSC_COUNT(LAYOUTS); i++) {
        const struct layout *layout = &LAYOUTS[i];
        if (strcmp(copy + strlen("$GP"), layout->type) != 0)
            continue;
        /* The status must be V beside modes E, M and S, and the mode then says more. */
        enum dsc_fix_quality quality = quality_of_mode(fields[layout->mode]);
        if (quality == DSC_FIX_REAL && layout->status && *fields[layout->status] == 'V')
            quality = DSC_FIX_VOID;
        if (quality == DSC_FIX_REAL)
            return;
        if (quality == DSC_FIX_VOID)
            fixes->void_heard_ms = now_ms;
        const char *const *position = fields + layout->position;
        fixes->doubts[fixes->next_doubt] =
            (struct dsc_fix_doubt){ angle_deg(position[0], position[1]),
                                    angle_deg(position[2], position[3]), quality,
                                    now_ms + DOUBT_MS };
        fixes->next_doubt = (fixes->next_doubt + 1) % DSC_FIX_DOUBTS_MAX;
    }
}

static enum dsc_fix_quality doubted(const struct dsc_fixes *fixes, const struct dsc_fix *fix,
                                    enum dsc_fix_quality quality, int64_t now_ms)
{
    if (!(fabs(fix->lat_deg) <= 90 && fabs(fix->lon_deg) <= 180))
        return DSC_FIX_VOID;
    for (size_t i = 0; i < DSC_FIX_DOUBTS_MAX; i++) {
        const struct dsc_fix_doubt *doubt = &fixes->doubts[i];
        if (now_ms < doubt->until_ms && doubt->quality < quality &&
            fabs(doubt->lat_deg - fix->lat_deg) < SAME_PLACE_DEG &&
            fabs(doubt->lon_deg - fix->lon_deg) < SAME_PLACE_DEG)
            quality = doubt->quality;
    }
    return quality;
}

static struct dsc_fix_device *device_at(struct dsc_fixes *fixes, const char *path)
{
    struct dsc_fix_device *device = fixes->devices;
    for (size_t i = 0; i < fixes->device_count; i++) {
        if (strncmp(fixes->devices[i].path, path, DSC_DEVICE_PATH_SIZE - 1) == 0)
            return &fixes->devices[i];
        if (fixes->devices[i].reported_ms < device->reported_ms)
            device = &fixes->devices[i];
    }
    if (fixes->device_count < DSC_FIX_DEVICES_MAX)
        device = &fixes->devices[fixes->device_count++];
    *device = (struct dsc_fix_device){ 0 };
    snprintf(device->path, sizeof device->path, "%s", path);
    return device;
}

static bool is_usable(enum dsc_fix_quality quality)
{
    return quality > DSC_FIX_SIMULATED;
}

/* gpsd's first report of a cycle may come before the sentence that says "simulator". So a device is
 * on probation until it has stayed usable into the next cycle, or for as long as one takes. */
static bool is_on_probation(const struct dsc_fix_device *device, int64_t now_ms)
{
    return device->on_probation && now_ms - device->probation_began_ms < DSC_FIX_PROBATION_MS;
}

static struct dsc_held_fix believed_fix(const struct dsc_fix_device *device, int64_t now_ms)
{
    const bool believed = is_usable(device->latest.quality) && !is_on_probation(device, now_ms);
    return believed ? device->latest : device->believed;
}

void dsc_fixes_report(struct dsc_fixes *fixes, const char *path, const struct dsc_fix *fix,
                      enum dsc_fix_quality quality, int64_t now_ms)
{
    struct dsc_fix_device *device = device_at(fixes, path);
    struct dsc_held_fix *latest = &device->latest;
    const bool both_timed = fix->utc_ms != 0 && latest->fix.utc_ms != 0;
    const bool next_cycle = both_timed && fix->utc_ms != latest->fix.utc_ms;
    quality = doubted(fixes, fix, quality, now_ms);
    device->believed = believed_fix(device, now_ms);

    if (!is_usable(latest->quality) || now_ms - device->reported_ms > CURRENT_MS) {
        device->on_probation = true;
        device->probation_began_ms = now_ms;
    } else if (next_cycle) {
        device->on_probation = false;
    }
    /* A receiver that repeats one time and one place has no new fix. */
    if (!both_timed || next_cycle || fix->lat_deg != latest->fix.lat_deg ||
        fix->lon_deg != latest->fix.lon_deg)
        latest->taken_ms = now_ms;
    latest->time_runs |= next_cycle;
    latest->fix = *fix;
    latest->quality = quality;
    device->reported_ms = now_ms;
}

static bool is_current(const struct dsc_fixes *fixes, const struct dsc_fix_device *device,
                       int64_t now_ms)
{
    const bool void_since = fixes->void_heard_ms > device->reported_ms;
    return is_usable(device->latest.quality) &&
           now_ms - device->latest.taken_ms <= (void_since ? CURRENT_BESIDE_VOID_MS : CURRENT_MS);
}

struct dsc_fix_choice dsc_fixes_choose(const struct dsc_fixes *fixes, int64_t now_ms)
{
    struct dsc_fix_choice choice = { 0 };
    enum dsc_fix_quality awaited = DSC_FIX_VOID;
    for (size_t i = 0; i < fixes->device_count; i++) {
        const struct dsc_fix_device *device = &fixes->devices[i];
        const struct dsc_held_fix held = believed_fix(device, now_ms);
        bool current = is_current(fixes, device, now_ms);
        if (current && is_on_probation(device, now_ms)) {
            awaited = device->latest.quality > awaited ? device->latest.quality : awaited;
            current = false;
        }
        choice.simulator_heard |= device->latest.quality == DSC_FIX_SIMULATED &&
                                  now_ms - device->reported_ms <= CURRENT_MS;
        const bool better =
            current ? !choice.current || held.quality > choice.best.quality
                    : !choice.current && is_usable(held.quality) &&
                          (!is_usable(choice.best.quality) || held.taken_ms > choice.best.taken_ms);
        if (better) {
            choice.best = held;
            choice.current = current;
        }
    }
    choice.undecided = awaited > (choice.current ? choice.best.quality : DSC_FIX_VOID);
    return choice;
}
