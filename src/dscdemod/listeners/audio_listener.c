/* Listens to each channel of a radio's audio, for calls and for the alarm. */
#include "dscdemod/advice/iq_hint.h"
#include "dscdemod/advice/survey.h"
#include "dscdemod/listeners/listener.h"
#include "dscdemod/listeners/merge.h"
#include "host/diagnostics.h"

#include <math.h>
#include <stdlib.h>

/* An alarm sounds for at least this long, so no two on one radio begin closer together. */
static const double SAME_ALARM_S = 15;

/* Live input has no end at which to give the hint. It waits for longer than any call lasts. */
static const double LIVE_HINT_AFTER_S = 15;

struct channel {
    struct audio_listener *all;
    unsigned index;
    unsigned radio; /* the first channel with the same --dial and --source */
    struct receiver *receiver;
    struct sonogram *sonogram; /* only for --alarm and -v */
    struct alarm_watch *alarm_watch;
    double last_alarm_s;
    struct survey survey;
    struct survey since_beat;
};

struct audio_listener {
    struct listener listener;
    struct dsc_sound_format format;
    const char *name;
    struct printer *printer;
    uint64_t ticks;
    float *one_channel;
    struct merge *merge;     /* only for several channels */
    struct iq_hint *iq_hint; /* only for two channels, until the matter is settled */
    struct channel each[];
};

static double now_s(const struct audio_listener *all)
{
    return (double)all->ticks / TICKS_PER_S;
}

static void remark(const struct channel *channel, struct dsc_buffer *text)
{
    const struct audio_listener *all = channel->all;
    if (all->format.channels > 1)
        dsc_warn("%s: channel %u: %s", all->name, channel->index + 1, dsc_buffer_text(text));
    else
        dsc_warn("%s: %s", all->name, dsc_buffer_text(text));
    dsc_buffer_free(text);
}

static void on_call(void *context, const struct heard_call *call)
{
    struct channel *channel = context;
    struct audio_listener *all = channel->all;
    if (printer_wants(all->printer, call->at_s))
        survey_call(&channel->survey, call);
    if (all->merge == NULL)
        print_call(all->printer, channel->index, call);
    else
        merge_offer(all->merge, &(struct merge_copy){ *call, channel->index, channel->radio },
                    now_s(all) + 1.0 / TICKS_PER_S);
}

static void on_merged(void *context, const struct merge_copy *best)
{
    print_call(context, best->channel, &best->call);
}

static void on_near_miss(void *context, const struct heard_call *call)
{
    struct channel *channel = context;
    const struct printer *printer = channel->all->printer;
    if (!printer_wants(printer, call->at_s))
        return;
    struct dsc_buffer text = { 0 };
    survey_near_miss(&channel->survey, call, printer_offset_ms(printer, call->at_s), &text);
    remark(channel, &text);
}

static bool same_radio(const struct demod_options *options, unsigned a, unsigned b)
{
    return (options->dial_count < 2 || options->dials_khz[a] == options->dials_khz[b]) &&
           (options->source_count < 2 || strcmp(options->sources[a], options->sources[b]) == 0);
}

static void start_channel(struct audio_listener *all, unsigned index)
{
    const struct demod_options *options = all->printer->options;
    struct channel *channel = &all->each[index];
    *channel = (struct channel){ .all = all, .index = index, .last_alarm_s = -INFINITY };
    while (!same_radio(options, channel->radio, index))
        channel->radio++;

    const struct receiver_settings settings = {
        .rate_hz = all->format.rate_hz,
        .band = options->band,
        .centre_hz = options->centre_hz,
        .measure = options->measure,
        .on_call = on_call,
        .on_near_miss = options->verbose ? on_near_miss : NULL,
        .context = channel,
    };
    channel->receiver = dsc_need_memory(receiver_create(&settings));
    if (options->alarm || options->verbose)
        channel->sonogram = dsc_need_memory(sonogram_create(all->format.rate_hz));
    if (options->alarm)
        channel->alarm_watch = dsc_need_memory(calloc(1, sizeof *channel->alarm_watch));
}

static void watch_for_alarm(struct channel *channel, const struct sonogram_frame *frame)
{
    struct heard_alarm alarm;
    double *last_s = &channel->all->each[channel->radio].last_alarm_s;
    if (!alarm_hear(channel->alarm_watch, frame, &alarm) || alarm.at_s < *last_s + SAME_ALARM_S)
        return;
    *last_s = alarm.at_s;
    print_alarm(channel->all->printer, channel->index, &alarm);
}

static void feed_channel(struct channel *channel, const float *samples, size_t count)
{
    receiver_feed(channel->receiver, samples, count);
    if (channel->all->printer->options->heartbeat_ms > 0)
        survey_samples(&channel->since_beat, samples, count);
    if (channel->sonogram == NULL)
        return;
    if (channel->all->printer->options->verbose)
        survey_samples(&channel->survey, samples, count);
    const struct sonogram_frame *frame = NULL;
    while ((frame = sonogram_next(channel->sonogram, &samples, &count)) != NULL) {
        survey_frame(&channel->survey, frame);
        if (channel->alarm_watch != NULL)
            watch_for_alarm(channel, frame);
    }
}

