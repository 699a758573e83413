/* The facts that go with a call that has been read: when, where, how strong, how clean. */
#ifndef DSCDEMOD_ESTIMATE_METRICS_H
#define DSCDEMOD_ESTIMATE_METRICS_H

#include "dscdemod/receiver/examiner.h"
#include "dscdemod/receiver/heard_call.h"

/* Completes a call whose sequence is set and which has `characters` in all. It overwrites the
 * examiner's channel to count the dots, so examine_again() may not follow. */
void metrics_measure(struct examiner *examiner, const struct history *history, size_t characters,
                     struct heard_call *call);

#endif
