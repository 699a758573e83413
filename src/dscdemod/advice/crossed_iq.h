/* Notices a stream that has lost one number, so that each Q is paired with the next I. Its spectrum
 * is then mirrored, and nothing in a VHF call shows that. It does no I/O. */
#ifndef DSCDEMOD_ADVICE_CROSSED_IQ_H
#define DSCDEMOD_ADVICE_CROSSED_IQ_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Set the first member, and zero the rest. */
struct crossed_iq {
    double rate_hz;

    uint64_t frames;
    int last_q;
    struct sign_sums {
        int count, i, q;
        int paired;  /* of I times the Q of its own frame */
        int shifted; /* of I times the Q of the frame before */
    } sums;
};

/* True if these frames complete the evidence that I and Q are crossed. It takes a signal that is
 * off the dial, and stands out of the noise of the whole span. */
bool crossed_iq_feed(struct crossed_iq *check, const float *samples, size_t frames);

#endif
