/* Cancels the echoes of a room, or of any steady path, once most of a call is known. */
#ifndef DSCDEMOD_ESTIMATE_ECHOES_H
#define DSCDEMOD_ESTIMATE_ECHOES_H

#include "dscdemod/receiver/estimate/observation.h"

enum { ECHO_TAPS_MAX = 160 };

/* Working space, and the channel as it was heard. */
struct echoes {
    bool suspected; /* the caller has seen a distortion that echoes could explain */
    bool cancelled; /* the channel has been changed */
    float complex heard[CHANNEL_SAMPLES];
    float complex replica[CHANNEL_SAMPLES];
    float complex taps[ECHO_TAPS_MAX];
};

/* Takes the echoes of `frame` out of the channel; or returns false, and changes nothing, if they
 * are too weak to matter. It may be called again with a better frame. Clear `cancelled` whenever
 * the channel is cut afresh. */
bool echoes_cancel(struct echoes *echoes, struct channel *channel, const struct track *track,
                   struct tone_frequencies tones, const struct dsc_frame *frame, size_t characters);

#endif
