/* When one receiver was not listening, as its heartbeats show, or else its calls. */
#ifndef DSCDEC_DIGEST_OUTAGES_H
#define DSCDEC_DIGEST_OUTAGES_H

#include "dscdec/digest/activity.h"

struct outage {
    struct stretch stretch; /* from the last sign of life to the next */
    enum outage_cause {
        OUTAGE_NO_HEARTBEAT,
        OUTAGE_NO_SIGNAL, /* the heartbeats went on, but their level had fallen to nothing */
        OUTAGE_NO_CALL,   /* with no heartbeats to go by, the sea may only have been quiet */
    } cause;
};

/* Calls that follow another within this time, as answers and repeats do, are one burst. */
enum { BURST_MS = 5 * MINUTE_MS };

/* A heartbeat, a call, or a burst of calls. */
struct sign_of_life {
    struct stretch stretch;
    int32_t channel;
    bool is_heartbeat;
    float level_db; /* NAN when the heartbeat gives none */
    float at_s;     /* for how long the receiver had been running by the heartbeat, or 0 */
};

enum { RHYTHM_GAPS = 15, WATCHED_CHANNELS_MAX = 32 };

/* A log does not say how often heartbeats or calls should come, so each gap is judged by the gaps
 * before it. The first ones are judged by each other, and for that they are learnt beforehand. */
struct rhythms {
    struct rhythm {
        size_t count, next;
        int64_t gaps_ms[RHYTHM_GAPS]; /* a ring */
    } heartbeats, calls;
};

struct watched_channel {
    int32_t channel;
    int64_t heartbeat_ms;
    struct stretch calls; /* those since the heartbeat, if `has_calls` */
    bool has_calls;
    float usual_db;
    int noisy_count; /* of the heartbeats that had signal but no call, as far as it matters */
    bool is_flat;
    bool was_lifted;   /* it is flat, but a call raised the level of the latest heartbeat, */
    int64_t lifted_ms; /* at this time */
    int64_t flat_since_ms;
};

/* Goes twice through the signs of one receiver, in the order of time. It starts zeroed. For the
 * second pass the caller sets the first three members, with `rhythms` as the first left them. */
struct outage_finder {
    void (*found)(void *context, const struct outage *outage); /* those of channels may overlap */
    void *context;
    struct rhythms rhythms;

    bool has_begun, was_alive, has_calls;
    int64_t sign_ms;      /* the latest of any kind */
    int64_t alive_ms;     /* the latest that was not a heartbeat with no signal */
    int64_t burst_ms;     /* when the latest burst began */
    int64_t heartbeat_ms; /* the latest, while `is_beating` */
    bool is_beating;
    int bursts_since_heartbeat;
    size_t channel_count;
    struct watched_channel channels[WATCHED_CHANNELS_MAX];
};

void outage_finder_take(struct outage_finder *finder, const struct sign_of_life *sign);

/* After the last sign. True if the receiver is out at `end_ms`; the outage is then in `open`. */
bool outage_finder_finish(struct outage_finder *finder, int64_t end_ms, struct outage *open);

#endif
