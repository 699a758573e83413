#include "dscdemod/listen.h"

#include "dscdemod/channels.h"
#include "host/clock.h"
#include "host/diagnostics.h"
#include "samples/sound_input.h"

#include <stdlib.h>

enum {
    LIVE_WAIT_MS = 500, /* a busy machine can hold up a pipe from a file for less than this */
    SQUELCH_PAUSE_MS = 1000,
    SQUELCH_BURST_MS = 30000, /* a recorder may pass on a whole transmission at once */
    PROGRESS_AFTER_MS = 1000,
    PROGRESS_EVERY_MS = 250,
    FIRST_DESCRIPTION_MS = 5000,
    DESCRIBE_EVERY_MS = 60000,
};

struct listening {
    const struct demod_options *options;
    struct dsc_sound_input *input;
    struct dsc_sound_format format;
    struct reporter reporter;
    struct channels *channels; /* NULL until the format is known */
    float *samples;

    uint64_t frames; /* from the start of the input */
    bool stalled;
    bool pausing;
    int64_t usual_pause_ms; /* of a source that writes in large blocks */
    bool squelched;         /* the input has paused for long, between samples */
    int64_t began_ms;       /* these four by the monotonic clock */
    int64_t last_read_ms;
    int64_t next_progress_ms;
    int64_t next_description_ms;
};

static int64_t audio_ms(const struct listening *listening)
{
    return (int64_t)(listening->frames * 1000 / listening->format.rate_hz);
}

/* A radio keeps its reader waiting, and cannot run far ahead of the clock. A file that was slow to
 * open looks like one at first, so the verdict is never final. */
static void judge_liveness(struct listening *listening, int64_t now_ms)
{
    if (listening->options->live || listening->options->has_start_time)
        return;
    const int64_t burst_ms = listening->squelched ? SQUELCH_BURST_MS : 0;
    listening->reporter.live = dsc_sound_facts(listening->input).waited_ms >= LIVE_WAIT_MS &&
                               audio_ms(listening) <= 2 * (now_ms - listening->began_ms) + burst_ms;
}

/* A recording is read on past the piece, for the calls that begin inside it and end later. Live
 * input ends on time, even if a squelch holds its samples back. */
static bool piece_is_over(const struct listening *listening)
{
    const int64_t end_ms = listening->options->end_ms;
    if (!listening->reporter.live)
        return audio_ms(listening) - RECEIVER_MEMORY_S * 1000 >= end_ms;
    const bool by_clock = listening->options->device == NULL;
    return audio_ms(listening) >= end_ms ||
           (by_clock && dsc_monotonic_ms() - listening->began_ms >= end_ms);
}

static void show_progress(const struct listening *listening)
{
    const double share = dsc_sound_share_read(listening->input);
    const int seconds = (int)(audio_ms(listening) / 1000);
    if (share < 0)
        return;
    const char *name = dsc_sound_facts(listening->input).name;
    struct dsc_buffer text = { 0 };
    dsc_put_format(&text, "%3.0f%% %d:%02d:%02d %.50s", 100 * share, seconds / 3600,
                   seconds / 60 % 60, seconds % 60, basename(name));
    dsc_show_progress(dsc_buffer_text(&text));
    dsc_buffer_free(&text);
}

static void do_chores(struct listening *listening, int64_t now_ms)
{
    report_catch_up(&listening->reporter);
    if (now_ms >= listening->next_progress_ms) {
        listening->next_progress_ms = now_ms + PROGRESS_EVERY_MS;
        show_progress(listening);
    }
    if (listening->reporter.live && now_ms >= listening->next_description_ms) {
        listening->next_description_ms = now_ms + DESCRIBE_EVERY_MS;
        channels_describe(listening->channels);
    }
}

static bool on_stall(void *context)
{
    struct listening *listening = context;
    if (listening->channels == NULL) /* a squelch has been closed from the start */
        return listening->options->format.rate_hz == 0 ||
               dsc_monotonic_ms() - listening->began_ms < listening->options->end_ms;
    const int64_t now_ms = dsc_monotonic_ms();
    if (listening->frames > 0 && now_ms - listening->last_read_ms >= SQUELCH_PAUSE_MS)
        listening->squelched = true;
    judge_liveness(listening, now_ms);
    listening->pausing = true;
    /* A call that is reported between two blocks would lose the expansion in the second. */
    if (!listening->stalled &&
        2 * (now_ms - listening->last_read_ms) > 3 * listening->usual_pause_ms) {
        channels_stall(listening->channels);
        listening->stalled = true;
    }
    do_chores(listening, now_ms);
    return !piece_is_over(listening);
}

