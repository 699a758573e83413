/* One of the operator's commands, and what lasts from each to the next. */
#ifndef DSCSIM_LIVE_COMMAND_H
#define DSCSIM_LIVE_COMMAND_H

#include "dscsim/live/controller.h"
#include "text/description.h"

/* What `confirm` would do: start the plan, or give the order to a task. */
struct proposal {
    int64_t expires_ms; /* 0 when there is none */
    bool has_plan;
    struct task_plan plan;
    int task_number; /* that takes the order, or whose distress the plan relays; or 0 */
    struct order order;
};

/* Zeroed but for `controller`, it is ready. */
struct commands {
    struct controller *controller;
    struct proposal proposal;
    int64_t resume_ms; /* `wait` holds back the commands that follow until this */
    bool awaits_call;  /* or until a call needs the operator */
    bool quits;
};

/* A line, cut up. */
struct command {
    struct commands *commands;
    struct controller *controller;
    const struct verb *verb;
    int task_number; /* 0 when none is named */
    bool at_once;
    const char *words; /* those before the first key, or "" */
    struct dsc_pairs pairs;
    struct proposal proposal; /* made by the command before */
    struct dsc_buffer *reply, *problem;
};

extern const char *const ORDER_NAMES[ORDER_KINDS];

/* "ack, unable REASON, end" */
void command_put_orders(struct dsc_buffer *out, unsigned orders);

/* With no number: of those that wait, the most urgent and then the oldest; or else the newest. */
struct task *command_find_task(const struct command *command, enum order_kind kind, int number);

/* The words before the keys stand for the value of one. */
bool command_name_words(struct command *command, const char *key);

bool command_start(struct command *command, const struct task_plan *plan);

#endif
