/* Successive interference cancellation on MF/HF: subtracts a call that has been read from the
 * history, so that one under it can be found and read. */
#ifndef DSCDEMOD_CONTROL_CANCELLER_H
#define DSCDEMOD_CONTROL_CANCELLER_H

#include "dscdemod/receiver/baseband/blanker.h"
#include "dscdemod/receiver/estimate/transmitter.h"

/* `blanker` is the one that the history has been through. The call is intact, or at least has the
 * right length. False, and nothing changes, if its replica does not fit what was received, as when
 * the transmitter's phase jumps at each change of tone. */
bool canceller_subtract(struct history *history, const struct blanker *blanker,
                        const struct transmitter *transmitter, const struct dsc_sequence *sequence);

#endif
