/* What the reader of a digest must know before all else, and how the receivers fared, in words. */
#ifndef DSCDEC_DIGEST_WARNINGS_H
#define DSCDEC_DIGEST_WARNINGS_H

#include "dscdec/digest/digest.h"

/* Puts one whole sentence, or is false when `index` is past the last. They tell of input that was
 * left unread, of each receiver that is silent, and of lines that are dated in the future. */
bool phrase_warning(struct dsc_buffer *out, const struct digest *digest, size_t index);

/* `north`, or `the receiver`. */
void phrase_receiver_name(struct dsc_buffer *out, const struct digest *digest,
                          const struct receiver *receiver);

/* `last alive 2026-07-12 14:05; 256 calls; 2 outages` */
void phrase_receiver_state(struct dsc_buffer *out, const struct receiver *receiver);

/* `2026-07-12 14:05 to 16:20, 2 h 15 min: no heartbeat` */
void phrase_outage(struct dsc_buffer *out, const struct outage *outage);

/* `no-heartbeat`, `no-signal` or `no-call`. */
const char *outage_cause_name(enum outage_cause cause);

#endif
