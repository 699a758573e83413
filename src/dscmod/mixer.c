#include "dscmod/mixer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

/* Leaves room for four calls at once, or for the peaks of fading. */
static const double USUAL_AMPLITUDE = 0.25;
static const double FADING_PEAK = 3.5;
static const double PRE_EMPHASIS_PEAK = 1.25;

static const double WIND_UP_S = 0.01;

struct entry {
    TAILQ_ENTRY(entry) link;
    struct burst burst;
};

struct mixer {
    struct mixer_settings settings;
    float amplitude;
    uint64_t position;
    size_t count;
    TAILQ_HEAD(entries, entry) entries; /* by their start */
    struct fading_path paths[FADING_PATHS];
    struct interference interference;
};

static bool fades(const struct mixer *mixer)
{
    return mixer->settings.fading.spread_hz > 0;
}

static double choose_amplitude(const struct mixer *mixer)
{
    if (mixer->settings.has_level)
        return pow(10, mixer->settings.level_db / 20);
    const double call_peak = fades(mixer) ? FADING_PEAK : PRE_EMPHASIS_PEAK;
    return fmin(USUAL_AMPLITUDE, 1 / (call_peak + interference_peak(&mixer->interference)));
}

struct mixer *mixer_create(const struct mixer_settings *settings)
{
    struct mixer *mixer = calloc(1, sizeof *mixer);
    if (mixer == NULL)
        return NULL;
    mixer->settings = *settings;
    TAILQ_INIT(&mixer->entries);

    /* Each effect has numbers of its own, so that adding one leaves the others as they were. */
    struct dsc_random seeds = { settings->seed };
    interference_start(&mixer->interference, &settings->interference, settings->rate_hz,
                       dsc_random_bits(&seeds));
    for (size_t path = 0; path < FADING_PATHS; path++)
        fading_start(&mixer->paths[path], settings->fading.spread_hz, settings->rate_hz,
                     dsc_random_bits(&seeds));
    mixer->amplitude = (float)choose_amplitude(mixer);
    return mixer;
}

/* Returns the entry after it. */
static struct entry *drop(struct mixer *mixer, struct entry *entry)
{
    struct entry *next = TAILQ_NEXT(entry, link);
    TAILQ_REMOVE(&mixer->entries, entry, link);
    free(entry);
    mixer->count--;
    return next;
}

void mixer_destroy(struct mixer *mixer)
{
    for (struct entry *entry = TAILQ_FIRST(&mixer->entries); entry != NULL;)
        entry = drop(mixer, entry);
    free(mixer);
}

uint64_t mixer_position(const struct mixer *mixer)
{
    return mixer->position;
}

static double now_s(const struct mixer *mixer)
{
    return (double)mixer->position / mixer->settings.rate_hz;
}

bool mixer_is_full(const struct mixer *mixer)
{
    return mixer->count >= MIXER_CAPACITY;
}

bool mixer_add(struct mixer *mixer, const struct burst *burst)
{
    struct entry *entry = malloc(sizeof *entry);
    if (entry == NULL)
        return false;
    entry->burst = *burst;
    struct entry *before = TAILQ_LAST(&mixer->entries, entries);
    while (before != NULL && before->burst.start_s > burst->start_s)
        before = TAILQ_PREV(before, entries, link);
    if (before == NULL)
        TAILQ_INSERT_HEAD(&mixer->entries, entry, link);
    else
        TAILQ_INSERT_AFTER(&mixer->entries, before, entry, link);
    mixer->count++;
    return true;
}

double mixer_wind_up(struct mixer *mixer)
{
    double silent_s = now_s(mixer);
    struct entry *entry = TAILQ_FIRST(&mixer->entries);
    for (; entry != NULL && entry->burst.start_s < now_s(mixer); entry = TAILQ_NEXT(entry, link)) {
        struct burst *burst = &entry->burst;
        if (burst->content != BURST_CALL)
            burst->length_s = fmin(burst->length_s, now_s(mixer) + WIND_UP_S - burst->start_s);
        silent_s = fmax(silent_s, burst_silent_s(burst) + mixer->settings.fading.delay_s);
    }
    while (entry != NULL)
        entry = drop(mixer, entry);
    return silent_s;
}

void mixer_render(struct mixer *mixer, float *samples, size_t count)
{
    const unsigned rate_hz = mixer->settings.rate_hz;
    const double delay_s = mixer->settings.fading.delay_s;
    const double first_s = now_s(mixer);
    mixer->position += count;

    float complex gains[FADING_PATHS][MIXER_BLOCK];
    for (size_t path = 0; path < FADING_PATHS && fades(mixer); path++)
        fading_next(&mixer->paths[path], gains[path], count);

    memset(samples, 0, count * sizeof *samples);
    struct entry *entry = TAILQ_FIRST(&mixer->entries);
    while (entry != NULL && entry->burst.start_s < now_s(mixer)) {
        burst_add(&entry->burst, first_s, rate_hz, fades(mixer) ? gains[0] : NULL, samples, count);
        if (fades(mixer))
            burst_add(&entry->burst, first_s - delay_s, rate_hz, gains[1], samples, count);
        const bool over = burst_silent_s(&entry->burst) + delay_s <= now_s(mixer);
        entry = over ? drop(mixer, entry) : TAILQ_NEXT(entry, link);
    }
    interference_add(&mixer->interference, samples, count);
    for (size_t i = 0; i < count; i++)
        samples[i] *= mixer->amplitude;
}
