/* One step of a run, as the views are told of it. */
#ifndef DSCSIM_ENGINE_EVENT_H
#define DSCSIM_ENGINE_EVENT_H

#include "dscsim/engine/settings.h"
#include "dscsim/engine/speech.h"

enum event_kind {
    /* These five concern a signal. */
    EVENT_SEND,
    EVENT_RECEIVE,
    EVENT_LOST,
    EVENT_IGNORE,
    EVENT_PROMPT, /* a live station has no voice, so its operator is given the words */

    EVENT_WAIT,
    EVENT_TIMEOUT,
    EVENT_OPERATOR,
    EVENT_TUNE,
    EVENT_ENGAGE,
    EVENT_RELEASE,
    EVENT_CARRIER,
    EVENT_MEASURE,
    EVENT_QUEUE,
    EVENT_DIAL,
    EVENT_RING,
    EVENT_CONNECT,
    EVENT_HANG_UP,
    EVENT_BUSY_TONE,
    EVENT_GIVE_UP,
    EVENT_DONE,
    EVENT_END,
};

/* What goes on the air: the symbols of a call, or speech. */
struct signal {
    enum speech speech;
    struct dsc_sequence
        sequence; /* of the call; or, for the script, of the one that speech is about */
    enum dsc_band band;
    int32_t hz;
    unsigned number;        /* among the calls of a run, from 1; otherwise 0 */
    bool continues_attempt; /* an alert other than the first of its attempt */
    int sender;             /* the index of a station, for the views */
};

struct sim_event {
    int64_t t_ms;
    int station;
    enum event_kind kind;
    const char *text;   /* what happens; or why a signal is lost, ignored or doubted */
    const char *clause; /* "M.689 2.1.3" */
    int32_t hz;         /* the frequency concerned, or 0 */
    const struct signal *signal;
    bool doomed; /* at EVENT_SEND: chosen to be lost */
};

/* With no `take`, nobody is watching. */
struct event_sink {
    void (*take)(void *context, const struct sim_event *event);
    void *context;
};

#endif
