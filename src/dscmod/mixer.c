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
    struct transmission sent;
    bool started;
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
    interference_init(&mixer->interference, &settings->interference, settings->rate_hz,
                      settings->medium == MEDIUM_IQ, dsc_random_bits(&seeds));
    for (size_t path = 0; path < FADING_PATHS; path++)
        fading_init(&mixer->paths[path], settings->fading.spread_hz, settings->rate_hz,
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

bool mixer_add(struct mixer *mixer, const struct transmission *transmission)
{
    struct entry *entry = malloc(sizeof *entry);
    if (entry == NULL)
        return false;
    entry->sent = *transmission;
    entry->started = false;
    struct entry *before = TAILQ_LAST(&mixer->entries, entries);
    while (before != NULL && before->sent.burst.start_s > transmission->burst.start_s)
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
    for (; entry != NULL && entry->sent.burst.start_s < now_s(mixer);
         entry = TAILQ_NEXT(entry, link)) {
        struct burst *burst = &entry->sent.burst;
        if (burst->content != BURST_CALL)
            burst->length_s = fmin(burst->length_s, now_s(mixer) + WIND_UP_S - burst->start_s);
        silent_s = fmax(silent_s, burst_silent_s(burst) + mixer->settings.fading.delay_s);
    }
    while (entry != NULL)
        entry = drop(mixer, entry);
    return silent_s;
}

static bool overlap(const struct burst *a, const struct burst *b)
{
    const double apart_hz = fabs(burst_middle_hz(a) - burst_middle_hz(b));
    const bool audio_of_two_bands = a->baud != b->baud && a->carrier_hz == b->carrier_hz;
    return a->start_s < burst_end_s(b) && b->start_s < burst_end_s(a) &&
           (audio_of_two_bands || apart_hz < burst_half_width_hz(a) + burst_half_width_hz(b));
}

bool mixer_would_pile(const struct mixer *mixer, const struct transmission *transmission)
{
    const struct entry *entry = TAILQ_FIRST(&mixer->entries);
    for (; entry != NULL; entry = TAILQ_NEXT(entry, link))
        if (entry->sent.recording != transmission->recording &&
            overlap(&entry->sent.burst, &transmission->burst))
            return true;
    return false;
}

bool mixer_sounds_before(const struct mixer *mixer, double time_s)
{
    const struct entry *first = TAILQ_FIRST(&mixer->entries);
    return first != NULL && first->sent.burst.start_s < time_s;
}

/* The frames that are being rendered. Radio signals gather in `iq`, and audio in `samples`. */
struct block {
    double first_s;
    size_t count;
    float *samples;
    float complex iq[MIXER_BLOCK];
    float complex gains[FADING_PATHS][MIXER_BLOCK];
};

static void add_burst(const struct mixer *mixer, struct burst *burst, struct block *block)
{
    const struct mixer_settings *settings = &mixer->settings;
    for (size_t path = 0; path < (fades(mixer) ? FADING_PATHS : 1); path++) {
        const double first_s = block->first_s - (double)path * settings->fading.delay_s;
        const float complex *gains = fades(mixer) ? block->gains[path] : NULL;
        if (settings->medium == MEDIUM_AUDIO)
            burst_add(burst, first_s, settings->rate_hz, gains, block->samples, block->count);
        else
            burst_add_iq(burst, first_s, settings->rate_hz, gains, block->iq, block->count);
    }
}

static void add_bursts(struct mixer *mixer, struct block *block)
{
    const struct mixer_settings *settings = &mixer->settings;
    struct entry *entry = TAILQ_FIRST(&mixer->entries);
    while (entry != NULL && entry->sent.burst.start_s < now_s(mixer)) {
        if (!entry->started && settings->on_start != NULL)
            settings->on_start(settings->context, &entry->sent);
        entry->started = true;
        add_burst(mixer, &entry->sent.burst, block);
        const bool over =
            burst_silent_s(&entry->sent.burst) + settings->fading.delay_s <= now_s(mixer);
        entry = over ? drop(mixer, entry) : TAILQ_NEXT(entry, link);
    }
}

void mixer_render(struct mixer *mixer, float *samples, size_t count)
{
    const enum medium medium = mixer->settings.medium;
    struct block block;
    block.first_s = now_s(mixer);
    block.count = count;
    block.samples = samples;
    memset(samples, 0, count * sizeof *samples);
    if (medium != MEDIUM_AUDIO)
        memset(block.iq, 0, sizeof block.iq);
    for (size_t path = 0; path < FADING_PATHS && fades(mixer); path++)
        fading_next(&mixer->paths[path], block.gains[path], count);

    mixer->position += count;
    add_bursts(mixer, &block);
    if (medium == MEDIUM_IQ)
        memcpy(samples, block.iq, count * sizeof *block.iq);
    for (size_t i = 0; i < count && medium == MEDIUM_REAL_RADIO; i++)
        samples[i] = crealf(block.iq[i]);
    interference_add(&mixer->interference, samples, count);
    for (size_t i = 0; i < (medium == MEDIUM_IQ ? 2 * count : count); i++)
        samples[i] *= mixer->amplitude;
}
