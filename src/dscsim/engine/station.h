/*
 * A station: a procedure's state machine with its timers, receiver and transmitter. It learns of
 * other stations only through what it hears, and is handed the time, so world.c can run it on a
 * simulated clock and the controller of live/ on the wall clock.
 */
#ifndef DSCSIM_ENGINE_STATION_H
#define DSCSIM_ENGINE_STATION_H

#include "base/problem.h"
#include "base/random.h"
#include "dscsim/engine/event.h"
#include "dscsim/engine/order.h"
#include "dscsim/frequencies.h"

struct station;

struct reception {
    const struct signal *signal;
    double snr_db;
    bool is_unchecked; /* the receiver inferred its ECC, so nothing may answer it by itself */
    bool is_damaged;   /* whatever its symbols say (M.493 4.2); nothing at all may answer it */
};

/* A state machine. A handler that it has no use for may be NULL. */
struct procedure {
    const char *clause;
    size_t state_size;
    int call_timer; /* while this one runs, a call that has been decided on has yet to be queued */
    bool takes_unchecked; /* it sends nothing on hearing a call, and may be shown such ones */
    void (*start)(struct station *station);
    /* An intact call for this station. To act on it, first call station_accept(). */
    void (*on_call)(struct station *station, const struct dsc_call *call);
    void (*on_speech)(struct station *station, enum speech speech);
    void (*on_carrier)(struct station *station); /* `carrier_heard` has changed */
    void (*on_timer)(struct station *station, int timer);

    /* The call that it is about, where a later one may take the place of the first. */
    const struct dsc_call *(*subject)(const struct station *station);

    /* For a station with an operator: the orders that it will take now, and their effect. Without
     * these, all that the operator can do is end it. */
    unsigned (*orders)(const struct station *station);
    bool (*obey)(struct station *station, const struct order *order, struct dsc_buffer *problem);
};

/* A station's part in a scenario. */
struct role {
    const char *name;
    const struct procedure *procedure;
    uint32_t mmsi;
    uint32_t peer;         /* whom its operator would call */
    bool initiates;        /* its operator starts the procedure */
    bool relays;           /* its operator passes on a distress that it hears of */
    bool is_incidental;    /* its success is not that of the scenario */
    unsigned out_of_range; /* 1 << index for each station that it cannot hear */

    /* At a live station with an operator. */
    bool is_attended;
    const struct dsc_call *opening; /* the call with which the operator starts it, or NULL */
    int64_t opening_delay_ms;
};

/* How a call or speech is to go out. */
struct sending {
    int32_t hz;
    int64_t delay_ms;
    const char *clause;
    /* A timer that stops now, and starts when the transmission does, or when it ends. */
    int timer;
    int64_t wait_ms;
    bool from_end;
    int64_t length_ms; /* 0 for the natural one */
    bool defers;       /* speech that waits until nobody else is speaking */
    bool continues_attempt;
};

/* When a transmission may take a frequency on which there is another signal. */
enum channel_access {
    ACCESS_AT_ONCE,
    ACCESS_WHEN_FREE, /* M.541 recommends 3.6 */
    ACCESS_SOON,      /* an alert waits only a little (M.493-16 Annex 4, 3.1.8) */
    ACCESS_IN_TURN,   /* any other call waits, and then pauses by its priority (likewise) */
};

/* In the order of 3.1.8, where each is also the number of units that the call pauses for. */
enum priority {
    PRIORITY_ALERT,
    PRIORITY_DISTRESS,
    PRIORITY_URGENCY,
    PRIORITY_SAFETY,
    PRIORITY_ROUTINE
};

/* A call in symbols, which can be sent any number of times. */
struct encoded_call {
    struct dsc_sequence sequence;
    enum dsc_band band;
    enum dsc_type type;
    struct dsc_identity to;
    int64_t length_ms; /* 0 when the call could not be encoded */
    enum channel_access access;
    enum priority priority;
};

struct transmission {
    struct signal signal;
    struct sending how;
    int64_t ready_ms;
    enum channel_access access;
    enum priority priority;
    bool waiting;    /* for the frequency to be free */
    int64_t turn_ms; /* when its pause, or an alert's patience, ends; 0 when there is none */
    enum dsc_type type;
    struct dsc_identity to;
};

enum {
    NO_TIMER = 0, /* a procedure numbers its timers from 1; of two due together the lower fires */
    STATION_TIMERS = 16,
    STATION_QUEUE = 32,
    AT_REST = 0, /* the phase in which a procedure waits for nothing */
};

struct station {
    struct role role;
    struct dsc_identity identity;
    const struct sim_settings *settings;
    struct event_sink sink;
    struct dsc_random *random;
    int index;
    bool symbols_only; /* no speech or carrier reaches it */

    int64_t started_ms, now_ms;
    int64_t due_ms[STATION_TIMERS];
    int next_timer; /* the one that is due first; NO_TIMER is due NEVER */
    int phase;
    void *state; /* the procedure's own, zeroed at the start */

