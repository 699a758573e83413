/* Keeps the list of transmissions under way on one band, from sync candidate to report. */
#ifndef DSCDEMOD_SEARCH_TRACKER_H
#define DSCDEMOD_SEARCH_TRACKER_H

#include "dscdemod/receiver/reader.h"

enum { TRACKER_CANDIDATES = 96 };

enum candidate_state {
    CANDIDATE_NONE,
    CANDIDATE_FOUND,    /* its opening is still coming in */
    CANDIDATE_FOLLOWED, /* its opening is a call's */
    CANDIDATE_REPORTED, /* kept a little, to know its ghosts by */
};

struct candidate {
    enum candidate_state state;
    struct sync_candidate sync;
    int64_t due;             /* the baseband sample at which it next needs attention */
    struct opening opening;  /* once followed */
    struct dsc_symbols call; /* once reported */
};

/* One for both bands, since a signal that swamps one search usually swamps the other. */
struct workload {
    double owed; /* in characters examined, less the allowance for the time gone by */
};

struct tracker {
    const struct receiver_settings *settings;
    const struct history *history;
    struct reader *reader;
    struct workload *workload;
    int64_t search_delay; /* how far the search may be behind the history */

    struct candidate candidates[TRACKER_CANDIDATES];
    size_t count;
};

void workload_allow(struct workload *workload, double elapsed_s);

/* A sync_handler, whose context is the tracker. */
void tracker_add(void *context, const struct sync_candidate *sync);

/* Attends to the candidates that are due, or to all of them if the input has stopped. */
void tracker_run(struct tracker *tracker, enum input_state input);

#endif
