#include "dscmod/transmit.h"

#include "base/problem.h"
#include "dscmod/keying.h"
#include "dscmod/ptt.h"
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
    struct ptt *ptt; /* NULL without --ptt */
    struct dsc_random slip_random;
    double end_s;   /* of the audio that is due so far */
    double limit_s; /* no call starts later */
    uint64_t sent;
    uint64_t clipped;

    uint64_t first_recording;
    bool several_recordings;
    bool piled;
};

static double rendered_s(const struct transmitter *transmitter)
{
    return (double)mixer_position(transmitter->mixer) / transmitter->options->mix.rate_hz;
}

static void render_block(struct transmitter *transmitter, size_t count)
{
    const struct mod_options *options = transmitter->options;
    if (transmitter->ptt != NULL) {
        const double end_s = rendered_s(transmitter) + (double)count / options->mix.rate_hz;
        ptt_plan(transmitter->ptt, count,
                 mixer_sounds_before(transmitter->mixer, end_s + options->ptt_lead_s));
        ptt_follow(transmitter->ptt, dsc_sound_progress(transmitter->output));
    }
    float samples[2 * MIXER_BLOCK];
    mixer_render(transmitter->mixer, samples, count);
    transmitter->clipped += dsc_sound_write(transmitter->output, samples,
                                            options->mix.medium == MEDIUM_IQ ? 2 * count : count);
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
        render_block(transmitter,
                     end - position < MIXER_BLOCK ? (size_t)(end - position) : MIXER_BLOCK);
    }
    dsc_sound_flush(transmitter->output);
}

static void queue(struct transmitter *transmitter, const struct dsc_symbol_line *line,
                  double start_s, struct transmission *transmission)
{
    struct burst *burst = &transmission->burst;
    schedule_place(&transmitter->schedule, line, start_s, burst);
    if (!mixer_add(transmitter->mixer, transmission))
        dsc_need_memory(NULL);
    const double gap_end_s = fmin(transmitter->schedule.free_s, transmitter->limit_s);
    transmitter->end_s = fmax(transmitter->end_s, fmax(burst_silent_s(burst), gap_end_s));
    transmitter->sent++;
    while (mixer_is_full(transmitter->mixer) && !dsc_stop_requested())
        render_block(transmitter, MIXER_BLOCK);
}

static bool may_send(const struct mod_options *options, const struct dsc_symbol_line *line,
                     const struct burst *burst, struct dsc_buffer *problem)
{
    if (options->device != NULL && !options->allow_distress && key_is_alarming(line))
        return dsc_complain(problem,
                            "not played: distress, urgency and the alarm need --allow-distress");
    if (line->attributes.at_s.value > MOD_TIME_MAX_S)
        return dsc_complain(problem, "at= is beyond the limit of %d seconds", MOD_TIME_MAX_S);
    return key_fits(options, burst, problem);
}

/* A hash (FNV-1a) of the line's source, or of the file that it stands in. */
static uint64_t recording_of(const struct dsc_symbol_line *line, struct dsc_place place)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    const char *name = line->attributes.source != NULL ? line->attributes.source : place.file;
    for (; name != NULL && *name != '\0'; name++)
        hash = (hash ^ (uint8_t)*name) * UINT64_C(0x100000001B3);
    return hash;
}

/* Each recording counts at= from its own start. */
static void warn_of_piling(struct transmitter *transmitter, struct transmission *call,
                           double start_s, struct dsc_place place)
{
    if (transmitter->sent == 0)
        transmitter->first_recording = call->recording;
    transmitter->several_recordings |= call->recording != transmitter->first_recording;
    call->burst.start_s = start_s;
    if (!transmitter->several_recordings || transmitter->piled ||
        !mixer_would_pile(transmitter->mixer, call))
        return;
    transmitter->piled = true;
    dsc_warn_at(place, "at= puts this call on top of one from another recording; --in-turn sends "
                       "the calls one after another");
}

/* A radio must be keyed some time before a call. */
static double earliest_s(const struct transmitter *transmitter)
{
    return rendered_s(transmitter) +
           (transmitter->ptt != NULL ? transmitter->options->ptt_lead_s : 0);
}

/* False when no later line could be within --duration. */
static bool send_line(struct transmitter *transmitter, const struct dsc_symbol_line *line,
                      struct dsc_place place)
{
    const struct mod_options *options = transmitter->options;
    struct transmission call;
    struct dsc_buffer problem = { 0 };
    key_line(options, line, &call);
    if (!may_send(options, line, &call.burst, &problem) ||
        !key_slip(&call.burst, options->slip_s, &transmitter->slip_random, &problem)) {
        dsc_refuse(place, "%s", dsc_buffer_text(&problem));
        dsc_buffer_free(&problem);
        return true;
    }

