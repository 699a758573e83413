/* Listens to a piece of the radio spectrum, through the tuner. */
#include "dscdemod/advice/crossed_iq.h"
#include "dscdemod/advice/survey.h"
#include "dscdemod/listeners/listener.h"
#include "dscdemod/tuner/tuner.h"
#include "host/diagnostics.h"

#include <math.h>
#include <stdlib.h>

/* A fault that lasts is reported again after this much input. */
enum { REMIND_AFTER_S = 3600 };

struct radio_listener {
    struct listener listener;
    struct dsc_sample_facts facts;
    const char *name;
    struct printer *printer;
    struct tuner *tuner;
    struct survey survey;
    struct survey since_beat;
    struct heard_beat beat; /* the latest; its tuning error stands until a call gives another */
    struct crossed_iq crossed;
    double remind_of_clipping_s;
    double remind_of_crossing_s;
};

static bool warning_is_due(double *remind_s, double at_s)
{
    if (at_s < *remind_s)
        return false;
    *remind_s = at_s + REMIND_AFTER_S;
    return true;
}

static double input_s(const struct radio_listener *radio, double at_s)
{
    return (double)printer_offset_ms(radio->printer, at_s) / 1000;
}

static void warn_of_crossing(struct radio_listener *radio, double at_s, const char *symptom)
{
    if (warning_is_due(&radio->remind_of_crossing_s, at_s))
        dsc_warn("%s: at %.1f s %s; if I and Q are crossed, frequencies are mirrored round the "
                 "dial: %s --swap-iq",
                 radio->name, input_s(radio, at_s), symptom,
                 radio->printer->options->swap_iq ? "try without" : "try");
}

static void on_clipping(void *context, double at_s)
{
    struct radio_listener *radio = context;
    if (warning_is_due(&radio->remind_of_clipping_s, at_s))
        dsc_warn("%s: clipping at %.1f s, which can put calls on false frequencies; turn the "
                 "receiver's gain down",
                 radio->name, input_s(radio, at_s));
}

static void on_call(void *context, const struct heard_call *call)
{
    struct radio_listener *radio = context;
    if (printer_wants(radio->printer, call->at_s)) {
        survey_call(&radio->survey, call);
        if (call->inverted && call->radio_hz > 0 && radio->facts.iq)
            warn_of_crossing(radio, fmax(call->at_s, 0), "a call has its tones swapped");
    }
    survey_call(&radio->since_beat, call);
    print_call(radio->printer, 0, call);
}

static void on_near_miss(void *context, const struct heard_call *call)
{
    struct radio_listener *radio = context;
    if (!printer_wants(radio->printer, call->at_s))
        return;
    struct dsc_buffer text = { 0 };
    survey_near_miss(&radio->survey, call, printer_offset_ms(radio->printer, call->at_s), &text);
    dsc_warn("%s: %s", radio->name, dsc_buffer_text(&text));
    dsc_buffer_free(&text);
}

static void on_overflow(void *context, double at_s, double length_s)
{
    const struct radio_listener *radio = context;
    dsc_warn("%s: overrun: %.1f s from %.1f s went unheard; this computer needs a lower rate or "
             "fewer channels",
             radio->name, length_s, input_s(radio, at_s));
}

static void on_level(void *context, const struct heard_level *level)
{
    struct radio_listener *radio = context;
    struct heard_beat *beat = &radio->beat;
    beat->level = *level;
    beat->clipped_share = survey_clipped_share(&radio->since_beat);
    beat->ppm.known |= survey_error_ppm(&radio->since_beat, &beat->ppm.value);
    print_heartbeat(radio->printer, 0, beat);
}

static void feed(struct listener *listener, float *samples, size_t frames, bool paced)
{
    struct radio_listener *radio = (struct radio_listener *)listener;
    const struct demod_options *options = radio->printer->options;
    if (radio->facts.iq && !options->swap_iq && crossed_iq_feed(&radio->crossed, samples, frames))
        warn_of_crossing(radio, (double)radio->crossed.frames / radio->facts.rate_hz,
                         "each Q seems to be paired with the next I, as after a lost byte");
    for (size_t i = 0; options->swap_iq && radio->facts.iq && i < frames; i++) {
        const float first = samples[2 * i];
        samples[2 * i] = samples[2 * i + 1];
        samples[2 * i + 1] = first;
    }
    if (options->verbose)
        survey_samples(&radio->survey, samples, frames * radio->facts.channels);
    if (options->heartbeat_ms > 0)
        survey_samples(&radio->since_beat, samples, frames * radio->facts.channels);
    tuner_feed(radio->tuner, samples, frames, paced);
}

