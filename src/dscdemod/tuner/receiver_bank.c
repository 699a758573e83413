#include "dscdemod/tuner/receiver_bank.h"

#include "dscdemod/fm/fm_receiver.h"
#include "dscdemod/tuner/images.h"

#include <stdlib.h>

enum { HF_TICK = HF_CHANNEL_RATE_HZ / TUNER_TICKS_PER_S };

_Static_assert(HF_CHANNEL_PITCH_HZ % TUNER_TICKS_PER_S == 0, "a tick must hold whole cycles");

/* It has one of the two receivers. */
struct listener {
    struct receiver_bank *bank;
    size_t index;
    struct receiver *sideband;
    struct fm_receiver *fm;
};

struct receiver_bank {
    struct receiver_bank_settings settings;
    uint64_t ticks;
    float complex beat_oscillator[HF_TICK];
    struct image_filter images;
    struct listener listeners[];
};

static double now_s(const struct receiver_bank *bank)
{
    return (double)bank->ticks / TUNER_TICKS_PER_S;
}

/* Gives a call the radio's time and frequency. False if it is not this channel's to report. */
static bool locate(const struct listener *listener, struct heard_call *call, double *hz)
{
    const struct receiver_bank_settings *settings = &listener->bank->settings;
    const struct planned_channel *channel = &settings->plan->channels[listener->index];
    const bool hf = channel->band == DSC_BAND_HF;
    *hz = channel->centre_hz +
          (hf ? call->centre_hz - HF_CHANNEL_PITCH_HZ : call->measured.offset_hz);
    const struct channel_plan *plan = settings->plan;
    if (!channel_plan_covers(plan, channel, *hz))
        return false;
    call->at_s += settings->origin_s;
    call->end_s += settings->origin_s;
    if (plan->has_dial)
        call->radio_hz = hf ? *hz : channel->centre_hz;
    if (hf) {
        call->measured.has_offset = true;
        call->measured.offset_hz = *hz - channel_plan_nearest_hz(plan, *hz);
        call->centre_hz = !plan->has_dial && *hz >= RECEIVER_CENTRE_MIN_HZ ? *hz : 0;
    }
    return true;
}

static void on_call(void *context, const struct heard_call *heard)
{
    const struct listener *listener = context;
    struct heard_call call = *heard;
    double hz;
    if (locate(listener, &call, &hz))
        image_filter_offer(&listener->bank->images, &call, hz, now_s(listener->bank));
}

static void on_near_miss(void *context, const struct heard_call *heard)
{
    const struct listener *listener = context;
    const struct receiver_bank_settings *settings = &listener->bank->settings;
    struct heard_call call = *heard;
    double hz;
    if (locate(listener, &call, &hz))
        settings->on_near_miss(settings->context, &call);
}

static bool start_listener(struct receiver_bank *bank, size_t index)
{
    const struct receiver_bank_settings *settings = &bank->settings;
    const struct channel_plan *plan = settings->plan;
    const struct planned_channel *channel = &plan->channels[index];
    struct listener *listener = &bank->listeners[index];
    *listener = (struct listener){ .bank = bank, .index = index };
    if (channel->band == DSC_BAND_HF)
        listener->sideband = receiver_create(&(struct receiver_settings){
            .rate_hz = HF_CHANNEL_RATE_HZ,
            .band = DSC_BAND_HF,
            .measure = settings->measure,
            .on_call = on_call,
            .on_near_miss = settings->on_near_miss ? on_near_miss : NULL,
            .context = listener,
        });
    else
        listener->fm = fm_receiver_create(&(struct fm_settings){
            .thorough = channel->thorough,
            .span = { .middle_hz = plan->dial_hz - channel->centre_hz,
                      .width_hz = 2 * (plan->highest_hz - plan->dial_hz) },
            .measure = settings->measure,
            .on_call = on_call,
            .on_near_miss = settings->on_near_miss ? on_near_miss : NULL,
            .context = listener,
        });
    return listener->sideband || listener->fm;
}

struct receiver_bank *receiver_bank_create(const struct receiver_bank_settings *settings)
{
    const size_t count = settings->plan->channel_count;
    struct receiver_bank *bank = calloc(1, sizeof *bank + count * sizeof *bank->listeners);
    if (!bank)
        return NULL;
    bank->settings = *settings;
    bank->images.plan = settings->plan;
    bank->images.release = settings->on_call;
    bank->images.context = settings->context;
    for (size_t i = 0; i < HF_TICK; i++)
        bank->beat_oscillator[i] =
            (float complex)phasor(TURN * HF_CHANNEL_PITCH_HZ * (double)i / HF_CHANNEL_RATE_HZ);
    for (size_t i = 0; i < count; i++)
        if (!start_listener(bank, i)) {
            receiver_bank_destroy(bank);
            return NULL;
        }
    return bank;
}

void receiver_bank_destroy(struct receiver_bank *bank)
{
    if (!bank)
        return;
    for (size_t i = 0; i < bank->settings.plan->channel_count; i++) {
        receiver_destroy(bank->listeners[i].sideband);
        fm_receiver_destroy(bank->listeners[i].fm);
    }
    free(bank);
}

/* A product detector, as in any single-sideband receiver. */
static void feed_sideband(const struct listener *listener, const float complex *samples)
{
    float audio[HF_TICK];
    for (size_t i = 0; i < HF_TICK; i++)
        audio[i] = crealf(samples[i] * listener->bank->beat_oscillator[i]);
    receiver_feed(listener->sideband, audio, HF_TICK);
}

void receiver_bank_feed(struct receiver_bank *bank, const float complex *tick, bool clipped)
{
    const struct channel_plan *plan = bank->settings.plan;
    bank->ticks++;
    if (clipped)
        bank->images.clipped_until_s = bank->settings.origin_s + now_s(bank);
    for (size_t i = 0; i < plan->channel_count; i++) {
        const struct listener *listener = &bank->listeners[i];
        const float complex *samples = tick + plan->channels[i].tick_start;
        if (listener->sideband)
            feed_sideband(listener, samples);
        else
            fm_receiver_feed(listener->fm, samples, plan->channels[i].tick_length);
    }
    image_filter_advance(&bank->images, now_s(bank));
}

static void flush(struct receiver_bank *bank, void (*flush_sideband)(struct receiver *),
                  void (*flush_fm)(struct fm_receiver *))
{
    for (size_t i = 0; i < bank->settings.plan->channel_count; i++) {
        const struct listener *listener = &bank->listeners[i];
        if (listener->sideband)
            flush_sideband(listener->sideband);
        else
            flush_fm(listener->fm);
    }
    image_filter_flush(&bank->images);
}

void receiver_bank_stall(struct receiver_bank *bank)
{
    flush(bank, receiver_stall, fm_receiver_stall);
}

void receiver_bank_finish(struct receiver_bank *bank)
{
    flush(bank, receiver_finish, fm_receiver_finish);
}
