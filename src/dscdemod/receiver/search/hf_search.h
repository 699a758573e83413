/* Looks for MF/HF phasing at every centre frequency, on both sidebands. */
#ifndef DSCDEMOD_SEARCH_HF_SEARCH_H
#define DSCDEMOD_SEARCH_HF_SEARCH_H

#include "dscdemod/receiver/estimate/track.h"
#include "dscdemod/receiver/search/correlator.h"
#include "dscdemod/receiver/search/excision.h"

/* A sine window 1.5 bits long is within 0.3 dB of the matched filter, and its side lobes fall fast
 * enough to show a call beside a much stronger one. */
enum { HF_SEARCH_WINDOW = 72 };

/* How far from a call's centre another signal can disturb it. */
#define HF_REACH_HZ 350.0

struct hf_search {
    struct excision *excision;
    int64_t excised; /* the next frame's first sample */

    float complex clean[HF_SEARCH_WINDOW + EXCISION_HOP];
    size_t clean_count;
    float window[HF_SEARCH_WINDOW];
    struct fft *spectrum;

    size_t lowest_bin; /* of the first stream's lower tone */
    size_t streams;
    double lowest_centre_hz;
    double highest_centre_hz;
    struct correlator *correlator;

    sync_handler *on_sync;
    void *context;
};

/* `centre_hz` is 0 for anywhere. NULL when out of memory. */
struct hf_search *hf_search_create(double centre_hz, sync_handler *on_sync, void *context);
void hf_search_destroy(struct hf_search *search);

/* Catches up with the history, to within a frame of the excision. */
void hf_search_run(struct hf_search *search, const struct history *history);

#endif
