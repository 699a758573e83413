#include "dscmod/transmit.h"

#include "dscmod/keying.h"
#include "dscmod/schedule.h"
#include "host/clock.h"
#include "host/input.h"
#include "host/stop.h"
#include "samples/output/sound_output.h"

#include <inttypes.h>
#include <math.h>

/* Lines are read ahead, because a later one may have an earlier at=. Once none has come for this
 * long, the writer is taken to be live, and what it has sent is rendered. */
enum { PATIENCE_MS = 50, PATIENCE_AFTER_AT_MS = 1000 };

/* Noise has no greatest value, so this share of clipped samples goes without a warning. */
static const double CLIPPING_IN_NOISE = 1e-5;

struct transmitter {
    const struct mod_options *options;
    struct schedule schedule;
    struct mixer *mixer;
    struct dsc_sound_output *output;
    double end_s;   /* of the audio that is due so far */
    double limit_s; /* no call starts later */
    uint64_t sent;
    uint64_t clipped;
};

static double rendered_s(const struct transmitter *transmitter)
{
    return (double)mixer_position(transmitter->mixer) / transmitter->options->mix.rate_hz;
}

static void render_block(struct transmitter *transmitter, size_t count)
{
    float samples[MIXER_BLOCK];
    mixer_render(transmitter->mixer, samples, count);
    transmitter->clipped += dsc_sound_write(transmitter->output, samples, count);
}

/* A stop signal ends it early, but never in the middle of a call. */
static void render_what_is_due(struct transmitter *transmitter)
{
    for (bool winding_up = false;;) {
        if (dsc_stop_requested() && !winding_up) {
            winding_up = true;
            transmitter->end_s = mixer_wind_up(transmitter->mixer);
        }
        const uint64_t position = mixer_position(transmitter->mixer);
        const uint64_t end =
            (uint64_t)llround(transmitter->end_s * transmitter->options->mix.rate_hz);
        if (position >= end)
            break;
        render_block(transmitter, end - position < MIXER_BLOCK ? end - position : MIXER_BLOCK);
    }
    dsc_sound_flush(transmitter->output);
}

static void queue(struct transmitter *transmitter, const struct dsc_symbol_line *line,
                  double start_s, struct burst *burst)
{
    schedule_place(&transmitter->schedule, line, start_s, burst);
    if (!mixer_add(transmitter->mixer, burst))
        dsc_need_memory(NULL);
    const double gap_end_s = fmin(transmitter->schedule.free_s, transmitter->limit_s);
    transmitter->end_s = fmax(transmitter->end_s, fmax(burst_silent_s(burst), gap_end_s));
    transmitter->sent++;
    while (mixer_is_full(transmitter->mixer) && !dsc_stop_requested())
        render_block(transmitter, MIXER_BLOCK);
}

static bool may_send(const struct mod_options *options, const struct dsc_symbol_line *line,
                     const struct burst *burst, struct dsc_place place)
{
    struct dsc_buffer problem = { 0 };
    if (options->device != NULL && !options->allow_distress && key_is_alarming(line))
        dsc_put(&problem, "not played: distress, urgency and the alarm need --allow-distress");
    else if (line->attributes.at_s.value > MOD_TIME_MAX_S)
        dsc_put_format(&problem, "at= is beyond the limit of %d seconds", MOD_TIME_MAX_S);
    else if (key_tones_fit(burst, options->mix.rate_hz, &problem))
        return true;
    dsc_refuse(place, "%s", dsc_buffer_text(&problem));
    dsc_buffer_free(&problem);
    return false;
}

/* False when no later line could be within --duration. */
static bool send_line(struct transmitter *transmitter, const struct dsc_symbol_line *line,
                      struct dsc_place place)
{
    const struct mod_options *options = transmitter->options;
    struct burst burst;
    key_line(options, line, &burst);
    if (!may_send(options, line, &burst, place))
        return true;

