/* Radio samples in, and out come the planned channels, a tick of all of them at a time. */
#ifndef DSCDEMOD_TUNER_FILTER_BANK_H
#define DSCDEMOD_TUNER_FILTER_BANK_H

#include "dscdemod/tuner/channel_plan.h"

/* The plan says where each channel lies in `samples`. */
typedef void tick_handler(void *context, const float complex *samples);

struct filter_bank;

/* The plan must outlive it. NULL when out of memory. */
struct filter_bank *filter_bank_create(const struct channel_plan *plan, double rate_hz, bool real,
                                       tick_handler *on_tick, void *context);
void filter_bank_destroy(struct filter_bank *bank);

void filter_bank_feed(struct filter_bank *bank, const float *samples, size_t frames);

/* Pushes the last of the input out with silence. */
void filter_bank_finish(struct filter_bank *bank);

#endif
