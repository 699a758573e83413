/* From the keys of an operator's command to the plan of a procedure that sends something. What is
 * left out has the default of M.493-16 Annex 3. */
#ifndef DSCSIM_LIVE_COMPOSE_H
#define DSCSIM_LIVE_COMPOSE_H

#include "dscsim/live/controller.h"
#include "text/pairs.h"

/* A call as dsc-calls(5) describes it, of any type but distress. */
bool compose_call(const struct controller *controller, const struct dsc_pairs *pairs,
                  struct task_plan *plan, struct dsc_buffer *problem);

bool compose_alert(const struct controller *controller, const struct dsc_pairs *pairs,
                   struct task_plan *plan, struct dsc_buffer *problem);

/* Whether the keys of a relay describe a casualty, rather than only say where it is to go. */
bool compose_names_casualty(const struct dsc_pairs *pairs);

/* A relay of the distress that `watch` has heard of; or, if that is NULL, on another's behalf. */
bool compose_relay(const struct controller *controller, const struct task *watch,
                   const struct dsc_pairs *pairs, struct task_plan *plan,
                   struct dsc_buffer *problem);

#endif
