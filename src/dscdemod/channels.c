#include "dscdemod/channels.h"

#include "dscdemod/merge.h"
#include "dscdemod/survey.h"
#include "host/diagnostics.h"

#include <math.h>
#include <stdlib.h>

/* An alarm sounds for at least this long, so no two on one radio begin closer together. */
static const double SAME_ALARM_S = 15;

struct channel {
    struct channels *all;
    unsigned index;
    unsigned radio; /* the first channel with the same --dial and --source */
    struct receiver *receiver;
    struct sonogram *sonogram; /* only for --alarm and -v */
    struct alarm_watch *alarm_watch;
    double last_alarm_s;
    struct survey survey;
};

struct channels {
    struct dsc_sound_format format;
    const char *name;
    struct reporter *reporter;
    uint64_t ticks;
    float *one_channel;
    struct merge *merge; /* only for several channels */
    struct channel each[];
};

static double now_s(const struct channels *channels)
{
    return (double)channels->ticks / TICKS_PER_S;
}

static void remark(const struct channel *channel, struct dsc_buffer *text)
{
    const struct channels *all = channel->all;
    if (all->format.channels > 1)
        dsc_warn("%s: channel %u: %s", all->name, channel->index + 1, dsc_buffer_text(text));
    else
        dsc_warn("%s: %s", all->name, dsc_buffer_text(text));
    dsc_buffer_free(text);
}

static void on_call(void *context, const struct heard_call *call)
{
    struct channel *channel = context;
    struct channels *all = channel->all;
    channel->survey.calls += report_wanted(all->reporter, call->at_s);
    if (all->merge == NULL)
        report_call(all->reporter, channel->index, call);
    else
        merge_offer(all->merge, &(struct merge_copy){ *call, channel->index, channel->radio },
                    now_s(all) + 1.0 / TICKS_PER_S);
}

static void on_merged(void *context, const struct merge_copy *best)
{
    report_call(context, best->channel, &best->call);
}

static void on_near_miss(void *context, const struct heard_call *call)
{
    struct channel *channel = context;
    const struct reporter *reporter = channel->all->reporter;
    if (!report_wanted(reporter, call->at_s))
        return;
    channel->survey.near_misses++;
    struct dsc_buffer text = { 0 };
    dsc_put_format(&text,
                   "near miss at %.1f s: %s phasing at %.0f Hz, %.0f dB, but no call to read",
                   (double)report_offset_ms(reporter, call->at_s) / 1000, dsc_band_name(call->band),
                   call->centre_hz, call->snr_db);
    remark(channel, &text);
}

static bool same_radio(const struct demod_options *options, unsigned a, unsigned b)
{
    return (options->dial_count < 2 || options->dials_khz[a] == options->dials_khz[b]) &&
           (options->source_count < 2 || strcmp(options->sources[a], options->sources[b]) == 0);
}

static void start_channel(struct channels *all, unsigned index)
{
    const struct demod_options *options = all->reporter->options;
    struct channel *channel = &all->each[index];
    *channel = (struct channel){ .all = all, .index = index, .last_alarm_s = -INFINITY };
    while (!same_radio(options, channel->radio, index))
        channel->radio++;

    const struct receiver_settings settings = {
        .rate_hz = all->format.rate_hz,
        .band = options->band,
        .centre_hz = options->centre_hz,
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

struct channels *channels_create(struct dsc_sound_format format, const char *name,
                                 struct reporter *reporter)
{
    struct channels *channels =
        dsc_need_memory(calloc(1, sizeof *channels + format.channels * sizeof *channels->each));
    channels->format = format;
    channels->name = name;
    channels->reporter = reporter;
    if (format.channels > 1) {
        channels->one_channel =
            dsc_need_memory(calloc(format.rate_hz / TICKS_PER_S + 1, sizeof(float)));
        channels->merge = dsc_need_memory(calloc(1, sizeof *channels->merge));
        channels->merge->release = on_merged;
        channels->merge->context = reporter;
    }
    for (unsigned index = 0; index < format.channels; index++)
        start_channel(channels, index);
    return channels;
}

static void watch_for_alarm(struct channel *channel, const struct sonogram_frame *frame)
{
    struct heard_alarm alarm;
    double *last_s = &channel->all->each[channel->radio].last_alarm_s;
    if (!alarm_hear(channel->alarm_watch, frame, &alarm) || alarm.at_s < *last_s + SAME_ALARM_S)
        return;
    *last_s = alarm.at_s;
    report_alarm(channel->all->reporter, channel->index, &alarm);
}

static void feed_channel(struct channel *channel, const float *samples, size_t count)
{
    receiver_feed(channel->receiver, samples, count);
    if (channel->sonogram == NULL)
        return;
    if (channel->all->reporter->options->verbose)
        survey_samples(&channel->survey, samples, count);
    const struct sonogram_frame *frame = NULL;
    while ((frame = sonogram_next(channel->sonogram, &samples, &count)) != NULL) {
        survey_frame(&channel->survey, frame);
        if (channel->alarm_watch != NULL)
            watch_for_alarm(channel, frame);
    }
}

void channels_feed(struct channels *channels, const float *samples, size_t frames)
{
    const unsigned count = channels->format.channels;
    if (count == 1) {
        feed_channel(channels->each, samples, frames);
        return;
    }
    for (unsigned index = 0; index < count; index++) {
        for (size_t frame = 0; frame < frames; frame++)
            channels->one_channel[frame] = samples[frame * count + index];
        feed_channel(&channels->each[index], channels->one_channel, frames);
    }
}

void channels_tick(struct channels *channels)
{
    channels->ticks++;
    if (channels->merge != NULL)
        merge_advance(channels->merge, now_s(channels));
}

static void flush_receivers(struct channels *channels, void (*flush)(struct receiver *))
{
    for (unsigned index = 0; index < channels->format.channels; index++)
        flush(channels->each[index].receiver);
    if (channels->merge != NULL)
        merge_advance(channels->merge, INFINITY);
}

void channels_stall(struct channels *channels)
{
    flush_receivers(channels, receiver_stall);
}

void channels_describe(struct channels *channels)
{
    if (!channels->reporter->options->verbose)
        return;
    for (unsigned index = 0; index < channels->format.channels; index++) {
        struct channel *channel = &channels->each[index];
        struct dsc_buffer text = { 0 };
        survey_describe(&channel->survey, channels->format.rate_hz, &text);
        remark(channel, &text);
        channel->survey = (struct survey){ 0 };
    }
}

void channels_finish(struct channels *channels)
{
    flush_receivers(channels, receiver_finish);
    channels_describe(channels);
    for (unsigned index = 0; index < channels->format.channels; index++) {
        receiver_destroy(channels->each[index].receiver);
        sonogram_destroy(channels->each[index].sonogram);
        free(channels->each[index].alarm_watch);
    }
    free(channels->merge);
    free(channels->one_channel);
    free(channels);
}