/* Reads to the end of the present tick, or as much of it as there is. */
static bool read_some(struct listening *listening, uint64_t first_heard)
{
    const uint64_t rate_hz = listening->format.rate_hz;
    const uint64_t tick = ((listening->frames + 1) * TICKS_PER_S - 1) / rate_hz;
    const uint64_t tick_end = (tick + 1) * rate_hz / TICKS_PER_S;
    const size_t count = dsc_sound_read(listening->input, listening->samples,
                                        (size_t)(tick_end - listening->frames));
    if (count == 0)
        return false;
    listening->frames += count;
    listening->stalled = false;

    const int64_t now_ms = dsc_monotonic_ms();
    arrivals_note(&listening->reporter.arrivals, audio_ms(listening), now_ms);
    if (listening->pausing) {
        const int64_t pause_ms = now_ms - listening->last_read_ms;
        listening->usual_pause_ms = pause_ms < SQUELCH_PAUSE_MS ? pause_ms : 0;
        listening->pausing = false;
    }
    listening->last_read_ms = now_ms;
    judge_liveness(listening, now_ms);
    if (listening->frames > first_heard) {
        channels_feed(listening->channels, listening->samples, count);
        if (listening->frames == tick_end)
            channels_tick(listening->channels);
    }
    do_chores(listening, now_ms);
    return true;
}

/* Early enough, and on the receivers' grid, for a piece to be heard as it is in one pass. */
static int64_t lead_in_start_s(int64_t start_ms)
{
    const int64_t latest_s = start_ms / 1000 - RECEIVER_MEMORY_S;
    return latest_s > 0 ? latest_s / RECEIVER_GRID_S * RECEIVER_GRID_S : 0;
}

static void run(struct listening *listening, const char *name)
{
    const struct dsc_sound_format format = listening->format;
    const int64_t origin_s = lead_in_start_s(listening->options->start_ms);
    const uint64_t first_heard = (uint64_t)origin_s * format.rate_hz;
    if (first_heard > 0 && dsc_sound_seek(listening->input, first_heard))
        listening->frames = first_heard;
    listening->reporter.origin_ms = 1000 * origin_s;
    listening->samples = dsc_need_memory(
        calloc((size_t)(format.rate_hz / TICKS_PER_S + 1) * format.channels, sizeof(float)));
    listening->channels = channels_create(format, name, &listening->reporter);

    while (!piece_is_over(listening) && read_some(listening, first_heard))
        continue;
    channels_finish(listening->channels);
    report_finish(&listening->reporter);
    dsc_clear_progress();
    free(listening->samples);
}

static bool labels_fit(const struct dsc_sound_facts *facts, const char *option, size_t count)
{
    const unsigned channels = facts->format.channels;
    if (count <= 1 || count == channels)
        return true;
    dsc_fail(DSC_EXIT_USAGE, "%s: it has %u channel%s, but %s has %zu values", facts->name,
             channels, channels == 1 ? "" : "s", option, count);
    return false;
}

void listen_to(const char *path, const struct demod_options *options)
{
    const int64_t now_ms = dsc_monotonic_ms();
    struct listening listening = {
        .options = options,
        .reporter = { .options = options, .path = path, .live = options->live },
        .began_ms = now_ms,
        .last_read_ms = now_ms,
        .next_progress_ms = now_ms + PROGRESS_AFTER_MS,
        .next_description_ms = now_ms + FIRST_DESCRIPTION_MS,
    };
    const struct dsc_stall_handler stall_handler = { on_stall, &listening };
    listening.input = options->device != NULL
                          ? dsc_sound_open_card(options->device, options->format)
                          : dsc_sound_open(path, options->format, stall_handler);
    if (listening.input == NULL)
        return;

    const struct dsc_sound_facts facts = dsc_sound_facts(listening.input);
    listening.format = facts.format;
    if (options->verbose)
        dsc_warn("%s: %u Hz, %u channel%s", facts.name, facts.format.rate_hz, facts.format.channels,
                 facts.format.channels == 1 ? "" : "s");
    if (labels_fit(&facts, "--dial", options->dial_count) &&
        labels_fit(&facts, "--source", options->source_count))
        run(&listening, facts.name);
    dsc_sound_close(listening.input);
}
