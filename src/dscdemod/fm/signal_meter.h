/* Measures a call's radio signal from its spectrum. */
#ifndef DSCDEMOD_FM_SIGNAL_METER_H
#define DSCDEMOD_FM_SIGNAL_METER_H

#include "dscdemod/fm/spectrum.h"
#include "dscdemod/receiver/receiver.h"

/* Sets the call's signal-to-noise ratio and its carrier's error, and its index if it is strong
 * enough to show that. `carrier_hz` need only be within a kilohertz. */
void signal_meter_read(const struct analyser *analyser, const struct history *radio,
                       struct span span, double carrier_hz, struct heard_call *call);

#endif
