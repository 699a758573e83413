#include "dscdemod/input/listen.h"

#include "base/timestamp.h"
#include "dscdemod/advice/raw_guess.h"
#include "dscdemod/input/start_time.h"
#include "dscdemod/listeners/listener.h"
#include "host/clock.h"
#include "host/diagnostics.h"

#include <math.h>
#include <stdlib.h>

enum {
    READ_FRAMES_MAX =
        DSC_RATE_MAX_HZ / TICKS_PER_S + 1, /* a tick of audio; and it stays in the cache */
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
    struct dsc_source *source;
    struct printer printer;
    struct raw_guess guess; /* only for -v */
    bool has_own_time;
    int64_t correction_ms; /* to the source's own times, by --start-time */

    struct dsc_stretch stretch;
    struct listener *listener; /* NULL until the format is known */
    float *samples;
    uint64_t frames; /* from the start of the stretch */

    int64_t last_beat_ms; /* into the input */

    bool paced; /* it comes no faster than a radio's would */
    bool stalled;
    bool timed_out;
    bool pausing;
    int64_t usual_pause_ms; /* of a source that writes in large blocks */
    bool squelched;         /* the input has paused for long, between samples */
    int64_t began_ms;       /* these four by the monotonic clock */
    int64_t last_read_ms;
    int64_t next_progress_ms;
    int64_t next_description_ms;
};

/* From the start of the input. */
static int64_t heard_ms(const struct listening *listening)
{
    const struct dsc_stretch *stretch = &listening->stretch;
    return (int64_t)(1000 * stretch->start_s +
                     1000 * (double)listening->frames / stretch->facts.rate_hz);
}

/* A radio keeps its reader waiting, and cannot run far ahead of the clock. A file that was slow to
 * open looks like one at first, so the verdict is never final. */
static void judge_liveness(struct listening *listening, int64_t now_ms)
{
    const struct demod_options *options = listening->options;
    const int64_t burst_ms = listening->squelched ? SQUELCH_BURST_MS : 0;
    const bool in_step = heard_ms(listening) <= 2 * (now_ms - listening->began_ms) + burst_ms;
    if (!options->live && !options->no_live && !listening->printer.has_start_time)
        listening->printer.live =
            in_step && dsc_source_waited_ms(listening->source) >= LIVE_WAIT_MS;
    listening->paced = listening->printer.live && in_step && !dsc_source_is_file(listening->source);
}

/* A recording is read on past the piece, for the calls that begin inside it and end later. Live
 * input ends on time, even if a squelch holds its samples back. */
static bool piece_is_over(const struct listening *listening)
{
    const int64_t end_ms = listening->options->end_ms;
    if (!listening->printer.live)
        return heard_ms(listening) - RECEIVER_MEMORY_S * 1000 >= end_ms;
    const bool by_clock = listening->options->device == NULL;
    return heard_ms(listening) >= end_ms ||
           (by_clock && dsc_monotonic_ms() - listening->began_ms >= end_ms);
}

static void show_progress(const struct listening *listening)
{
    const double share = dsc_source_share_read(listening->source);
    const int seconds = (int)(heard_ms(listening) / 1000);
    if (share < 0)
        return;
    struct dsc_buffer text = { 0 };
    dsc_put_format(&text, "%3.0f%% %d:%02d:%02d %.50s", 100 * share, seconds / 3600,
                   seconds / 60 % 60, seconds % 60, basename(dsc_source_name(listening->source)));
    dsc_show_progress(dsc_buffer_text(&text));
    dsc_buffer_free(&text);
}

static void do_chores(struct listening *listening, int64_t now_ms)
{
    printer_catch_up(&listening->printer);
    if (now_ms >= listening->next_progress_ms) {
        listening->next_progress_ms = now_ms + PROGRESS_EVERY_MS;
        show_progress(listening);
    }
    if (listening->options->verbose && listening->printer.live &&
        now_ms >= listening->next_description_ms) {
        listening->next_description_ms = now_ms + DESCRIBE_EVERY_MS;
        listening->listener->describe(listening->listener);
    }
}

static bool on_stall(void *context)
{
    struct listening *listening = context;
    const struct demod_options *options = listening->options;
    const int64_t now_ms = dsc_monotonic_ms();
    const int64_t timeout_ms = options->request.timeout_ms;
    listening->timed_out = timeout_ms > 0 && now_ms - listening->last_read_ms >= timeout_ms;
    if (listening->timed_out)
        return false;
    if (listening->listener == NULL) /* a squelch has been closed from the start */
        return options->request.given.rate_hz == 0 || options->no_live ||
               now_ms - listening->began_ms < options->end_ms;
    if (listening->frames > 0 && now_ms - listening->last_read_ms >= SQUELCH_PAUSE_MS)
        listening->squelched = true;
    judge_liveness(listening, now_ms);
    listening->pausing = true;
    /* A call that is reported between two blocks would lose the expansion in the second. */
    const bool stalls = !listening->stalled &&
                        2 * (now_ms - listening->last_read_ms) > 3 * listening->usual_pause_ms;
    listening->listener->idle(listening->listener, stalls);
    listening->stalled = listening->stalled || stalls;
    do_chores(listening, now_ms);
    return !piece_is_over(listening);
}

