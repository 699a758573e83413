/* Decides what a transmission says so far, and how probably. It does not say when to try: the
 * reader does that, and takes each of the three steps only when it is worth the time. */
#ifndef DSCDEMOD_CONTROL_BURST_DECODER_H
#define DSCDEMOD_CONTROL_BURST_DECODER_H

#include "decode/explain.h"
#include "decode/realign.h"
#include "dscdemod/receiver/control/attempt.h"
#include "dscdemod/receiver/control/demodulator.h"

struct burst_decoder {
    struct attempts attempts;

    /* One takes the characters as they came, on a steady clock. The other is for those that have
     * been retimed or realigned. `chosen` is the one that the last decisions rest on. */
    struct demodulator *straight;
    struct demodulator *aligned;
    struct demodulator *chosen;

    /* Working space. */
    struct explainer explainer;
    struct realigner realigner;
    struct evidence pooled; /* with the earlier alerts of an attempt */
};

/* What there is of a transmission. */
struct burst {
    const struct history *history;
    const struct track *track;
    const struct path *path; /* as its opening showed it */
    size_t characters;
    bool last_pass; /* no more will come, so it is read thoroughly even if it is unfinished */
};

/* NULL when out of memory. `fm_signal` may be NULL. */
struct burst_decoder *burst_decoder_create(const struct fm_signal *fm_signal);
void burst_decoder_destroy(struct burst_decoder *decoder);

/* Reads the call knowing only the phasing. That is enough to tell whether it has ended. */
void burst_read(struct burst_decoder *decoder, const struct burst *burst,
                struct decisions *decisions);

/* Measures the signal on what has been read, and reads it again, until nothing changes. */
void burst_refine(struct burst_decoder *decoder, const struct burst *burst,
                  struct decisions *decisions);

/* Weighs that reading against every other explanation. Only after this are the probabilities fit to
 * be acted on. The decisions' places are those of the chosen demodulator, which after a slip has
 * more or fewer characters than were heard. Returns the probability that a call was sent at all. */
double burst_decide(struct burst_decoder *decoder, const struct burst *burst,
                    struct decisions *decisions);

/* Keeps a finished call that may be an alert, to help with the next ones of its attempt. */
void burst_remember(struct burst_decoder *decoder, const struct decision *call);

/* The work done so far, in characters that have been through the detectors. */
uint64_t burst_decoder_effort(const struct burst_decoder *decoder);

#endif