static void tick(struct listener *listener)
{
    tuner_poll(((struct radio_listener *)listener)->tuner);
}

static void idle(struct listener *listener, bool stalled)
{
    struct tuner *tuner = ((struct radio_listener *)listener)->tuner;
    if (stalled)
        tuner_stall(tuner);
    tuner_poll(tuner);
}

static void beat(struct listener *listener, int64_t at_ms)
{
    struct radio_listener *radio = (struct radio_listener *)listener;
    radio->beat.at_ms = at_ms;
    tuner_report_levels(radio->tuner);
    radio->since_beat = (struct survey){ 0 };
}

static void describe(struct listener *listener)
{
    struct radio_listener *radio = (struct radio_listener *)listener;
    struct dsc_buffer text = { 0 };
    survey_describe_radio(&radio->survey, &radio->facts, &text);
    dsc_warn("%s: %s", radio->name, dsc_buffer_text(&text));
    dsc_buffer_free(&text);
    radio->survey = (struct survey){ 0 };
}

static void finish(struct listener *listener)
{
    tuner_finish(((struct radio_listener *)listener)->tuner);
}

static void destroy(struct listener *listener)
{
    tuner_destroy(((struct radio_listener *)listener)->tuner);
    free(listener);
}

static bool options_fit(const struct demod_options *options, const char *name)
{
    if (options->dial_count > 1 || options->source_count > 1) {
        dsc_fail(DSC_EXIT_USAGE, "%s: it is radio input, which takes one --dial and one --source",
                 name);
        return false;
    }
    if (options->alarm)
        dsc_warn("%s: --alarm listens only to audio, and this is radio input", name);
    if (options->centre_hz != 0)
        dsc_warn("%s: --centre is for audio; --listen names frequencies in radio input", name);
    return true;
}

struct listener *radio_listener_create(const struct dsc_sample_facts *facts, const char *name,
                                       struct printer *printer)
{
    const struct demod_options *options = printer->options;
    if (!options_fit(options, name))
        return NULL;
    struct radio_listener *radio = dsc_need_memory(malloc(sizeof *radio));
    *radio =
        (struct radio_listener){ .listener = { feed, tick, idle, beat, describe, finish, destroy },
                                 .facts = *facts,
                                 .name = name,
                                 .printer = printer,
                                 .crossed = { .rate_hz = facts->rate_hz } };
    const struct tuner_settings settings = {
        .rate_hz = facts->rate_hz,
        .real = !facts->iq,
        .has_dial = facts->has_dial || !facts->iq,
        .dial_hz = facts->has_dial ? facts->dial_hz : 0,
        .band = options->band,
        .measure = options->measure,
        .listen_hz = options->listen_hz,
        .listen_count = options->listen_count,
        .listen_all = options->listen_all,
        .on_call = on_call,
        .on_near_miss = options->verbose ? on_near_miss : NULL,
        .on_overflow = on_overflow,
        .on_clipping = on_clipping,
        .on_level = options->heartbeat_ms > 0 ? on_level : NULL,
        .context = radio,
    };
    struct dsc_buffer text = { 0 };
    radio->tuner = tuner_create(&settings, &text);
    if (radio->tuner == NULL) {
        dsc_fail(DSC_EXIT_USAGE, "%s: %s", name, dsc_buffer_text(&text));
        free(radio);
        radio = NULL;
    } else if (tuner_misses_dsc(radio->tuner)) {
        tuner_describe(radio->tuner, &text);
        dsc_warn("%s: no DSC frequency is in the span, so check --dial and --rate; %s", name,
                 dsc_buffer_text(&text));
    } else if (options->verbose) {
        tuner_describe(radio->tuner, &text);
        dsc_warn("%s: %s", name, dsc_buffer_text(&text));
    }
    dsc_buffer_free(&text);
    return (struct listener *)radio;
}
