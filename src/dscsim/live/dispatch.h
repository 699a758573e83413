/* Gives each call that a live station hears to the procedures that it concerns, or starts one for
 * it (M.493-16 Annex 4, 3.1.5). */
#ifndef DSCSIM_LIVE_DISPATCH_H
#define DSCSIM_LIVE_DISPATCH_H

#include "dscsim/live/controller.h"

void dispatch_call(struct controller *controller, const struct reception *heard);

/* Tells of the two-tone alarm signal, after which a MAYDAY is spoken. The band may be unknown. */
void dispatch_alarm(const struct controller *controller, enum dsc_band band);

#endif
