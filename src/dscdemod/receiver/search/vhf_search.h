/* Looks for VHF calls. FM leaves the tones where the transmitter put them, so only time is
 * searched. */
#ifndef DSCDEMOD_SEARCH_VHF_SEARCH_H
#define DSCDEMOD_SEARCH_VHF_SEARCH_H

#include "dscdemod/receiver/baseband/track.h"
#include "dscdemod/receiver/search/correlator.h"
#include "dsp/filter.h"

enum { VHF_BIT_LENGTH = 4 };

struct vhf_search {
    struct filter voice;
    float complex tones[2][VHF_BIT_LENGTH]; /* matched to a bit of 0 and of 1 */
    int64_t searched;                       /* the next sample */
    struct correlator *correlator;

    sync_handler *on_sync;
    void *context;
};

/* NULL when out of memory. */
struct vhf_search *vhf_search_create(sync_handler *on_sync, void *context);
void vhf_search_destroy(struct vhf_search *search);

/* Catches up with the history, to within a block. */
void vhf_search_run(struct vhf_search *search, const struct history *history);

#endif
