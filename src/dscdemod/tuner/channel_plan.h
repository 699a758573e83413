/* Which channels to cut out of the span, and which frequencies each of them watches. */
#ifndef DSCDEMOD_TUNER_CHANNEL_PLAN_H
#define DSCDEMOD_TUNER_CHANNEL_PLAN_H

#include "dscdemod/tuner/downconverter.h"
#include "dscdemod/tuner/tuner_settings.h"

/* Room for a list, every marine channel and every DSC frequency together. */
enum { PLAN_FREQUENCIES_MAX = 2 * TUNER_LISTEN_MAX };

/* Channels advance together, a tick at a time. */
enum { TUNER_TICKS_PER_S = 25 };

/* An MF/HF channel is the audio of an upper-sideband receiver, with its middle at this pitch. */
enum { HF_CHANNEL_RATE_HZ = 9600, HF_CHANNEL_PITCH_HZ = 1800 };

struct watched {
    double hz;
    enum dsc_band band;
    bool thorough;
};

struct planned_channel {
    enum dsc_band band;
    double centre_hz;
    double lowest_hz; /* these two bound the signals that are its to report */
    double highest_hz;
    bool thorough; /* on VHF, worth more than a discriminator */
    struct channel_shape shape;
    size_t tick_start; /* where its samples lie among those of a tick */
    size_t tick_length;
};

/* Without a dial, frequencies count from 0 Hz in the samples. */
struct channel_plan {
    bool has_dial;
    double dial_hz;
    double lowest_hz; /* these two are the span */
    double highest_hz;

    struct watched watched[PLAN_FREQUENCIES_MAX]; /* rising */
    size_t watched_count;
    bool middle_only; /* nothing better to watch was known */
    struct planned_channel channels[PLAN_FREQUENCIES_MAX];
    size_t channel_count;
    size_t tick_length; /* of all the channels together */
};

bool channel_plan_init(struct channel_plan *plan, const struct tuner_settings *settings,
                       struct dsc_buffer *problem);

/* Whether a signal that this channel's receiver found at `hz` is for it to report. */
bool channel_plan_covers(const struct channel_plan *plan, const struct planned_channel *channel,
                         double hz);

/* The watched frequency that is nearest to `hz`. */
double channel_plan_nearest_hz(const struct channel_plan *plan, double hz);

void channel_plan_describe(const struct channel_plan *plan, struct dsc_buffer *text);

#endif
