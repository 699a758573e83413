#include "dscdec/digest/outages.h"

#include <math.h>

enum {
    JITTER_MS = SECOND_MS,
    DELIVERY_MS = 5 * SECOND_MS,        /* for a heartbeat to reach the log */
    LONE_HEARTBEAT_MS = 30 * MINUTE_MS, /* the period that is assumed until there are two */
    BURSTS_WITHOUT_HEARTBEAT = 3,       /* show that the heartbeats have been switched off */
    NOISY_HEARTBEATS = 3,               /* with signal but no call, show that the squelch is open */

    /* Of calls that come at random, one gap in 250 is four times the upper quartile or more. */
    QUIET_FACTOR = 4,
    QUIET_MIN_MS = HOUR_MS,
    QUIET_MAX_MS = 6 * HOUR_MS,
};

/* A lead that comes out takes the level down to the noise of the sound card at a stroke. The noise
 * of the band changes slowly, and the usual level follows it by a step at each heartbeat. */
static const float FALL_DB = 25;
static const float STEP_DB = 6;

/* With no fall to go by, a level is nothing if it is under these. One channel of a good SDR may be
 * far quieter than any sound card, and its heartbeats are known by their frequency. */
static const float AUDIO_FLAT_DB = -90;
static const float RADIO_FLAT_DB = -150;

/* ---- Gaps ---- */

static void learn_gap(const struct outage_finder *finder, struct rhythm *rhythm, int64_t gap_ms)
{
    if (!finder->found && rhythm->count == RHYTHM_GAPS)
        return;
    rhythm->gaps_ms[rhythm->next++] = gap_ms;
    rhythm->count = rhythm->next > rhythm->count ? rhythm->next : rhythm->count;
    rhythm->next %= RHYTHM_GAPS;
}

static size_t count_shorter(const struct rhythm *rhythm, int64_t than_ms)
{
    size_t count = 0;
    for (size_t i = 0; i < rhythm->count; i++)
        count += rhythm->gaps_ms[i] < than_ms;
    return count;
}

/* The period of the heartbeats is taken to be their median gap. */
static bool period_is_under(const struct outage_finder *finder, int64_t limit_ms)
{
    const struct rhythm *rhythm = &finder->rhythms.heartbeats;
    return rhythm->count > 0 ? 2 * count_shorter(rhythm, limit_ms) >= rhythm->count
                             : LONE_HEARTBEAT_MS < limit_ms;
}

static bool misses_a_heartbeat(const struct outage_finder *finder, int64_t gap_ms)
{
    return period_is_under(finder, (gap_ms - JITTER_MS) * 2 / 3);
}

static bool is_too_quiet(const struct outage_finder *finder, int64_t gap_ms)
{
    if (gap_ms <= QUIET_MIN_MS)
        return false;
    const struct rhythm *rhythm = &finder->rhythms.calls;
    const size_t shorter = count_shorter(rhythm, gap_ms / QUIET_FACTOR);
    return gap_ms > QUIET_MAX_MS || (shorter > 0 && shorter >= 3 * rhythm->count / 4);
}

static bool is_outage(const struct outage_finder *finder, int64_t until_ms)
{
    const int64_t gap_ms = until_ms - finder->sign_ms;
    return finder->is_beating ? misses_a_heartbeat(finder, gap_ms) : is_too_quiet(finder, gap_ms);
}

static struct outage gap_until(const struct outage_finder *finder, int64_t until_ms)
{
    return (struct outage){ { finder->sign_ms, until_ms },
                            finder->is_beating ? OUTAGE_NO_HEARTBEAT : OUTAGE_NO_CALL };
}

static void report(const struct outage_finder *finder, struct outage outage)
{
    if (finder->found)
        finder->found(finder->context, &outage);
}