/* Heartbeats fall on the multiples of their interval. This is the last one up to `at_ms`. */
static int64_t beat_before_ms(const struct demod_options *options, int64_t at_ms)
{
    return options->heartbeat_ms > 0 ? at_ms - at_ms % options->heartbeat_ms : at_ms;
}

static void end_tick(struct listening *listening)
{
    listening->listener->tick(listening->listener);
    /* A tick ends on a whole frame, which may be a moment early. */
    const int64_t beat_ms = beat_before_ms(listening->options, heard_ms(listening) + 1);
    if (listening->options->heartbeat_ms > 0 && beat_ms > listening->last_beat_ms) {
        listening->last_beat_ms = beat_ms;
        listening->listener->beat(listening->listener, beat_ms);
    }
}

/* Reads to the end of the present tick, or as much of it as there is. */
static bool read_some(struct listening *listening)
{
    const uint64_t rate_hz = (uint64_t)listening->stretch.facts.rate_hz;
    const uint64_t tick = ((listening->frames + 1) * TICKS_PER_S - 1) / rate_hz;
    const uint64_t tick_end = (tick + 1) * rate_hz / TICKS_PER_S;
    const uint64_t wanted = tick_end - listening->frames;
    const size_t count =
        dsc_source_read(listening->source, listening->samples,
                        wanted < READ_FRAMES_MAX ? (size_t)wanted : READ_FRAMES_MAX);
    if (count == 0)
        return false;
    listening->frames += count;
    listening->stalled = false;

    const int64_t now_ms = dsc_monotonic_ms();
    arrivals_note(&listening->printer.arrivals, heard_ms(listening), now_ms);
    if (listening->pausing) {
        const int64_t pause_ms = now_ms - listening->last_read_ms;
        listening->usual_pause_ms = pause_ms < SQUELCH_PAUSE_MS ? pause_ms : 0;
        listening->pausing = false;
    }
    listening->last_read_ms = now_ms;
    judge_liveness(listening, now_ms);
    listening->listener->feed(listening->listener, listening->samples, count, listening->paced);
    if (listening->frames == tick_end)
        end_tick(listening);
    do_chores(listening, now_ms);
    return true;
}

/* Where in the stretch to begin: early enough, and on the receivers' grid, for a piece to be heard
 * as it is in one pass. */
static double lead_in_start_s(const struct listening *listening)
{
    const int64_t start_ms = listening->options->start_ms;
    const double latest_s = fmin((double)start_ms / 1000 - RECEIVER_MEMORY_S,
                                 (double)beat_before_ms(listening->options, start_ms) / 1000) -
                            listening->stretch.start_s;
    return latest_s > 0 ? floor(latest_s / RECEIVER_GRID_S) * RECEIVER_GRID_S : 0;
}

/* A tick at a time from a pipe, so that it is still seen whether it is live. */
static bool skip_to(struct listening *listening, uint64_t frame)
{
    const bool at_once = dsc_source_is_file(listening->source);
    while (listening->frames < frame && !piece_is_over(listening)) {
        const uint64_t left = frame - listening->frames;
        const uint64_t wanted = at_once || left < READ_FRAMES_MAX ? left : READ_FRAMES_MAX;
        const uint64_t count = dsc_source_skip(listening->source, wanted);
        listening->frames += count;
        listening->last_read_ms = dsc_monotonic_ms();
        judge_liveness(listening, listening->last_read_ms);
        if (count < wanted)
            return false;
    }
    return true;
}

static void describe_stretch(const struct listening *listening)
{
    const struct dsc_sample_facts *facts = &listening->stretch.facts;
    struct dsc_buffer text = { 0 };
    if (listening->stretch.start_s > 0)
        dsc_put_format(&text, "from %.1f s: ", listening->stretch.start_s);
    dsc_put_format(&text, "%.10g Hz, ", facts->rate_hz);
    if (dsc_samples_are_radio(facts))
        dsc_put(&text, facts->iq ? "IQ" : "real radio samples");
    else
        dsc_put_format(&text, "%u channel%s", facts->channels, facts->channels == 1 ? "" : "s");
    if (facts->has_dial)
        dsc_put_format(&text, ", dial %.10g kHz", facts->dial_hz / 1000);
    if (listening->printer.has_start_time) {
        dsc_put(&text, ", begun ");
        dsc_put_timestamp(&text, listening->printer.start_time_ms +
                                     llround(1000 * listening->stretch.start_s));
    }
    dsc_warn("%s: %s", dsc_source_name(listening->source), dsc_buffer_text(&text));
    dsc_buffer_free(&text);
}

