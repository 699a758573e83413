/* Whatever would send a distress call is only proposed, and takes a second command to send (M.493
 * 11.2). */
#ifndef DSCSIM_LIVE_PROPOSAL_H
#define DSCSIM_LIVE_PROPOSAL_H

#include "dscsim/live/command.h"

bool proposal_of_alert(struct command *command);
bool proposal_of_relay(struct command *command);

/* An acknowledgement, a cancellation or a new attempt. */
bool proposal_of_order(struct command *command, const struct task *task, const struct order *order);

bool proposal_confirm(struct command *command);

#endif
