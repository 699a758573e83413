/* Says, at each tick, whether the channel holds a signal and where its carrier is. */
#ifndef DSCDEMOD_FM_CARRIER_SEARCH_H
#define DSCDEMOD_FM_CARRIER_SEARCH_H

#include "dscdemod/fm/spectrum.h"

/* A carrier may lie on a bin or half way to the next. The count is rounded up to whole vectors. */
enum { CARRIER_BINS_SEARCHED = (2 * FM_CARRIER_REACH_HZ / SPECTRUM_BIN_HZ / LANES + 1) * LANES };

struct carrier {
    bool found;
    double hz;
};

/* It starts as zeros. */
struct carrier_search {
    struct carrier by_power;    /* any signal that is strong enough for a discriminator */
    struct carrier by_symmetry; /* DSC's sidebands, down to where no call can be read */

    struct carrier faint; /* a rise in power too slight to say more than where to look */
    double prominence;    /* the power of `by_power` over that of the empty channel */

    double empty_level;
    float power[SPECTRUM_BINS];
    float slow_power[SPECTRUM_BINS];
    float symmetry[2 * CARRIER_BINS_SEARCHED]; /* in half bins: its excess over that of noise */
};

/* Takes in the tick that ends the history. `by_symmetry` is sought only if `thorough`. */
void carrier_search_run(struct carrier_search *search, const struct analyser *analyser,
                        const struct history *radio, bool thorough);

enum carrier_state {
    CARRIER_HELD,
    CARRIER_FADED,
    CARRIER_CAPTURED, /* a far plainer one has come up near it */
};

/* What has become of a carrier that was found by its symmetry. */
enum carrier_state carrier_search_state(const struct carrier_search *search, double hz);

/* The signal so far has been read, and its symmetry is of no more interest. */
void carrier_search_forget(struct carrier_search *search);

#endif