/* A time that the user gives moves the source's own times with it, so their jumps are kept. */
static void set_start_time(struct listening *listening)
{
    const struct dsc_stretch *stretch = &listening->stretch;
    struct printer *printer = &listening->printer;
    if (stretch->facts.has_time && !listening->options->live) {
        const int64_t own_ms = stretch->facts.time_ms - llround(1000 * stretch->start_s);
        if (!listening->has_own_time)
            listening->correction_ms =
                printer->has_start_time ? printer->start_time_ms - own_ms : 0;
        listening->has_own_time = printer->has_start_time = true;
        printer->start_time_ms = own_ms + listening->correction_ms;
    }
}

static void listen_to_stretch(struct listening *listening)
{
    listening->stretch = dsc_source_stretch(listening->source);
    listening->frames = 0;
    const struct dsc_sample_facts *facts = &listening->stretch.facts;
    const uint64_t first_heard = (uint64_t)llround(lead_in_start_s(listening) * facts->rate_hz);
    struct printer *printer = &listening->printer;
    printer->facts = *facts;
    printer->origin_ms =
        llround(1000 * (listening->stretch.start_s + (double)first_heard / facts->rate_hz));
    set_start_time(listening);
    if (listening->options->verbose)
        describe_stretch(listening);

    struct listener *listener =
        (dsc_samples_are_radio(facts) ? radio_listener_create : audio_listener_create)(
            facts, dsc_source_name(listening->source), printer);
    if (listener == NULL) { /* the options may fit a later stretch, but a pipe may never end */
        if (dsc_source_is_file(listening->source))
            dsc_source_skip(listening->source, UINT64_MAX);
        return;
    }
    listening->listener = listener;
    listening->samples =
        dsc_need_memory(calloc((size_t)READ_FRAMES_MAX * facts->channels, sizeof(float)));
    if (skip_to(listening, first_heard))
        while (!piece_is_over(listening) && read_some(listening))
            continue;
    listener->finish(listener);
    if (listening->options->verbose)
        listener->describe(listener);
    listener->destroy(listener);
    listening->listener = NULL;
    free(listening->samples);
}

static void on_raw_bytes(void *context, const uint8_t *bytes, size_t count)
{
    struct listening *listening = context;
    if (listening->printer.calls == 0)
        raw_guess_keep(&listening->guess, bytes, count);
}

static void advise_on_raw_input(struct listening *listening)
{
    if (listening->printer.calls > 0 || listening->guess.first.length == 0)
        return;
    struct dsc_buffer options = { 0 };
    const char *name = dsc_source_name(listening->source);
    if (raw_guess_find(&listening->guess, &listening->stretch.facts, &options))
        dsc_warn("%s: a call is heard with %s", name, dsc_buffer_text(&options));
    else
        dsc_warn("%s: the usual formats and rates give no call either", name);
    dsc_buffer_free(&options);
}

/* The inputs after it are not read: whoever started the program is to learn of it at once. */
static void exit_if_timed_out(const struct listening *listening, const char *path)
{
    if (listening->timed_out)
        dsc_die(DSC_EXIT_FAILED, "%s: no sample has come for %.10g s",
                strcmp(path, "-") == 0 ? "stdin" : path,
                (double)listening->options->request.timeout_ms / 1000);
}

bool listen_to(struct input input, const struct demod_options *options)
{
    const int64_t now_ms = dsc_monotonic_ms();
    struct listening listening = {
        .options = options,
        .printer = { .options = options,
                     .path = input.one_of_several ? input.path : NULL,
                     .live = options->live },
        .began_ms = now_ms,
        .last_read_ms = now_ms,
        .next_progress_ms = now_ms + PROGRESS_AFTER_MS,
        .next_description_ms = now_ms + FIRST_DESCRIPTION_MS,
    };
    struct dsc_source_request request = options->request;
    request.passed_over = input.passed_over;
    request.on_raw_bytes = options->verbose ? on_raw_bytes : NULL;
    request.raw_context = &listening;
    request.on_stall = (struct dsc_stall_handler){ on_stall, &listening };
    listening.source = options->device != NULL
                           ? dsc_source_create_on_card(options->device, &request)
                           : dsc_source_create(input.path, &request);
    if (listening.source == NULL) {
        exit_if_timed_out(&listening, input.path);
        return false;
    }

    struct printer *printer = &listening.printer;
    printer->has_start_time =
        find_start_time(options, input.path, listening.source, &printer->start_time_ms);
    do
        listen_to_stretch(&listening);
    while (!piece_is_over(&listening) && dsc_source_next_stretch(listening.source));
    printer_finish(printer);
    dsc_clear_progress();
    advise_on_raw_input(&listening);
    raw_guess_free(&listening.guess);
    dsc_source_destroy(listening.source);
    exit_if_timed_out(&listening, input.path);
    return true;
}
