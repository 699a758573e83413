/*
 *   samples -> channeliser -+-> [channeliser ...] -> downconverter -+-> ticks
 *                           +-> [channeliser ...] -> downconverter -+
 *
 * The first channeliser is shared, so a channel more costs little. Each divides the rate by up to
 * 32, and a channel has as many as it takes to make its downconverter cheap: for MF/HF, none at
 * 48 kS/s and three at 130 MS/s.
 */
#include "dscdemod/tuner/filter_bank.h"

#include <stdlib.h>

/* A channeliser's block would last too long on a slower stream, and hold calls up. */
#define CHANNELISE_ABOVE_HZ 64000.0

enum { OWN_CHANNELISERS_MAX = 3 };

/* Channels differ in delay by less than 0.2 s, and no more than a tick is fed at once. */
enum { TICKS_HELD = 8 };

struct branch {
    const struct planned_channel *channel;
    struct channeliser *channelisers[OWN_CHANNELISERS_MAX];
    struct downconverter *downconverter;
    struct filter_bank *bank;
    uint64_t ticks; /* that are complete */
    size_t beyond;  /* samples of the next */
};

struct filter_bank {
    const struct channel_plan *plan;
    double rate_hz;
    bool real;
    tick_handler *on_tick;
    void *context;

    struct channeliser *shared; /* NULL if the input goes straight to the downconverters */
    float complex *held;        /* a ring of ticks */
    uint64_t frames;
    uint64_t ticks;
    struct branch branches[];
};

static float complex *held_tick(const struct filter_bank *bank, uint64_t tick)
{
    return bank->held + (size_t)(tick % TICKS_HELD) * bank->plan->tick_length;
}

static void into_channeliser(void *context, const float *samples, size_t frames)
{
    channeliser_feed(context, samples, frames);
}

static void into_downconverter(void *context, const float *samples, size_t frames)
{
    downconverter_feed(context, samples, frames);
}

static void into_ticks(void *context, const float *samples, size_t frames)
{
    struct branch *branch = context;
    const struct planned_channel *channel = branch->channel;
    while (frames > 0) {
        const size_t count = smaller(frames, channel->tick_length - branch->beyond);
        memcpy(held_tick(branch->bank, branch->ticks) + channel->tick_start + branch->beyond,
               samples, 2 * count * sizeof *samples);
        samples += 2 * count;
        frames -= count;
        branch->beyond = (branch->beyond + count) % channel->tick_length;
        branch->ticks += branch->beyond == 0;
    }
}

static struct stream input_of(const struct filter_bank *bank, const struct planned_channel *channel)
{
    return (struct stream){ .rate_hz = bank->rate_hz,
                            .real = bank->real,
                            .centre_hz = channel->centre_hz - bank->plan->dial_hz,
                            .half_width_hz = channel->shape.pass_hz };
}

static bool worth_channelising(struct stream stream)
{
    return stream.real || (stream.rate_hz > CHANNELISE_ABOVE_HZ &&
                           4 * channeliser_output_for(stream).rate_hz <= stream.rate_hz);
}

static bool build_branch(struct filter_bank *bank, struct branch *branch)
{
    struct stream stream = input_of(bank, branch->channel);
    struct channeliser *last = bank->shared;
    for (size_t i = 0; last && i < OWN_CHANNELISERS_MAX; i++) {
        if (!worth_channelising(channeliser_output_for(stream)))
            break;
        branch->channelisers[i] = channeliser_create(false, 1);
        if (!branch->channelisers[i] ||
            !channeliser_add_output(last, stream, into_channeliser, branch->channelisers[i]))
            return false;
        last = branch->channelisers[i];
        stream = channeliser_output_for(stream);
    }
    branch->downconverter = downconverter_create(last ? channeliser_output_for(stream) : stream,
                                                 branch->channel->shape, into_ticks, branch);
    return branch->downconverter &&
           (!last ||
            channeliser_add_output(last, stream, into_downconverter, branch->downconverter));
}

static bool build_branches(struct filter_bank *bank)
{
    const struct channel_plan *plan = bank->plan;
    bool shares = false;
    for (size_t i = 0; i < plan->channel_count; i++)
        shares = shares || worth_channelising(input_of(bank, &plan->channels[i]));
    bank->shared = shares ? channeliser_create(bank->real, plan->channel_count) : NULL;
    bool built = !shares || bank->shared;
    for (size_t i = 0; built && i < plan->channel_count; i++) {
        bank->branches[i] = (struct branch){ .channel = &plan->channels[i], .bank = bank };
        built = build_branch(bank, &bank->branches[i]);
    }
    return built;
}

struct filter_bank *filter_bank_create(const struct channel_plan *plan, double rate_hz, bool real,
                                       tick_handler *on_tick, void *context)
{
    struct filter_bank *bank =
        calloc(1, sizeof *bank + plan->channel_count * sizeof *bank->branches);
    if (!bank)
        return NULL;
    *bank = (struct filter_bank){
        .plan = plan,
        .rate_hz = rate_hz,
        .real = real,
        .on_tick = on_tick,
        .context = context,
        .held = calloc(TICKS_HELD * plan->tick_length, sizeof *bank->held),
    };
    if (bank->held && build_branches(bank))
        return bank;
    filter_bank_destroy(bank);
    return NULL;
}

void filter_bank_destroy(struct filter_bank *bank)
{
    if (!bank)
        return;
    for (size_t i = 0; i < bank->plan->channel_count; i++) {
        for (size_t k = 0; k < OWN_CHANNELISERS_MAX; k++)
            channeliser_destroy(bank->branches[i].channelisers[k]);
        downconverter_destroy(bank->branches[i].downconverter);
    }
    channeliser_destroy(bank->shared);
    free(bank->held);
    free(bank);
}

static bool tick_is_complete(const struct filter_bank *bank)
{
    for (size_t i = 0; i < bank->plan->channel_count; i++)
        if (bank->branches[i].ticks == bank->ticks)
            return false;
    return true;
}

/* Hands on no tick from number `tick_limit` on. */
static void feed_until(struct filter_bank *bank, const float *samples, size_t frames,
                       uint64_t tick_limit)
{
    while (frames > 0 && bank->ticks < tick_limit) {
        const size_t count = smaller(frames, (size_t)(bank->rate_hz / TUNER_TICKS_PER_S));
        if (bank->shared)
            channeliser_feed(bank->shared, samples, count);
        else
            for (size_t i = 0; i < bank->plan->channel_count; i++)
                downconverter_feed(bank->branches[i].downconverter, samples, count);
        samples += bank->real ? count : 2 * count;
        frames -= count;
        while (bank->ticks < tick_limit && tick_is_complete(bank))
            bank->on_tick(bank->context, held_tick(bank, bank->ticks++));
    }
}

void filter_bank_feed(struct filter_bank *bank, const float *samples, size_t frames)
{
    bank->frames += frames;
    feed_until(bank, samples, frames, UINT64_MAX);
}

void filter_bank_finish(struct filter_bank *bank)
{
    enum { FRAMES = 1024 };
    static const float silence[2 * FRAMES];
    const uint64_t ticks = (uint64_t)ceil((double)bank->frames * TUNER_TICKS_PER_S / bank->rate_hz);
    while (bank->ticks < ticks)
        feed_until(bank, silence, FRAMES, ticks);
}
