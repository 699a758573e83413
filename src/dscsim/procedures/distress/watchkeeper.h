/* Another's distress, at a live station whose operator decides what to do about it: M.541 Annex 1,
 * 3.3 and 3.4, with the options of M.493-16 Annex 4, 3.2.3. It sends nothing unless it is told to.
 */
#ifndef DSCSIM_PROCEDURES_DISTRESS_WATCHKEEPER_H
#define DSCSIM_PROCEDURES_DISTRESS_WATCHKEEPER_H

#include "dscsim/procedures/distress/traffic.h"

/* ORDER_RELAY is among its orders, but it only notes that: a relay is a procedure of its own. */
extern const struct procedure WATCHKEEPER_PROCEDURE;

/* The latest alert, or failing that whatever call told of the distress. */
const struct distress *watchkeeper_distress(const struct station *station);

/* Whether the call is about the distress that it follows. */
bool watchkeeper_follows(const struct station *station, const struct reception *reception,
                         int64_t now_ms);

/* How long from now the procedure holds back an acknowledgement, or a relay. */
int64_t watchkeeper_hold_ms(const struct station *station, enum order_kind kind);

/* What the operator should know before confirming one, or NULL (Annex 4, 3.1.6). */
const char *watchkeeper_warning(const struct station *station, enum order_kind kind);

bool watchkeeper_ack_fits_edition(const struct station *station, struct dsc_buffer *problem);

#endif
