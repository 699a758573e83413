/* What the bytes of raw samples say about their own layout. It does no I/O. */
#ifndef DSCDEMOD_ADVICE_RAW_LAYOUT_H
#define DSCDEMOD_ADVICE_RAW_LAYOUT_H

#include "samples/pcm.h"

#include <stdbool.h>

/* A call can often be heard through the wrong one of these, so trials alone cannot tell them apart.
 * Bytes are DSC_PCM_U8 or DSC_PCM_S8. */
enum dsc_pcm_encoding likeliest_encoding(const uint8_t *bytes, size_t count);

/* Whether the even and the odd samples behave differently. False does not rule out two channels. */
bool plainly_two_channels(const float *samples, size_t count);

#endif
