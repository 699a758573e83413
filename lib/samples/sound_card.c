#include "samples/sound_card.h"

#include "host/diagnostics.h"

#if DSC_WITH_PORTAUDIO

#include "host/clock.h"
#include "host/output.h"
#include "host/stop.h"
#include "samples/sample_ring.h"

#include <pa_linux_alsa.h>
#include <portaudio.h>
#include <stdlib.h>
#include <time.h>

enum {
    CAPTURE_QUEUE_MS = 5000,
    CAPTURE_LATENCY_MS = 1200, /* a small computer under load can stall for a second */
    CAPTURE_PERIODS = 24,      /* so that the samples still come every 50 ms */
    /* A gap spoils a call for every listener, so the card holds enough to outlast a busy spell. */
    PLAYBACK_LATENCY_MS = 400,
    PLAYBACK_QUEUE_MS = 600, /* refills the card's whole buffer, 5/4 of its latency, at once */
    DRAIN_MARGIN_MS = 200,   /* the rest of that buffer, and a sound server's own */
    NAP_MS = 20,
    /* A sound server that was idle takes up to 2 s to begin. */
    STALL_MS = 5000,
    LAG_READINGS = 25,
    LAG_STEP_MS = 250, /* far more than jitter or drift adds between two rounds of readings */
};

struct dsc_card {
    const char *name;
    enum dsc_card_use use;
    struct dsc_sound_format format;
    PaStream *stream;
    bool started;
    bool lost;
    struct dsc_ring queue;
    atomic_bool slipped; /* samples were dropped, or silence was played in their place */
    bool slip_reported;
    int64_t last_nap_ms;

    /* How far the capture is behind the clock: the least in this round of readings, and the last.
     */
    uint64_t lag_readings;
    int64_t lag_ms, last_lag_ms;
};

static void start_portaudio(void)
{
    dsc_hush_libraries(); /* ALSA and JACK print some 80 lines while they look for cards */
    const PaError error = Pa_Initialize();
    if (error != paNoError)
        dsc_die(DSC_EXIT_FAILED, "cannot use the sound cards: %s", Pa_GetErrorText(error));
}

static int channels_for(PaDeviceIndex device, enum dsc_card_use use)
{
    const PaDeviceInfo *info = Pa_GetDeviceInfo(device);
    return use == DSC_CARD_CAPTURE ? info->maxInputChannels : info->maxOutputChannels;
}

void dsc_cards_list(enum dsc_card_use use)
{
    struct dsc_buffer line = { 0 };
    start_portaudio();
    for (PaDeviceIndex device = 0; device < Pa_GetDeviceCount(); device++) {
        if (channels_for(device, use) == 0)
            continue;
        dsc_put_printable(&line, Pa_GetDeviceInfo(device)->name);
        dsc_put_char(&line, '\n');
        dsc_write_record(&line);
    }
    Pa_Terminate();
    dsc_buffer_free(&line);
}

static PaDeviceIndex find_device(const char *wanted, enum dsc_card_use use)
{
    const bool capture = use == DSC_CARD_CAPTURE;
    struct dsc_buffer names = { 0 };
    PaDeviceIndex found = paNoDevice;
    int matches = 0;
    for (PaDeviceIndex device = 0; device < Pa_GetDeviceCount(); device++) {
        const char *name = Pa_GetDeviceInfo(device)->name;
        if (channels_for(device, use) == 0 || strcasestr(name, wanted) == NULL)
            continue;
        found = device;
        if (strcasecmp(name, wanted) == 0) {
            matches = 1;
            break;
        }
        dsc_put_format(&names, "%s'%s'", matches++ > 0 ? ", " : "", name);
    }
    if (matches == 0)
        dsc_fail(DSC_EXIT_FAILED,
                 "no %s device has '%s' in its name; see --list-devices. A card that is busy is "
                 "not listed, "
                 "nor are PulseAudio's or PipeWire's %s: for those, use --device pulse and set %s",
                 capture ? "input" : "output", wanted, capture ? "sources" : "sinks",
                 capture ? "PULSE_SOURCE" : "PULSE_SINK");
    if (matches > 1)
        dsc_fail(DSC_EXIT_USAGE, "'%s' matches several devices: %s", wanted,
                 dsc_buffer_text(&names));
    dsc_buffer_free(&names);
    if (matches != 1)
        exit(dsc_finish());
    return found;
}

/* Runs in PortAudio's thread. */
static int exchange(const void *captured, void *to_play, unsigned long frames,
                    const PaStreamCallbackTimeInfo *time, PaStreamCallbackFlags flags,
                    void *context)
{
    (void)time;
    struct dsc_card *card = context;
    const size_t count = frames * card->format.channels;
    if (card->use == DSC_CARD_CAPTURE) {
        if (dsc_ring_put(&card->queue, captured, count) < count || (flags & paInputOverflow) != 0)
            card->slipped = true;
        return paContinue;
    }
    const size_t ready = dsc_ring_take(&card->queue, to_play, count);
    memset((int16_t *)to_play + ready, 0, (count - ready) * sizeof(int16_t));
    if (ready < count || (flags & paOutputUnderflow) != 0)
        card->slipped = true;
    return paContinue;
}

