/* A receiver for each planned channel: ticks in, calls with their radio frequencies out. */
#ifndef DSCDEMOD_TUNER_RECEIVER_BANK_H
#define DSCDEMOD_TUNER_RECEIVER_BANK_H

#include "dscdemod/tuner/channel_plan.h"

struct receiver_bank_settings {
    const struct channel_plan *plan; /* must outlive the bank */
    double origin_s;                 /* the time of the first tick */
    bool measure;
    void (*on_call)(void *context, const struct heard_call *call);
    void (*on_near_miss)(void *context, const struct heard_call *call); /* may be NULL */
    void *context;
};

struct receiver_bank;

/* NULL when out of memory. */
struct receiver_bank *receiver_bank_create(const struct receiver_bank_settings *settings);
void receiver_bank_destroy(struct receiver_bank *bank);

void receiver_bank_feed(struct receiver_bank *bank, const float complex *tick, bool clipped);

/* As for one receiver. */
void receiver_bank_stall(struct receiver_bank *bank);
void receiver_bank_finish(struct receiver_bank *bank);

#endif
