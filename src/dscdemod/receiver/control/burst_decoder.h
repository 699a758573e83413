/* Decides what a transmission says so far, and how probable that is. It first takes the signal to
 * be unbroken, then looks for slips and foreign characters, and allows for both. */
#ifndef DSCDEMOD_CONTROL_BURST_DECODER_H
#define DSCDEMOD_CONTROL_BURST_DECODER_H

#include "decode/caution.h"
#include "dscdemod/receiver/control/attempt.h"
#include "dscdemod/receiver/control/demodulator.h"

/* A call that has ended with this probability is waited for no longer. */
#define SURELY_ENDED 0.99

struct burst_decoder {
    struct prior prior;
    struct attempts attempts;

    /* Working space. */
    struct map_decoder map;
    struct realigner realigner;
    struct evidence combined; /* with the earlier alerts of an attempt */
    struct caution caution;
};

/* What there is of a transmission. */
struct burst {
    struct demodulator *demodulator;
    const struct history *history;
    const struct track *track;
    size_t characters;
    bool last_pass; /* the input has stopped, so it is read thoroughly even if it is unfinished */
};

void burst_decoder_init(struct burst_decoder *decoder);

/* Leaves the demodulator with the observation that the decisions rest on. Their places are those of
 * that observation, which after a slip has more or fewer characters than were heard. Returns true
 * if nothing more can come of waiting, whatever the decisions expect. */
bool decode_burst(struct burst_decoder *decoder, const struct burst *burst,
                  struct decisions *decisions);

/* Keeps a finished call that may be an alert, to help with the next ones of its attempt. */
void burst_decoder_remember(struct burst_decoder *decoder, const struct demodulator *demodulator,
                            const struct decision *call);

#endif