static void feed(struct listener *listener, float *samples, size_t frames, bool paced)
{
    (void)paced;
    struct audio_listener *all = (struct audio_listener *)listener;
    const unsigned count = all->format.channels;
    if (count == 1) {
        feed_channel(all->each, samples, frames);
        return;
    }
    if (all->iq_hint != NULL)
        iq_hint_feed(all->iq_hint, samples, frames);
    for (unsigned index = 0; index < count; index++) {
        for (size_t frame = 0; frame < frames; frame++)
            all->one_channel[frame] = samples[frame * count + index];
        feed_channel(&all->each[index], all->one_channel, frames);
    }
}

static void consider_iq(struct audio_listener *all, bool may_speak)
{
    if (all->iq_hint == NULL)
        return;
    if (all->printer->calls == 0) {
        if (!may_speak || !iq_hint_looks_like_iq(all->iq_hint))
            return;
        dsc_warn(
            "%s: no call in it as audio, but its two channels look like IQ: try --iq, with --dial",
            all->name);
    }
    iq_hint_destroy(all->iq_hint);
    all->iq_hint = NULL;
}

static void tick(struct listener *listener)
{
    struct audio_listener *all = (struct audio_listener *)listener;
    all->ticks++;
    if (all->merge != NULL)
        merge_advance(all->merge, now_s(all));
    consider_iq(all, all->printer->live && now_s(all) > LIVE_HINT_AFTER_S);
}

static void flush_receivers(struct audio_listener *all, void (*flush)(struct receiver *))
{
    for (unsigned index = 0; index < all->format.channels; index++)
        flush(all->each[index].receiver);
    if (all->merge != NULL)
        merge_advance(all->merge, INFINITY);
}

static void idle(struct listener *listener, bool stalled)
{
    if (stalled)
        flush_receivers((struct audio_listener *)listener, receiver_stall);
}

/* A radio has the level of its loudest channel, since a mono plug leaves the other one dead. */
static void beat(struct listener *listener, int64_t at_ms)
{
    struct audio_listener *all = (struct audio_listener *)listener;
    struct channel *end = all->each + all->format.channels;
    for (const struct channel *first = all->each; first < end; first++) {
        if (first->radio != first->index)
            continue;
        const struct survey *loudest = &first->since_beat;
        for (const struct channel *other = first + 1; other < end; other++)
            if (other->radio == first->index &&
                survey_power(&other->since_beat) > survey_power(loudest))
                loudest = &other->since_beat;
        print_heartbeat(all->printer, first->index,
                        &(struct heard_beat){ .at_ms = at_ms,
                                              .level = { .band = all->printer->options->band,
                                                         .power = survey_power(loudest) },
                                              .clipped_share = survey_clipped_share(loudest) });
    }
    for (struct channel *channel = all->each; channel < end; channel++)
        channel->since_beat = (struct survey){ 0 };
}

static void describe(struct listener *listener)
{
    struct audio_listener *all = (struct audio_listener *)listener;
    for (unsigned index = 0; index < all->format.channels; index++) {
        struct channel *channel = &all->each[index];
        struct dsc_buffer text = { 0 };
        survey_describe_audio(&channel->survey, all->format.rate_hz, &text);
        remark(channel, &text);
        channel->survey = (struct survey){ 0 };
    }
}

static void finish(struct listener *listener)
{
    struct audio_listener *all = (struct audio_listener *)listener;
    flush_receivers(all, receiver_finish);
    consider_iq(all, true);
}

static void destroy(struct listener *listener)
{
    struct audio_listener *all = (struct audio_listener *)listener;
    for (unsigned index = 0; index < all->format.channels; index++) {
        receiver_destroy(all->each[index].receiver);
        sonogram_destroy(all->each[index].sonogram);
        free(all->each[index].alarm_watch);
    }
    iq_hint_destroy(all->iq_hint);
    free(all->merge);
    free(all->one_channel);
    free(all);
}

static bool labels_fit(const char *name, unsigned channels, const char *option, size_t count)
{
    if (count <= 1 || count == channels)
        return true;
    dsc_fail(DSC_EXIT_USAGE, "%s: it has %u channel%s, but %s has %zu values", name, channels,
             channels == 1 ? "" : "s", option, count);
    return false;
}

struct listener *audio_listener_create(const struct dsc_sample_facts *facts, const char *name,
                                       struct printer *printer)
{
    const struct demod_options *options = printer->options;
    const struct dsc_sound_format format = { (unsigned)lround(facts->rate_hz), facts->channels };
    if (!labels_fit(name, format.channels, "--dial", options->dial_count) ||
        !labels_fit(name, format.channels, "--source", options->source_count))
        return NULL;
    if (options->listen_count > 0 || options->listen_all)
        dsc_warn("%s: --listen is for radio input, and this is audio%s", name,
                 format.channels == 2 ? "; add --iq if it is not" : "");

    struct audio_listener *all =
        dsc_need_memory(calloc(1, sizeof *all + format.channels * sizeof *all->each));
    all->listener = (struct listener){ feed, tick, idle, beat, describe, finish, destroy };
    all->format = format;
    all->name = name;
    all->printer = printer;
    if (format.channels > 1) {
        all->one_channel = dsc_need_memory(calloc(format.rate_hz / TICKS_PER_S + 1, sizeof(float)));
        all->merge = dsc_need_memory(calloc(1, sizeof *all->merge));
        all->merge->release = on_merged;
        all->merge->context = printer;
    }
    if (format.channels == 2 && !options->request.audio)
        all->iq_hint = dsc_need_memory(iq_hint_create());
    for (unsigned index = 0; index < format.channels; index++)
        start_channel(all, index);
    return &all->listener;
}