/* Each channel has heartbeats of its own, so only those of one channel show the period. */
static void learn_period(struct outage_finder *finder, const struct watched_channel *channel,
                         const struct sign_of_life *heartbeat)
{
    const int64_t gap_ms = heartbeat->stretch.to_ms - channel->heartbeat_ms;
    if (gap_ms == 0)
        return;
    learn_gap(finder, &finder->rhythms.heartbeats, gap_ms);

    /* The first heartbeat after a restart comes one period in, and the period may be longer now. */
    const int64_t running_ms = llround((double)heartbeat->at_s * SECOND_MS);
    if (finder->found && running_ms <= gap_ms + JITTER_MS && misses_a_heartbeat(finder, running_ms))
        for (size_t i = 0; i < RHYTHM_GAPS; i++)
            learn_gap(finder, &finder->rhythms.heartbeats, running_ms);
}

/* A restart that was too quick to cost a heartbeat still shows in the next one's running time. */
static void find_restart(const struct outage_finder *finder, const struct watched_channel *channel,
                         const struct sign_of_life *heartbeat)
{
    const int64_t running_ms = llround((double)heartbeat->at_s * SECOND_MS);
    const int64_t start_ms = heartbeat->stretch.to_ms - running_ms;
    const bool has_call_before = channel->has_calls && channel->calls.from_ms < start_ms;
    const int64_t last_ms = has_call_before ? channel->calls.to_ms : channel->heartbeat_ms;
    if (start_ms - last_ms > JITTER_MS && period_is_under(finder, running_ms * 3 / 2))
        report(finder, (struct outage){ { last_ms, start_ms }, OUTAGE_NO_HEARTBEAT });
}

/* ---- Levels ---- */

static void end_flat_spell(const struct outage_finder *finder, struct watched_channel *channel,
                           int64_t by_ms)
{
    const int64_t end_ms = channel->was_lifted  ? channel->lifted_ms
                           : channel->has_calls ? channel->calls.from_ms
                                                : by_ms;
    report(finder, (struct outage){ { channel->flat_since_ms, end_ms }, OUTAGE_NO_SIGNAL });
    channel->is_flat = channel->was_lifted = false;
}

/* Behind a closed squelch the level is flat too, until a call lifts it. Only the next heartbeat
 * shows whether it falls again, or whether a lead has been put back. */
static void take_signal(const struct outage_finder *finder, struct watched_channel *channel,
                        float level_db, int64_t now_ms)
{
    if (channel->is_flat && channel->has_calls && !channel->was_lifted &&
        channel->noisy_count < NOISY_HEARTBEATS) {
        channel->was_lifted = true;
        channel->lifted_ms = channel->calls.from_ms;
    } else if (channel->is_flat) {
        end_flat_spell(finder, channel, now_ms);
    }
    channel->noisy_count += !channel->has_calls && channel->noisy_count < NOISY_HEARTBEATS;

    /* A strong call raises the mean of its period, so that is no new usual level. */
    const float most_db = channel->has_calls ? 0 : STEP_DB;
    channel->usual_db += fmaxf(-STEP_DB, fminf(level_db - channel->usual_db, most_db));
}

static void judge_level(const struct outage_finder *finder, struct watched_channel *channel,
                        float level_db, int64_t now_ms)
{
    if (isnan(channel->usual_db))
        channel->usual_db =
            fmaxf(level_db, (channel->channel > 0 ? RADIO_FLAT_DB : AUDIO_FLAT_DB) + FALL_DB);
    if (level_db > channel->usual_db - FALL_DB) {
        take_signal(finder, channel, level_db, now_ms);
    } else if (!channel->is_flat) {
        channel->is_flat = true;
        channel->flat_since_ms = channel->has_calls ? channel->calls.to_ms : channel->heartbeat_ms;
    } else if (channel->has_calls || channel->was_lifted) {
        /* Calls are heard at this level, so the gain is low or the squelch closed: no outage. */
        channel->is_flat = channel->was_lifted = false;
        channel->usual_db = level_db;
    }
}

/* NULL for a new channel that there is no room for. */
static struct watched_channel *find_channel(struct outage_finder *finder,
                                            const struct sign_of_life *heartbeat)
{
    for (size_t i = 0; i < finder->channel_count; i++)
        if (finder->channels[i].channel == heartbeat->channel)
            return &finder->channels[i];
    if (finder->channel_count == WATCHED_CHANNELS_MAX)
        return NULL;
    finder->channels[finder->channel_count] = (struct watched_channel){
        .channel = heartbeat->channel, .heartbeat_ms = heartbeat->stretch.to_ms, .usual_db = NAN
    };
    return &finder->channels[finder->channel_count++];
}

