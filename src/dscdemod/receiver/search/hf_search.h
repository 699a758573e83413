/* Looks for MF/HF calls at every centre frequency, on both sidebands. */
#ifndef DSCDEMOD_SEARCH_HF_SEARCH_H
#define DSCDEMOD_SEARCH_HF_SEARCH_H

#include "dscdemod/receiver/baseband/excision.h"
#include "dscdemod/receiver/baseband/track.h"
#include "dscdemod/receiver/search/correlator.h"

/* A sine window 1.5 bits long is within 0.3 dB of the matched filter, and its side lobes fall fast
 * enough to show a call beside a much stronger one. */
enum { HF_SEARCH_WINDOW = 72 };

/* Each centre frequency is a stream. They are searched in groups of LANES, so that one group's
 * last two seconds stay in the processor's first cache. This many groups span the voice band. */
enum { HF_SEARCH_GROUPS_MAX = 10 };

/* A range of centre frequencies. */
struct centres {
    double lowest_hz;
    double highest_hz;
};

struct hf_search {
    struct excision *excision;
    int64_t origin;  /* the sample at which the search started */
    int64_t excised; /* the next frame's first sample */

    float complex clean[2 * HF_SEARCH_WINDOW + EXCISION_HOP];
    size_t clean_count;
    float window[HF_SEARCH_WINDOW];
    struct fft *spectrum;

    size_t lowest_bin; /* of the first stream's lower tone */
    size_t groups;
    struct centres centres;
    struct correlator *correlators[HF_SEARCH_GROUPS_MAX];

    sync_handler *on_sync;
    void *context;
};

/* `width_hz` is that of the widest range that will be searched. NULL when out of memory. */
struct hf_search *hf_search_create(double width_hz, sync_handler *on_sync, void *context);
void hf_search_destroy(struct hf_search *search);

/* Begins afresh at the sample `first`. The centres lie between 200 and 3400 Hz. */
void hf_search_start(struct hf_search *search, struct centres centres, int64_t first);

/* Goes on to within a frame of the excision before the sample `end`. */
void hf_search_run(struct hf_search *search, const struct history *history, int64_t end);

#endif
