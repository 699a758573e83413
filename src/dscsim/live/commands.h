/* The operator's commands: their words, and what each does. */
#ifndef DSCSIM_LIVE_COMMANDS_H
#define DSCSIM_LIVE_COMMANDS_H

#include "dscsim/live/command.h"

enum { COMMAND_MAX_BYTES = 1000 };

/* Carries out one line, which it cuts up. What the operator should read is appended to `reply`, in
 * whole lines. */
bool commands_run(struct commands *commands, char *line, struct dsc_buffer *reply,
                  struct dsc_buffer *problem);

/* Whether a `wait` still holds. */
bool commands_are_waiting(struct commands *commands);

#endif
