/* What automatic telephone calls share on VHF (M.689) and on MF/HF (Report 1161): asking for a
 * connection, the subscriber's line, and clearing. */
#ifndef DSCSIM_PROCEDURES_PHONE_PHONE_H
#define DSCSIM_PROCEDURES_PHONE_PHONE_H

#include "dscsim/procedures/procedures.h"

/* The clause that applies, of two that say the same. */
static inline const char *phone_clause(const struct station *station, const char *vhf,
                                       const char *hf)
{
    return station->settings->band == DSC_BAND_HF ? hf : vhf;
}

/* Plausible figures, which no text gives. */
enum {
    SILENCE_BORNE_MS = MINUTE_MS, /* by one who has not heard the other hang up */
    LINE_BUSY_MS = 2 * SECOND_MS, /* from dialling to the network's busy tone */
};

/* How long the person at the end that rings takes to answer. */
static inline int64_t phone_ring_ms(const struct station *station)
{
    if (station->settings->ring_ms != USUAL)
        return station->settings->ring_ms;
    return station->settings->worst ? NO_ANSWER_MS : OPERATOR_MS;
}

/* How long the equipment takes to answer a request. */
static inline int64_t phone_ack_ms(const struct station *station)
{
    int64_t delay_ms = station->settings->delay_ms;
    return delay_ms == USUAL || station->role.initiates ? station_reaction_ms(station, PHONE_ACK_MS)
                                                        : delay_ms;
}

/* How long a person stays on the line. */
static inline int64_t phone_talk_ms(const struct station *station, enum party party)
{
    return station->settings->talk_ms + (station->settings->clear == party ? 0 : SILENCE_BORNE_MS);
}

enum phone_ship_phase {
    SHIP_CALLING = 1,
    SHIP_PAUSING, /* between attempts */
    SHIP_QUEUED,
    SHIP_RUNG_BACK,
    SHIP_RINGING,
    SHIP_MOVING, /* to the working channel; on MF/HF, testing it too */
    SHIP_WORKING,
    SHIP_CLEARING,
};

enum phone_ship_timer {
    SHIP_UNANSWERED = 1,
    SHIP_NEXT_ATTEMPT,
    SHIP_HANG_UP,
    SHIP_END_UNANSWERED,
    SHIP_BAND_TIMERS, /* from here on they are the band's own */
};

struct phone_ship {
    struct dsc_call request;
    int32_t send_hz, listen_hz; /* the working channel */
    struct dsc_element channel; /* its number, on VHF */
    int calls, attempts, ends;
    bool talking;
};

/* Starts a call to this number through the ship's coast station. */
void phone_ship_call(struct station *station, const char *number);
void phone_ship_start(struct station *station);

/* An attempt is over. The user makes another after `pause_ms`, if any try is left. */
void phone_ship_failed(struct station *station, int64_t pause_ms, const char *clause);

/* Notes the working channel that a call from the coast names. */
void phone_ship_assign(struct station *station, const struct dsc_call *call);

/* M.689 has the start and the end of a call repeat its request, but the tables of M.493 have them
 * name the channel. An edition decides for the tables. */
void phone_ship_name_channel(const struct station *station, struct dsc_call *call);

/* Refuses a call from the coast if the user wants that, and says whether it did. */
bool phone_ship_refuses(struct station *station, const struct dsc_call *call);

void phone_ship_talk(struct station *station);
void phone_ship_clear(struct station *station, const char *clause);
void phone_ship_leave(struct station *station, const char *text, const char *clause);

/* Each handles what both bands have in common. */
void phone_ship_on_call(struct station *station, const struct dsc_call *call);
void phone_ship_on_speech(struct station *station, enum speech speech);
void phone_ship_on_timer(struct station *station, int timer);
bool phone_ship_hang_up(struct station *station, const struct order *order,
                        struct dsc_buffer *problem);

enum phone_coast_phase {
    COAST_QUEUED = 1,
    COAST_CALLING, /* the ship, for a subscriber */
    COAST_RINGING_BACK,
    COAST_OFFERED, /* a working channel, on which the ship has yet to appear */
    COAST_DIALLED,
    COAST_TALKING,
    COAST_CLEARING,
};

enum phone_coast_timer {
    COAST_ANSWERED = 1,
    COAST_NO_ANSWER,
    COAST_HANG_UP,
    COAST_RELEASE,
    COAST_CLEARED,
    COAST_BUSY_TONE_OVER,
    COAST_UNANSWERED,
    COAST_GUARD,
    COAST_QUEUE_PROMISED,
    COAST_BAND_TIMERS,
};

struct phone_coast {
    struct dsc_call offer; /* the latest call to the ship, which names the working channel */
    bool subscriber_waits; /* the call came from the network */
    int calls;
    int choice; /* of working channel */
    bool offered_alternative;
    int64_t first_call_ms, answered_ms;
    struct dsc_quantity duration_s;
    const char *ending; /* the clause by which the call is being cleared or dropped */
};

/* A subscriber asks for the ship. False when there is no channel, which the subscriber is told. */
bool phone_coast_take_subscriber(struct station *station);

/* Calls the ship with `offer`. */
void phone_coast_call_ship(struct station *station, struct sending how);

/* Takes a ship's request as `offer`, and says whether a working channel can be given now. If not,
 * it has been answered. */
bool phone_coast_take_request(struct station *station, const struct dsc_call *call);

void phone_coast_dial(struct station *station, const char *clause);
void phone_coast_connect(struct station *station, const char *text, const char *clause);

/* Ends a connection from this side, and tells the ship. */
void phone_coast_clear(struct station *station);

/* Drops a call that never got as far as a connection. */
void phone_coast_abandon(struct station *station, const char *clause);

bool phone_coast_is_serving(const struct station *station, const struct dsc_call *call);

void phone_coast_on_call(struct station *station, const struct dsc_call *call);
void phone_coast_on_timer(struct station *station, int timer);
bool phone_coast_hang_up(struct station *station, const struct order *order,
                         struct dsc_buffer *problem);

#endif
