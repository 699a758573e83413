/* Keeps the list of transmissions under way on one band, from sighting to report. */
#ifndef DSCDEMOD_SEARCH_TRACKER_H
#define DSCDEMOD_SEARCH_TRACKER_H

#include "dscdemod/receiver/reader.h"

enum { WATCH_CANDIDATES = 96 };

enum candidate_state {
    CANDIDATE_NONE,
    CANDIDATE_SIGHTED,  /* its opening is still coming in */
    CANDIDATE_FOLLOWED, /* its opening is a call's */
    CANDIDATE_REPORTED, /* kept a little, to know its ghosts by */
};

struct candidate {
    enum candidate_state state;
    struct sighting sighting;
    int64_t due;             /* the baseband sample at which it next needs attention */
    struct opening opening;  /* once followed */
    struct dsc_symbols call; /* once reported */
};

/* One for both bands, since a signal that swamps one search usually swamps the other. */
struct workload {
    double owed; /* in characters examined, less the allowance for the time gone by */
};

struct watch {
    const struct receiver_settings *settings;
    const struct history *history;
    struct reader *reader;
    struct workload *workload;
    int64_t search_delay; /* how far the search may be behind the history */

    struct candidate candidates[WATCH_CANDIDATES];
    size_t count;
};

void workload_allow(struct workload *workload, double elapsed_s);

/* A sighting_handler, whose context is the watch. */
void watch_add(void *context, const struct sighting *sighting);

/* Attends to the candidates that are due, or to all of them if the input has stopped. */
void watch_run(struct watch *watch, enum input_state input);

#endif