/* ---- Signs ---- */

/* False when the heartbeat has no signal. */
static bool take_heartbeat(struct outage_finder *finder, struct watched_channel *channel,
                           const struct sign_of_life *heartbeat)
{
    if (!isnan(heartbeat->level_db))
        judge_level(finder, channel, heartbeat->level_db, heartbeat->stretch.to_ms);
    else if (channel->is_flat)
        end_flat_spell(finder, channel, heartbeat->stretch.to_ms);
    channel->heartbeat_ms = heartbeat->stretch.to_ms;
    channel->has_calls = false;
    return !channel->is_flat || channel->was_lifted;
}

static void take_calls(struct outage_finder *finder, const struct sign_of_life *calls)
{
    for (size_t i = 0; i < finder->channel_count; i++) {
        struct watched_channel *channel = &finder->channels[i];
        if (calls->channel > 0 && channel->channel > 0 && calls->channel != channel->channel &&
            finder->channel_count > 1)
            continue;
        if (!channel->has_calls)
            channel->calls = calls->stretch;
        channel->calls.to_ms = calls->stretch.to_ms;
        channel->has_calls = true;
    }
    const int64_t gap_ms = calls->stretch.from_ms - finder->burst_ms;
    if (finder->has_calls && gap_ms <= BURST_MS)
        return;
    if (finder->has_calls)
        learn_gap(finder, &finder->rhythms.calls, gap_ms);
    finder->has_calls = true;
    finder->burst_ms = calls->stretch.from_ms;
    if (finder->is_beating && ++finder->bursts_since_heartbeat >= BURSTS_WITHOUT_HEARTBEAT)
        finder->is_beating = !misses_a_heartbeat(finder, finder->burst_ms - finder->heartbeat_ms);
}

void outage_finder_take(struct outage_finder *finder, const struct sign_of_life *sign)
{
    if (!finder->has_begun)
        finder->rhythms.heartbeats.next = finder->rhythms.calls.next = 0;
    struct watched_channel *channel = sign->is_heartbeat ? find_channel(finder, sign) : NULL;
    if (channel) {
        learn_period(finder, channel, sign);
        find_restart(finder, channel, sign);
    }
    if (finder->has_begun && is_outage(finder, sign->stretch.from_ms))
        report(finder, gap_until(finder, sign->stretch.from_ms));
    if (!finder->has_begun || sign->stretch.to_ms > finder->sign_ms)
        finder->sign_ms = sign->stretch.to_ms;
    finder->has_begun = true;

    if (sign->is_heartbeat) {
        finder->is_beating = true;
        finder->heartbeat_ms = sign->stretch.to_ms;
        finder->bursts_since_heartbeat = 0;
    } else {
        take_calls(finder, sign);
    }
    if (!channel || take_heartbeat(finder, channel, sign)) {
        finder->was_alive = true;
        finder->alive_ms = finder->sign_ms;
    }
}

bool outage_finder_finish(struct outage_finder *finder, int64_t end_ms, struct outage *open)
{
    bool is_out = finder->has_begun && is_outage(finder, end_ms - DELIVERY_MS);
    *open = gap_until(finder, end_ms);
    for (size_t i = 0; i < finder->channel_count; i++) {
        struct watched_channel *channel = &finder->channels[i];
        if (!channel->is_flat)
            continue;
        /* A channel whose heartbeats stopped while others went on is no longer watched. */
        if (channel->has_calls || channel->was_lifted ||
            misses_a_heartbeat(finder, finder->sign_ms - channel->heartbeat_ms)) {
            end_flat_spell(finder, channel, channel->heartbeat_ms);
        } else if (!is_out || channel->flat_since_ms < open->stretch.from_ms) {
            *open = (struct outage){ { channel->flat_since_ms, end_ms }, OUTAGE_NO_SIGNAL };
            is_out = true;
        }
    }
    return is_out;
}
