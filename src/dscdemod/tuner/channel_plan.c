#include "dscdemod/tuner/channel_plan.h"

#include "base/problem.h"
#include "call/band_plan.h"
#include "dscdemod/fm/fm_receiver.h"

#define VHF_FROM_HZ 30e6
#define DIAL_MAX_HZ 1e12

/* The marine band of Appendix 18. */
enum { MARINE_LOWEST_HZ = 156025000, MARINE_HIGHEST_HZ = 162025000 };

/* MF/HF frequencies this close together share a channel, with 500 Hz to spare on either side. */
#define HF_GROUP_HZ 2000.0

/* A call is taken to be on a frequency when it is this close. */
#define ON_FREQUENCY_HZ 100.0

/* Two channels may measure a call on their border this far apart, and one must still report it. */
#define BORDER_HZ 25.0

static struct channel_shape shape_of(enum dsc_band band)
{
    if (band == DSC_BAND_HF)
        return (struct channel_shape){ HF_CHANNEL_RATE_HZ, .pass_hz = 1550, .stop_hz = 2100 };
    /* What lies between these two aliases, but not into the passband. */
    return (struct channel_shape){ FM_RATE_HZ, .pass_hz = 18000, .stop_hz = 30000 };
}

static enum dsc_band band_at(double hz)
{
    return hz < VHF_FROM_HZ ? DSC_BAND_HF : DSC_BAND_VHF;
}

/* With both tones on MF/HF, and the first sidebands on VHF. */
static bool span_holds(const struct channel_plan *plan, enum dsc_band band, double hz)
{
    const double reach_hz = band == DSC_BAND_HF ? 150 : 2000;
    return hz - reach_hz >= plan->lowest_hz && hz + reach_hz <= plan->highest_hz;
}

/* Keeps the list in rising order, with each frequency once. */
static void watch(struct channel_plan *plan, struct watched added)
{
    size_t place = 0;
    while (place < plan->watched_count && plan->watched[place].hz < added.hz - 0.5)
        place++;
    struct watched *there = &plan->watched[place];
    if (place < plan->watched_count && there->hz < added.hz + 0.5 && there->band == added.band)
        return;
    memmove(there + 1, there, (plan->watched_count++ - place) * sizeof *there);
    *there = added;
}

static void watch_if_in_span(struct channel_plan *plan, enum dsc_band wanted, double hz,
                             bool thorough)
{
    const enum dsc_band band = band_at(hz);
    if ((wanted == DSC_BAND_UNKNOWN || wanted == band) && span_holds(plan, band, hz))
        watch(plan, (struct watched){ hz, band, thorough });
}

static void put_khz(struct dsc_buffer *text, double hz)
{
    dsc_put_decimal(text, hz / 1000, 3);
}

static void put_span(const struct channel_plan *plan, struct dsc_buffer *text)
{
    dsc_put(text, "the span, which is ");
    put_khz(text, plan->lowest_hz);
    dsc_put(text, " to ");
    put_khz(text, plan->highest_hz);
    dsc_put(text, " kHz");
}

static bool watch_list(struct channel_plan *plan, const struct tuner_settings *settings,
                       struct dsc_buffer *problem)
{
    for (size_t i = 0; i < settings->listen_count; i++) {
        const double hz = settings->listen_hz[i];
        const enum dsc_band band =
            settings->band != DSC_BAND_UNKNOWN ? settings->band : band_at(hz);
        if (!span_holds(plan, band, hz)) {
            const bool inside = hz >= plan->lowest_hz && hz <= plan->highest_hz;
            put_khz(problem, hz);
            dsc_put(problem, inside ? " kHz is too near the edge of " : " kHz is outside ");
            put_span(plan, problem);
            return false;
        }
        watch(plan, (struct watched){ hz, band, .thorough = true });
    }
    return true;
}

static bool watch_known(struct channel_plan *plan, const struct tuner_settings *settings,
                        struct dsc_buffer *problem)
{
    if (!watch_list(plan, settings, problem))
        return false;
    if (settings->listen_count > 0 && !settings->listen_all)
        return true;
    for (size_t i = 0; i < DSC_CALLING_FREQUENCY_COUNT; i++)
        watch_if_in_span(plan, settings->band, dsc_calling_frequencies_hz[i], true);
    if (!settings->listen_all)
        return true;
    for (int32_t hz = MARINE_LOWEST_HZ; hz <= MARINE_HIGHEST_HZ; hz += DSC_VHF_STEP_HZ)
        if (dsc_vhf_channel_at(hz) != 0)
            watch_if_in_span(plan, settings->band, hz, false);
    if (plan->watched_count > 0)
        return true;
    dsc_put(problem, "no marine channel is in ");
    put_span(plan, problem);
    return false;
}

/* Channels of one band are added in rising order, and neighbours share what lies between them. */
static void add_channel(struct channel_plan *plan, struct watched first, double last_hz)
{
    const struct channel_shape shape = shape_of(first.band);
    const double centre_hz = (first.hz + last_hz) / 2;
    struct planned_channel *channel = &plan->channels[plan->channel_count++];
    *channel = (struct planned_channel){
        .band = first.band,
        .centre_hz = centre_hz,
        .lowest_hz = fmax(centre_hz - shape.stop_hz, plan->lowest_hz),
        .highest_hz = fmin(centre_hz + shape.stop_hz, plan->highest_hz),
        .thorough = first.thorough,
        .shape = shape,
        .tick_start = plan->tick_length,
        .tick_length = shape.rate_hz / TUNER_TICKS_PER_S,
    };
    plan->tick_length += channel->tick_length;
    if (plan->channel_count == 1 || channel[-1].band != channel->band)
        return;
    struct planned_channel *below = channel - 1;
    const double border_hz = (below->centre_hz + centre_hz) / 2;
    below->highest_hz = fmin(below->highest_hz, border_hz + BORDER_HZ);
    channel->lowest_hz = fmax(channel->lowest_hz, border_hz - BORDER_HZ);
}