    const struct reception *reception; /* during on_call() */
    bool accepted;
    bool carrier_heard;
    int32_t listening_hz; /* besides the calling frequencies */

    struct transmission *queue;
    size_t queued;
    int64_t sent_ms, sent_end_ms; /* of the latest transmission */
    int32_t carrier_hz;
    int32_t engaged_hz;

    int64_t engaged_since_ms, engaged_total_ms;
    int64_t success_ms;
};

/* For whoever runs the station. */

/* NULL when memory runs out. The caller then sets `index` and `sink`, and `random` for a
 * distress procedure. */
struct station *station_create(const struct role *role, const struct sim_settings *settings);
void station_destroy(struct station *station);

/* Forgets any earlier run. */
void station_start(struct station *station, int64_t now_ms);

/* False for a damaged call. One whose band neither the signal nor its fields give is on the usual.
 */
bool signal_read_call(const struct signal *signal, enum dsc_band usual_band, struct dsc_call *call);

/* Whether the call had a position, and part of it did not arrive. */
bool signal_has_lost_position(const struct signal *signal);

/* Hands the procedure a call that is for its station. False if it has no use for it. */
bool station_offer_call(struct station *station, const struct reception *reception,
                        const struct dsc_call *call);

/* Both of the above, with an event for a call that is ignored. */

void station_hear_call(struct station *station, const struct reception *reception);
void station_hear_speech(struct station *station, const struct signal *signal, const char *clause);
void station_sense_carrier(struct station *station, bool present);

static inline int64_t station_next_due_ms(const struct station *station)
{
    return station->due_ms[station->next_timer];
}

void station_fire_next_timer(struct station *station);

/* The transmission that is ready first, or NULL. */
struct transmission *station_next_transmission(const struct station *station);

/* Whether a transmission that is ready may begin now. If not, ask again when `busy` changes, and at
 * its `turn_ms`. */
bool station_gets_channel(struct station *station, struct transmission *next, bool busy);

/* Moves it from the queue to `on_air`, starting now. */
void station_transmit(struct station *station, struct transmission *queued,
                      struct transmission *on_air);

/* A call is queued, or held back until its time. */
bool station_owes_a_call(const struct station *station);

/* Nothing is awaited, queued or held. */
bool station_at_rest(const struct station *station);

/* Stamps the event with the time and the station, and passes it on. */
void station_report(const struct station *station, struct sim_event event);

/* For its procedure. */

void station_accept(struct station *station, const char *clause);

/* A call from this station to its peer, on the band in use, ready to be filled in. */
struct dsc_call station_compose(const struct station *station, enum dsc_type type);

/* Gives a call the station's position and the time. */
void station_locate(const struct station *station, struct dsc_call *call);

/* Whether the tables allow a completed call. */
bool settings_allow(const struct sim_settings *settings, const struct dsc_call *call,
                    struct dsc_buffer *problem);

/* The same for any call, but only when an edition has been named. */
bool edition_allows(const struct sim_settings *settings, const struct dsc_call *call,
                    struct dsc_buffer *problem);

struct encoded_call station_encode(const struct station *station, const struct dsc_call *call);
void station_send_encoded(struct station *station, const struct encoded_call *call,
                          struct sending how);

/* Both of the above. */
void station_send(struct station *station, const struct dsc_call *call, struct sending how);
void station_say(struct station *station, enum speech speech, struct sending how);

/* Speech that takes its facts from a call. */
void station_say_about(struct station *station, enum speech speech, const struct dsc_call *about,
                       struct sending how);

/* Whether a call of this type for that station has yet to go out. */
bool station_will_send(const struct station *station, enum dsc_type type, struct dsc_identity to);

/* A wait of NEVER stops it. */
void station_set_timer(struct station *station, int timer, int64_t wait_ms);
bool station_timer_runs(const struct station *station, int timer);

/* Stops the timer, and withdraws any transmission that was to start it. */
void station_cancel(struct station *station, int timer);
void station_cancel_all(struct station *station);

/* How long equipment takes over a step that it must make within `limit_ms`. */
int64_t station_reaction_ms(const struct station *station, int64_t limit_ms);
/* The longest that it may leave a call that must begin within `limit_ms`. */
int64_t station_latest_ms(const struct station *station, int64_t limit_ms);
int64_t station_random_ms(const struct station *station, int64_t min_ms, int64_t max_ms);

void station_note(const struct station *station, enum event_kind kind, const char *text,
                  const char *clause);

/* Listens there as well; with a clause, says so. */
void station_tune(struct station *station, int32_t hz, const char *clause);

/* Starts and stops the engaged-channel signal. */
void station_engage(struct station *station, int32_t hz, const char *clause);
void station_release(struct station *station, const char *clause);

/* The procedure has done what it was for. */
void station_succeed(struct station *station);

#endif