    const bool placed = line->attributes.at_s.known;
    double start_s = schedule_wish_s(&transmitter->schedule, line);
    if (start_s <= earliest_s(transmitter) - 1.0 / options->mix.rate_hz) {
        start_s = fmax(earliest_s(transmitter), transmitter->schedule.free_s);
        if (placed && options->device == NULL)
            dsc_warn_at(place, "the audio is already past at=%.3f, so the call is sent at %.3f",
                        line->attributes.at_s.value, start_s);
    }
    if (start_s >= transmitter->limit_s)
        return placed;
    call.recording = recording_of(line, place);
    warn_of_piling(transmitter, &call, start_s, place);
    queue(transmitter, line, start_s, &call);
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
            if (options->in_turn)
                line.attributes.at_s = (struct dsc_measure){ .known = false };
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

static struct transmission test_signal(const struct mod_options *options)
{
    struct transmission signal;
    struct dsc_buffer problem = { 0 };
    key_test_signal(options, &signal);
    if (!key_fits(options, &signal.burst, &problem))
        dsc_usage_error("%s", dsc_buffer_text(&problem));
    return signal;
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

static void annotate(void *context, const struct transmission *transmission)
{
    const struct transmitter *transmitter = context;
    const unsigned rate_hz = transmitter->options->mix.rate_hz;
    const struct burst *burst = &transmission->burst;
    struct dsc_buffer symbols = { 0 };
    dsc_put_sequence(&symbols, &transmission->sequence);
    const struct dsc_annotation annotation = {
        .first_frame = (uint64_t)llround(burst->start_s * rate_hz),
        .frames = (uint64_t)llround((burst_end_s(burst) - burst->start_s) * rate_hz),
        .lowest_hz = burst_middle_hz(burst) - burst_half_width_hz(burst),
        .highest_hz = burst_middle_hz(burst) + burst_half_width_hz(burst),
        .label = transmission->label,
        .comment = symbols.length > 0 ? dsc_buffer_text(&symbols) : NULL,
    };
    dsc_sound_annotate(transmitter->output, &annotation);
    dsc_buffer_free(&symbols);
}

static struct dsc_sound_output *create_output(const struct mod_options *options)
{
    if (options->device != NULL)
        return dsc_sound_output_create_on_card(options->device, options->mix.rate_hz);
    const struct dsc_sigmf_capture capture = { .format = options->form.format,
                                               .rate_hz = options->mix.rate_hz,
                                               .has_dial = options->dial_hz.known,
                                               .dial_hz = options->dial_hz.value };
    return dsc_sound_output_create(options->output, options->form.container, capture);
}

void transmit(const struct mod_options *options)
{
    const bool calls = options->signal == SIGNAL_CALLS;
    struct transmission signal = calls ? (struct transmission){ 0 } : test_signal(options);
    struct transmitter transmitter = {
        .options = options,
        .slip_random = { ~options->mix.seed },
        .limit_s = calls && options->duration_s.known ? options->duration_s.value : INFINITY,
    };
    schedule_init(&transmitter.schedule, options);
    if (options->ptt != NULL) /* before the card, whose threads would not survive its fork */
        transmitter.ptt = ptt_create(options->ptt);
    transmitter.output = create_output(options);
    struct mixer_settings mix = options->mix;
    mix.on_start = options->form.container == DSC_CONTAINER_SIGMF ? annotate : NULL;
    mix.context = &transmitter;
    transmitter.mixer = dsc_need_memory(mixer_create(&mix));

    if (calls)
        send_lines(&transmitter);
    else
        queue(&transmitter, &(struct dsc_symbol_line){ 0 },
              fmax(transmitter.schedule.free_s, earliest_s(&transmitter)), &signal);
    render_what_is_due(&transmitter);
    while (transmitter.ptt != NULL && ptt_is_busy(transmitter.ptt))
        render_block(&transmitter, MIXER_BLOCK);
    ptt_destroy(transmitter.ptt);
    warn_of_clipping(&transmitter);

    /* A run that lost a whole input, or had nothing but bad lines, has failed. */
    const enum dsc_exit status = dsc_exit_status();
    dsc_sound_output_destroy(transmitter.output,
                             status == DSC_EXIT_OK ||
                                 (status == DSC_EXIT_REFUSED && transmitter.sent > 0));
    mixer_destroy(transmitter.mixer);
}
