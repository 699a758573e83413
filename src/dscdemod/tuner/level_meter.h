/* The mean power at each watched frequency. Neighbours on MF/HF share a channel, and a VHF channel
 * is cut wide enough to hold some of the next, so each frequency is measured in the spectrum. */
#ifndef DSCDEMOD_TUNER_LEVEL_METER_H
#define DSCDEMOD_TUNER_LEVEL_METER_H

#include "dscdemod/tuner/channel_plan.h"

struct level_meter;

/* The plan must outlive the meter. NULL when out of memory. */
struct level_meter *level_meter_create(const struct channel_plan *plan);
void level_meter_destroy(struct level_meter *meter);

void level_meter_feed(struct level_meter *meter, const float complex *tick);

/* Reports each watched frequency, and starts afresh. It reports none if no tick has been fed. */
void level_meter_read(struct level_meter *meter, level_handler *on_level, void *context);

#endif