static PaError open_stream(struct dsc_card *card, PaDeviceIndex device, unsigned rate_hz)
{
    const bool capture = card->use == DSC_CARD_CAPTURE;
    const int latency_ms = capture ? CAPTURE_LATENCY_MS : PLAYBACK_LATENCY_MS;
    if (capture)
        PaAlsa_SetNumPeriods(CAPTURE_PERIODS);
    const PaStreamParameters parameters = { .device = device,
                                            .channelCount = (int)card->format.channels,
                                            .sampleFormat = paInt16,
                                            .suggestedLatency = latency_ms / 1000.0 };
    return Pa_OpenStream(&card->stream, capture ? &parameters : NULL, capture ? NULL : &parameters,
                         rate_hz, paFramesPerBufferUnspecified, paDitherOff, exchange, card);
}

struct dsc_card *dsc_card_create(const char *name, enum dsc_card_use use,
                                 struct dsc_sound_format *format)
{
    start_portaudio();
    const PaDeviceIndex device = find_device(name, use);
    const PaDeviceInfo *info = Pa_GetDeviceInfo(device);
    if (format->channels == 0)
        format->channels = channels_for(device, use) >= 2 ? 2 : 1;
    const bool any_rate = format->rate_hz == 0;
    if (any_rate)
        format->rate_hz = DSC_RATE_DEFAULT_HZ;

    struct dsc_card *card = dsc_need_memory(malloc(sizeof *card));
    *card = (struct dsc_card){ .name = info->name, .use = use, .format = *format };
    PaError error = open_stream(card, device, format->rate_hz);
    if (error == paInvalidSampleRate && any_rate && info->defaultSampleRate >= DSC_RATE_MIN_HZ &&
        info->defaultSampleRate <= DSC_RATE_MAX_HZ) {
        format->rate_hz = (unsigned)info->defaultSampleRate;
        error = open_stream(card, device, format->rate_hz);
    }
    if (error != paNoError) {
        free(card);
        dsc_die(DSC_EXIT_FAILED, "%s: cannot open %u channel(s) at %u Hz: %s", info->name,
                format->channels, format->rate_hz, Pa_GetErrorText(error));
    }
    card->format = *format;
    const size_t queue_ms = use == DSC_CARD_CAPTURE ? CAPTURE_QUEUE_MS : PLAYBACK_QUEUE_MS;
    card->queue.capacity = format->rate_hz * queue_ms / 1000 * format->channels;
    card->queue.samples = dsc_need_memory(malloc(card->queue.capacity * sizeof(int16_t)));
    return card;
}

const char *dsc_card_name(const struct dsc_card *card)
{
    return card->name;
}

/* One message for a run of slips. */
static void report_slips(struct dsc_card *card)
{
    const bool slipped = atomic_exchange(&card->slipped, false);
    if (slipped && !card->slip_reported)
        dsc_warn("%s: %s", card->name,
                 card->use == DSC_CARD_CAPTURE ? "overrun: some audio was lost"
                                               : "underrun: the audio had a gap");
    card->slip_reported = slipped;
}

/* A sound server whose buffer overflows drops samples without a word. That shows as a step in the
 * lag that is still there once everything has been read. */
static void check_lag(struct dsc_card *card)
{
    const uint64_t frames = card->queue.put / card->format.channels;
    const int64_t lag_ms = dsc_monotonic_ms() - (int64_t)(frames * 1000 / card->format.rate_hz);
    if (card->lag_readings % LAG_READINGS == 0 || lag_ms < card->lag_ms)
        card->lag_ms = lag_ms;
    if (++card->lag_readings % LAG_READINGS != 0)
        return;
    if (card->lag_readings > LAG_READINGS && card->lag_ms > card->last_lag_ms + LAG_STEP_MS)
        card->slipped = true;
    card->last_lag_ms = card->lag_ms;
}

/* A sound server's word of an underrun can be lost. After a pause longer than everything that was
 * buffered, none is needed. */
static void check_pause(struct dsc_card *card)
{
    const int64_t now_ms = dsc_monotonic_ms();
    if (card->use == DSC_CARD_PLAYBACK && card->last_nap_ms != 0 &&
        now_ms - card->last_nap_ms > PLAYBACK_QUEUE_MS + PLAYBACK_LATENCY_MS + DRAIN_MARGIN_MS)
        card->slipped = true;
    card->last_nap_ms = now_ms;
}