static void group_watched(struct channel_plan *plan)
{
    const struct watched *end = plan->watched + plan->watched_count;
    for (const struct watched *first = plan->watched; first < end;) {
        const struct watched *last = first;
        while (first->band == DSC_BAND_HF && last + 1 < end && last[1].band == DSC_BAND_HF &&
               last[1].hz - first->hz <= HF_GROUP_HZ)
            last++;
        add_channel(plan, *first, last->hz);
        first = last + 1;
    }
}

/* On MF/HF the dial may have been set as for either sideband, so three channels lie abreast. */
static void watch_middle(struct channel_plan *plan, enum dsc_band band)
{
    const double middle_hz = (plan->lowest_hz + plan->highest_hz) / 2;
    if (band == DSC_BAND_UNKNOWN && plan->has_dial)
        band = band_at(middle_hz);
    plan->middle_only = true;
    watch(plan, (struct watched){ middle_hz, band, .thorough = true });
    if (band != DSC_BAND_HF)
        add_channel(plan, (struct watched){ middle_hz, DSC_BAND_VHF, .thorough = true }, middle_hz);
    for (int side = -1; side <= 1 && band != DSC_BAND_VHF; side++) {
        const double hz = middle_hz + side * 2300;
        if (span_holds(plan, DSC_BAND_HF, hz))
            add_channel(plan, (struct watched){ hz, DSC_BAND_HF, .thorough = true }, hz);
    }
}

static bool settings_are_sound(const struct tuner_settings *settings, struct dsc_buffer *problem)
{
    const bool listens = settings->listen_count > 0 || settings->listen_all;
    if (settings->rate_hz < TUNER_RATE_MIN_HZ || settings->rate_hz > TUNER_RATE_MAX_HZ)
        return dsc_complain(problem, "a rate of %.0f is not within %d to %d samples a second",
                            settings->rate_hz, TUNER_RATE_MIN_HZ, TUNER_RATE_MAX_HZ);
    if (settings->has_dial && fabs(settings->dial_hz) > DIAL_MAX_HZ)
        return dsc_complain(problem, "%g Hz is no radio frequency", settings->dial_hz);
    if (settings->listen_count > TUNER_LISTEN_MAX)
        return dsc_complain(problem, "no more than %d frequencies can be watched",
                            TUNER_LISTEN_MAX);
    if (listens && !settings->has_dial && !settings->real)
        return dsc_complain(problem,
                            "--listen needs --dial, the radio frequency at the middle of the span");
    return true;
}

bool channel_plan_init(struct channel_plan *plan, const struct tuner_settings *settings,
                       struct dsc_buffer *problem)
{
    if (!settings_are_sound(settings, problem))
        return false;
    memset(plan, 0, sizeof *plan);
    plan->has_dial = settings->has_dial || settings->real;
    plan->dial_hz = settings->has_dial ? settings->dial_hz : 0;
    plan->lowest_hz = plan->dial_hz - (settings->real ? 0 : settings->rate_hz / 2);
    plan->highest_hz = plan->dial_hz + settings->rate_hz / 2;
    if (plan->has_dial && !watch_known(plan, settings, problem))
        return false;
    if (plan->watched_count > 0)
        group_watched(plan);
    else
        watch_middle(plan, settings->band);
    return true;
}

double channel_plan_nearest_hz(const struct channel_plan *plan, double hz)
{
    double nearest_hz = plan->watched[0].hz;
    for (size_t i = 1; i < plan->watched_count; i++)
        if (fabs(plan->watched[i].hz - hz) < fabs(nearest_hz - hz))
            nearest_hz = plan->watched[i].hz;
    return nearest_hz;
}

/* A channel is wide, for the sake of a dial that is wrong. But a call that is plainly on a DSC
 * frequency which the list left out is not wanted. */
bool channel_plan_covers(const struct channel_plan *plan, const struct planned_channel *channel,
                         double hz)
{
    if (hz < channel->lowest_hz || hz > channel->highest_hz)
        return false;
    if (channel->band == DSC_BAND_VHF || plan->middle_only ||
        fabs(channel_plan_nearest_hz(plan, hz) - hz) < DSC_CALLING_STEP_HZ - ON_FREQUENCY_HZ)
        return true;
    for (size_t i = 0; i < DSC_CALLING_FREQUENCY_COUNT; i++)
        if (fabs(dsc_calling_frequencies_hz[i] - hz) < ON_FREQUENCY_HZ)
            return false;
    return true;
}

void channel_plan_describe(const struct channel_plan *plan, struct dsc_buffer *text)
{
    dsc_put(text, "watching ");
    if (plan->middle_only)
        dsc_put(text, plan->has_dial ? "the middle of the span, " : "the middle of the span");
    if (!plan->has_dial)
        return;
    for (size_t i = 0; i < plan->watched_count; i++) {
        dsc_put(text, i == 0 ? "" : i + 1 < plan->watched_count ? ", " : " and ");
        put_khz(text, plan->watched[i].hz);
    }
    dsc_put(text, " kHz");
}
