/* Which frequencies of the band plan the stations use. A frequency of 0 is unknown. */
#ifndef DSCSIM_FREQUENCIES_H
#define DSCSIM_FREQUENCIES_H

#include "call/band_plan.h"
#include "dscsim/engine/settings.h"

extern const struct frequency_list DISTRESS_FREQUENCIES;

bool frequency_listed(const struct frequency_list *list, int32_t hz);

/* Does nothing when it is there already, or the list is full. */
void frequency_list_add(struct frequency_list *list, int32_t hz);

/* A DSC calling frequency, which every station watches. */
bool frequency_is_calling(int32_t hz);

/* A receiver's reading, which is a little off, as the calling frequency that it must be. */
int32_t frequency_heard(double khz);

/* Both are known, and further apart than a tuning error. */
bool frequencies_differ(int32_t a_hz, int32_t b_hz);

bool is_coast_station(struct dsc_identity station);

/* Of neither distress, urgency nor safety. */
bool call_is_routine(const struct dsc_call *call);

/* For telex or data on MF/HF, which have narrow channels of their own. */
bool call_is_telex(const struct dsc_call *call);

int32_t frequency_of_call(const struct sim_settings *settings, const struct dsc_call *call);
int32_t frequency_of_answer(const struct dsc_call *request, int32_t request_hz);

/* Names a working channel in a request or its acknowledgement: choice 0 is that of the settings,
 * 1 and 2 are alternatives. */
void working_channel_offer(const struct sim_settings *settings, int choice, struct dsc_call *call);

enum { LINES_MAX = 8 };

/* Gives each of the calls that a coast station connects at once a channel of its own. */
void working_channel_for_line(struct sim_settings *settings, int line);

bool working_channel_same(const struct dsc_call *a, const struct dsc_call *b);

/* The frequency on which `sender`, one of the two stations of the call, will work. */
int32_t working_channel_hz(const struct dsc_call *call, struct dsc_identity sender);

#endif
