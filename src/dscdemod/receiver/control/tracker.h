/* Keeps the list of transmissions under way on one band, from sync candidate to report. */
#ifndef DSCDEMOD_CONTROL_TRACKER_H
#define DSCDEMOD_CONTROL_TRACKER_H

#include "dscdemod/receiver/baseband/blanker.h"
#include "dscdemod/receiver/control/candidate.h"
#include "dscdemod/receiver/receiver_settings.h"
#include "dscdemod/receiver/search/hf_search.h"

enum { TRACKER_CANDIDATES = 96 };

/* One for both bands, since a signal that swamps one search usually swamps the other. */
struct workload {
    double owed; /* in characters detected, less the allowance for the time gone by */
};

/* What MF/HF needs to hear one call under another. */
struct cancellation {
    const struct blanker *blanker;
    struct hf_search *search; /* 2 * SAME_CHANNEL_HZ wide, with tracker_add_uncovered() */
    struct centres centres;   /* that the receiver listens to */
};

struct tracker {
    const struct receiver_settings *settings;
    struct history *history;
    struct burst_decoder *decoder;
    struct workload *workload;
    int64_t search_delay;                    /* how far the search may be behind the history */
    const struct cancellation *cancellation; /* NULL on VHF */

    struct candidate candidates[TRACKER_CANDIDATES];
    size_t count;
    double uncovered_before; /* during a second search: the end of the subtracted call */
};

void workload_allow(struct workload *workload, double elapsed_s);

/* Two sync_handlers, whose context is the tracker: for the search that runs all the time, and for
 * the one that goes over the place of a subtracted call. */
void tracker_add(void *context, const struct sync_candidate *sync);
void tracker_add_uncovered(void *context, const struct sync_candidate *sync);

/* Attends to the candidates that are due, or to all of them if the input has stopped. */
void tracker_run(struct tracker *tracker, enum input_state input);

#endif
