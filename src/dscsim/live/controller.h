/* A DSC controller: the procedures that one station runs side by side, and the transmitter that
 * they share (M.493-16 Annex 4, 1). Like them it does no I/O, and is handed the time. */
#ifndef DSCSIM_LIVE_CONTROLLER_H
#define DSCSIM_LIVE_CONTROLLER_H

#include "dscsim/engine/world.h"

enum {
    IDENTITIES_MAX = 32,
    TASKS_OF_A_CLASS =
        32, /* distress has as many places as all the rest, so no flood crowds it out */
    TASKS_MAX = 2 * TASKS_OF_A_CLASS + 1, /* and the station's own alert has one to itself */
    NO_LINE = -1,
};

/* The station's own MMSIs and those of its groups. The first is no group's. */
struct identities {
    size_t count;
    uint32_t mmsi[IDENTITIES_MAX];
};

enum task_kind {
    TASK_SCENARIO, /* the only one, which is given every call */
    TASK_ANSWER,
    TASK_CALL,
    TASK_PHONE,
    /* The rest are of distress. */
    TASK_ALERT,
    TASK_WATCH,
    TASK_RELAY,
};

/* What it takes to start a procedure. */
struct task_plan {
    enum task_kind kind;
    struct role role;
    struct sim_settings settings;
    struct dsc_call call; /* that it opens with, whether heard or sent */
    bool sends_call;      /* just as it stands */
    bool keeps_position;  /* an operator has given one for it */
    int line;             /* of a telephone call */
};

/* One procedure under way. Its events have its number for their `station`. */
struct task {
    struct task_plan plan;
    struct station *station;
    int number; /* from 1, in the order of starting */
    int64_t active_ms;
};

struct controller {
    struct role role; /* with the first identity; it has a procedure only in a scenario */
    struct identities identities;
    struct sim_settings settings; /* each task starts from a copy */
    const struct losses *losses;
    struct event_sink sink;
    struct dsc_random random;

    int64_t now_ms;
    size_t task_count;
    struct task *tasks[TASKS_MAX]; /* the oldest first */
    int tasks_started;
    unsigned calls_sent;
    int64_t sent_end_ms;
    const struct signal *on_air; /* another station's call that has yet to end, or NULL */
};

/* Ends every task. The caller fills in the members above `now_ms`, and zeroes the rest. */
void controller_stop(struct controller *controller);

/* Whether that is one of its identities or groups. */
bool controller_is_for(const struct controller *controller, struct dsc_identity station);

void controller_set_time(struct controller *controller, int64_t now_ms, int64_t utc_ms);

/* `fix_utc_ms` is 0 for a position that stays current. */
void controller_set_position(struct controller *controller, struct dsc_position position,
                             int64_t fix_utc_ms);

/* A plan with the station's settings, put on that band and, for distress and safety, frequency. */
struct task_plan controller_plan(const struct controller *controller, enum task_kind kind,
                                 const struct procedure *procedure, enum dsc_band band, int32_t hz);

/* Makes the plan that of a telephone call with its peer. False when every line is in use. */
bool controller_find_line(const struct controller *controller, struct task_plan *plan);

/* NULL, after an event that says so, when there is no room for it. */
struct task *controller_start(struct controller *controller, const struct task_plan *plan);

/* Does whatever is due, and returns when the next thing is. */
int64_t controller_catch_up(struct controller *controller);

/* Whether a call is queued, or held back until its time. */
bool controller_has_calls_to_send(const struct controller *controller);

/* The call that it is about now, which may be a later one than that of its plan. */
const struct dsc_call *task_subject(const struct task *task);

/* Whether it follows a distress of which only damaged calls have told. */
bool task_is_damaged(const struct task *task);

unsigned task_orders(const struct task *task);
bool task_obey(struct task *task, const struct order *order, struct dsc_buffer *problem);

/* An event that belongs to no task has the number 0. */
void controller_report(const struct controller *controller, struct sim_event event);

#endif
