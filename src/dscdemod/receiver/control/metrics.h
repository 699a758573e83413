/* The facts that go with a call that has been read: when, where, how strong, how clean. */
#ifndef DSCDEMOD_CONTROL_METRICS_H
#define DSCDEMOD_CONTROL_METRICS_H

#include "dscdemod/receiver/control/demodulator.h"
#include "dscdemod/receiver/heard_call.h"

/* Completes a call whose sequence is set and which has `characters` in all. It overwrites the
 * demodulator's channel to count the dots, so demodulate_with_decisions() may not follow. */
void metrics_measure(struct demodulator *demodulator, const struct history *history,
                     size_t characters, struct heard_call *call);

#endif
