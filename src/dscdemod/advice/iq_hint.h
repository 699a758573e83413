/* Tells whether two channels that were taken for audio look like I and Q. It does no I/O. */
#ifndef DSCDEMOD_ADVICE_IQ_HINT_H
#define DSCDEMOD_ADVICE_IQ_HINT_H

#include <stdbool.h>
#include <stddef.h>

struct iq_hint;

/* NULL when out of memory. */
struct iq_hint *iq_hint_create(void);
void iq_hint_destroy(struct iq_hint *hint);

/* Interleaved pairs. */
void iq_hint_feed(struct iq_hint *hint, const float *samples, size_t frames);

bool iq_hint_looks_like_iq(const struct iq_hint *hint);

#endif