/* Gives the card a moment's time; false if it is lost. Naps are counted, not the clock, so that
 * a suspended process does not blame the card. */
static bool nap(struct dsc_card *card, int64_t *idle_ms, int64_t timeout_ms)
{
    if (card->lost)
        return false;
    const char *problem = NULL;
    const PaError error = card->started ? paNoError : Pa_StartStream(card->stream);
    card->started = true;
    if (error != paNoError)
        problem = Pa_GetErrorText(error);
    else if (Pa_IsStreamActive(card->stream) != 1)
        problem = "the device has gone";
    else if (*idle_ms >= timeout_ms)
        problem = "the device has stalled";
    if (problem != NULL) {
        dsc_fail(DSC_EXIT_FAILED, "%s: %s", card->name, problem);
        card->lost = true;
        return false;
    }
    check_pause(card);
    if (*idle_ms == 0)
        report_slips(card);
    nanosleep(&(struct timespec){ .tv_nsec = NAP_MS * 1000000L }, NULL);
    *idle_ms += NAP_MS;
    return true;
}

size_t dsc_card_read(struct dsc_card *card, float *samples, size_t frames, int64_t timeout_ms)
{
    if (card->queue.put > 0 && dsc_ring_count(&card->queue) == 0)
        check_lag(card);
    int64_t idle_ms = 0;
    while (dsc_ring_count(&card->queue) == 0)
        if (dsc_stop_requested() || !nap(card, &idle_ms, timeout_ms > 0 ? timeout_ms : STALL_MS))
            return 0;
    if (dsc_stop_requested())
        return 0;

    enum { MOST = 8192 };
    int16_t taken[MOST];
    if (frames > MOST / card->format.channels)
        frames = MOST / card->format.channels;
    const size_t count = dsc_ring_take(&card->queue, taken, frames * card->format.channels);
    for (size_t i = 0; i < count; i++)
        samples[i] = (float)taken[i] * 0x1p-15F;
    return count / card->format.channels;
}

bool dsc_card_write(struct dsc_card *card, const int16_t *samples, size_t count)
{
    for (int64_t idle_ms = 0;;) {
        const size_t put = dsc_ring_put(&card->queue, samples, count);
        samples += put;
        count -= put;
        if (count == 0)
            return !card->lost;
        if (put > 0)
            idle_ms = 0;
        if (!nap(card, &idle_ms, STALL_MS))
            return false;
    }
}

/* The most that the card can hold back of what it has taken from the queue. */
static size_t buffered_frames(const struct dsc_card *card)
{
    const PaStreamInfo *info = Pa_GetStreamInfo(card->stream);
    return (size_t)((info->outputLatency + DRAIN_MARGIN_MS / 1000.0) * info->sampleRate);
}

struct dsc_card_progress dsc_card_progress(const struct dsc_card *card)
{
    const uint64_t taken = card->queue.taken / card->format.channels;
    const size_t buffered = buffered_frames(card);
    return (struct dsc_card_progress){ taken > buffered ? taken - buffered : 0, taken };
}

/* Follows the sound with silence until it has left the queue and the card's own buffer too:
 * stopping a stream does not wait for that on every host. */
static void drain(struct dsc_card *card)
{
    static const int16_t silence[256];
    const size_t needed = card->queue.capacity + buffered_frames(card);
    for (size_t sent = 0; sent < needed; sent += sizeof silence / sizeof *silence)
        if (!dsc_card_write(card, silence, sizeof silence / sizeof *silence))
            return;
}

void dsc_card_destroy(struct dsc_card *card)
{
    if (card->use == DSC_CARD_PLAYBACK && card->queue.put > 0)
        drain(card);
    if (card->lost)
        return; /* PortAudio would wait for ever for it, and its thread may still use the queue */
    Pa_CloseStream(card->stream);
    Pa_Terminate();
    free(card->queue.samples);
    free(card);
}

#else

static _Noreturn void refuse(void)
{
    dsc_die(DSC_EXIT_USAGE, "this build has no sound cards: it was made without PortAudio");
}

#pragma GCC diagnostic ignored "-Wunused-parameter"

void dsc_cards_list(enum dsc_card_use use)
{
    refuse();
}

struct dsc_card *dsc_card_create(const char *name, enum dsc_card_use use,
                                 struct dsc_sound_format *format)
{
    refuse();
}

void dsc_card_destroy(struct dsc_card *card)
{
    refuse();
}

const char *dsc_card_name(const struct dsc_card *card)
{
    refuse();
}

size_t dsc_card_read(struct dsc_card *card, float *samples, size_t frames, int64_t timeout_ms)
{
    refuse();
}

bool dsc_card_write(struct dsc_card *card, const int16_t *samples, size_t count)
{
    refuse();
}

struct dsc_card_progress dsc_card_progress(const struct dsc_card *card)
{
    refuse();
}

#endif
