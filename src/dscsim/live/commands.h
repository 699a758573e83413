/* The operator's commands. Whatever would send a distress call is only proposed, and takes a second
 * command to send (M.493 11.2). */
#ifndef DSCSIM_LIVE_COMMANDS_H
#define DSCSIM_LIVE_COMMANDS_H

#include "dscsim/live/controller.h"

enum { COMMAND_MAX_BYTES = 1000 };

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

/* Carries out one line, which it cuts up. What the operator should read is appended to `reply`, in
 * whole lines. */
bool commands_run(struct commands *commands, char *line, struct dsc_buffer *reply,
                  struct dsc_buffer *problem);

/* Whether a `wait` still holds. */
bool commands_are_waiting(struct commands *commands);

/* "ack, unable REASON, end" */
void commands_put_orders(struct dsc_buffer *out, unsigned orders);

#endif
