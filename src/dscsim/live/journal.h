/* What a live station puts out: its calls as symbol lines, and its events for a log and for the
 * operator. */
#ifndef DSCSIM_LIVE_JOURNAL_H
#define DSCSIM_LIVE_JOURNAL_H

#include "dscsim/live/console.h"
#include "dscsim/live/controller.h"

enum json_destination { NO_JSON, JSON_TO_OUTPUT, JSON_TO_ERRORS };

struct journal {
    const struct controller *controller;
    struct console *console; /* NULL when there is no operator */
    enum json_destination json;
    bool verbose;

    struct dsc_buffer out, scratch;
    struct {
        int number;
        unsigned orders;
    } shown[TASKS_MAX]; /* what the operator was last told of each task */
    size_t shown_count;
};

/* The `take` of an event_sink. */
void journal_take(void *context, const struct sim_event *event);

/* Tells the operator of the options that have changed. */
void journal_show_orders(struct journal *journal);

#endif