    const bool placed = line->attributes.at_s.known;
    double start_s = schedule_wish_s(&transmitter->schedule, line);
    const double last_sample_s = rendered_s(transmitter) - 1.0 / options->mix.rate_hz;
    if (start_s <= last_sample_s) {
        start_s = fmax(rendered_s(transmitter), transmitter->schedule.free_s);
        if (placed && options->device == NULL)
            dsc_warn_at(place, "the audio is already past at=%.3f, so the call is sent at %.3f",
                        line->attributes.at_s.value, start_s);
    }
    if (start_s >= transmitter->limit_s)
        return placed;
    queue(transmitter, line, start_s, &burst);
    return true;
}

static void send_lines(struct transmitter *transmitter)
{
    const struct mod_options *options = transmitter->options;
    struct dsc_input *input = dsc_input_create(options->paths, options->path_count);
    int patience_ms = PATIENCE_MS;
    for (bool more = true; more && !dsc_input_ended(input) && !dsc_stop_requested();) {
        /* A sound card's time passes whether or not there is anything to play. */
        const bool playing = options->device != NULL;
        dsc_input_set_deadline(input, dsc_monotonic_ms() + (playing ? 0 : patience_ms));
        struct dsc_symbol_line line;
        if (dsc_input_symbol_line(input, &line)) {
            more = send_line(transmitter, &line, dsc_input_place(input));
            patience_ms = line.attributes.at_s.known ? PATIENCE_AFTER_AT_MS : PATIENCE_MS;
        } else if (playing) {
            render_block(transmitter, MIXER_BLOCK);
            more = rendered_s(transmitter) < transmitter->limit_s;
        } else if (!dsc_input_ended(input)) {
            render_what_is_due(transmitter);
            patience_ms = INT32_MAX;
        }
    }
    dsc_input_destroy(input);
    if (options->duration_s.known)
        transmitter->end_s = fmax(transmitter->end_s, options->duration_s.value);
}

static struct burst test_signal(const struct mod_options *options)
{
    struct burst burst;
    struct dsc_buffer problem = { 0 };
    key_test_signal(options, &burst);
    if (!key_tones_fit(&burst, options->mix.rate_hz, &problem))
        dsc_usage_error("%s", dsc_buffer_text(&problem));
    return burst;
}

static void warn_of_clipping(const struct transmitter *transmitter)
{
    const struct mixer_settings *mix = &transmitter->options->mix;
    const bool noisy = mix->interference.has_noise || mix->interference.crashes_per_s > 0 ||
                       mix->fading.spread_hz > 0;
    const double allowed = noisy * CLIPPING_IN_NOISE * (double)mixer_position(transmitter->mixer);
    if ((double)transmitter->clipped > allowed)
        dsc_warn("%" PRIu64 " samples were clipped; use a lower --level", transmitter->clipped);
}

void transmit(const struct mod_options *options)
{
    const bool calls = options->signal == SIGNAL_CALLS;
    struct burst signal = calls ? (struct burst){ 0 } : test_signal(options);
    const char *path = options->output != NULL ? options->output : "-";
    struct dsc_output_form form;
    struct dsc_buffer problem = { 0 };
    if (!dsc_output_form_for(path, NULL, options->raw, &form, &problem))
        dsc_usage_error("%s: %s", path, dsc_buffer_text(&problem));
    struct transmitter transmitter = {
        .options = options,
        .schedule = schedule_start(options),
        .limit_s = calls && options->duration_s.known ? options->duration_s.value : INFINITY,
        .output = options->device != NULL
                      ? dsc_sound_output_create_on_card(options->device, options->mix.rate_hz)
                      : dsc_sound_output_create(
                            path, form.container,
                            (struct dsc_sigmf_capture){ .format = form.format,
                                                        .rate_hz = options->mix.rate_hz }),
    };
    transmitter.mixer = dsc_need_memory(mixer_create(&options->mix));
    if (calls)
        send_lines(&transmitter);
    else
        queue(&transmitter, &(struct dsc_symbol_line){ 0 }, transmitter.schedule.free_s, &signal);
    render_what_is_due(&transmitter);
    warn_of_clipping(&transmitter);

    /* A run that lost a whole input, or had nothing but bad lines, has failed. */
    const enum dsc_exit status = dsc_exit_status();
    dsc_sound_output_destroy(transmitter.output,
                             status == DSC_EXIT_OK ||
                                 (status == DSC_EXIT_REFUSED && transmitter.sent > 0));
    mixer_destroy(transmitter.mixer);
}
